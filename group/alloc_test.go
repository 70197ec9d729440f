//go:build !race

// The race detector makes sync.Pool drop items.

package group

import (
	"runtime/debug"
	"testing"

	"github.com/etajac/etajac/params"
)

func TestOperationsAllocateNothing(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection empties the pools
	for _, name := range params.Names() {
		g := must(ByName(name))
		scalars, _, elements := someTerms(g, 40)
		k, p, table := scalars[1], elements[1], NewTable(elements[1])
		encodings, buffer := g.BytesBatch(elements[:4]), make([]byte, 0, 256)
		results := []*Element{{}, {}, {}, {}}
		operations := map[string]func(){
			"values on the stack": func() {
				var v Element
				var s Scalar
				v.Add(g.NewIdentity(), g.NewGenerator()).ScalarMult(s.Add(g.NewScalar(), k), &v).TableMult(k, table)
				v.Equal(g.HashToElement(nil, nil))
				v.Equal(g.VarTimeHashToElement(nil, nil))
				v.Sum([]*Element{&v, g.NewGenerator()})
				s.Equal(g.HashToScalar(nil, nil))
			},
			"encoding": func() {
				must(g.NewIdentity().SetBytes(p.AppendBytes(buffer)))
				must(g.NewScalar().SetCanonicalBytes(k.AppendBytes(buffer)))
			},
			"batches": func() {
				g.SetBytesBatch(results, encodings)
				g.ScalarMultBatch(results, scalars[:4], results)
				g.VarTimeDoubleScalarBaseMultBatch(results, scalars[:4], results, scalars[:4])
			},
			"Pippenger": func() { results[0].VarTimeMultiScalarMult(scalars, elements) },
			"Sum":       func() { results[0].Sum(elements) },
		}
		for name, method := range elementMethods {
			operations[name] = func() { method(results[0], p, elements[4], k) }
		}
		for name, method := range scalarMethods {
			operations["Scalar."+name] = func() { method(scalars[39], k, k) }
		}
		for operation, run := range operations {
			if allocations := testing.AllocsPerRun(2, run); allocations != 0 {
				t.Errorf("%s: %s allocates %v times", name, operation, allocations)
			}
		}
	}
}
