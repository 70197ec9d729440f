package formula

import (
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith/extension"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// The last field's degree is its characteristic, so there 1 has trace 0.
func TestZeroTraceOnWholeFields(t *testing.T) {
	w := vm.Acquire()
	defer w.Release()
	for _, k := range []*field.Field{
		tinycurves.Field(5, 2, 0, 1), tinycurves.Field(7, 3, 1, 1), tinycurves.Field(5, 1, 1, 0, 1),
		tinycurves.Field(7, 2, 0, 0, 1), tinycurves.Field(5, 4, 4, 0, 0, 0, 1),
	} {
		b, m := slp.NewBuilder(k), vm.New(extension.New(k.Characteristic(), k.Modulus()), k)
		run := m.Load(b.Program(hasZeroTrace(b.Inputs(0, 1)[0], k).Value()))
		for _, x := range tinycurves.Elements(k) {
			trace := k.Zero()
			for range k.Degree() {
				trace = trace.Exp(k.Characteristic()).Add(x)
			}
			z := m.Constant(x)
			if run(w, z, z, nil); (m.IsZero(z) == 0) != trace.IsZero() {
				t.Fatalf("%v: %v has trace %v", k, x, trace)
			}
		}
	}
}
