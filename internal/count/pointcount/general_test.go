package pointcount

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// Small fields are the hard case for growSubgroup: the interval is wide, and a
// curve with many rational roots has a group that is far from cyclic.
func TestGrowSubgroupAgreesWithExhaustive(t *testing.T) {
	random, curves := rand.NewChaCha8([32]byte{}), 1
	if testkit.Long() {
		curves = 4
	}
	for _, k := range []*field.Field{tinycurves.Field(3), tinycurves.Field(3, 1, 0, 1), tinycurves.Field(13), tinycurves.Field(37)} {
		for genus := 1; genus <= 3; genus++ {
			for done := 0; done < curves; {
				f := k.NewPolyInt64(1)
				for i := range 2*genus + 1 {
					f = f.Mul(k.NewPoly(must(k.Random(random)), k.One()))
					if i == 2*genus && (done%2 == 1 || k.Order().Cmp(big.NewInt(7)) < 0) {
						f = f.Add(k.NewPoly(must(k.Random(random))))
					}
				}
				c, err := hec.NewCurve(f)
				if err != nil {
					continue
				}
				done++
				if got, want := must(growSubgroup(t.Context(), c, random)), Exhaustive(c).At(1); got.Cmp(want) != 0 {
					t.Errorf("%v: got %v, want %v", c, got, want)
				}
			}
		}
	}
}
