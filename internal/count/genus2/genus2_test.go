package genus2

import (
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/count/modp"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func TestAdderAgreesWithCantor(t *testing.T) {
	tested := 0
	for _, c := range tinycurves.All() {
		curve := c.Eta.Curve()
		if curve.Genus() != 2 || curve.Field().Degree() != 1 || c.Order > 1000 {
			continue
		}
		tested++
		adder, classes := NewAdder(modp.NewField(curve.Field()), curve), c.Classes()
		var all []Class
		for _, d := range classes {
			all = append(all, adder.Import(d))
		}
		for _, shift := range []int{0, 1, len(all) / 2} { // 0 doubles
			sums := slices.Clone(all)
			adder.Add(sums, func(i int) *Class { return &all[(i+shift)%len(all)] })
			for i, d := range classes {
				negative := adder.Neg(sums[i])
				if e := classes[(i+shift)%len(all)]; !adder.Export(&negative).Equal(d.Add(e).Neg()) {
					t.Fatalf("%s: %v + %v is wrong", c.Name, d, e)
				}
			}
		}
	}
	if tested == 0 {
		t.Error("no curve was tested")
	}
}
