package storetest

import (
	"math/big"
	"testing"

	"github.com/etajac/etajac/endo"
	finite "github.com/etajac/etajac/field"
	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit/keystest"
)

// RunPaper is Run for the values of packages field, hec, endo and glv.
func RunPaper(t *testing.T, c Codec) {
	stored := c.Format != "gob"
	for _, r := range [][2]string{{"F_5[z]/(z^2 + 2)", "z + 2"}, {"2^127 - 1", "-3"}} {
		k := keystest.Must(finite.Parse(r[0]))
		a := keystest.Must(k.ParseElement(r[1]))
		eta := keystest.Must(endo.Mestre5(k.FromInt64(2), a))
		curve, z := eta.Curve(), eta.Correspondence()
		maps := keystest.Must(endo.RationalMaps(z, 2))
		model := keystest.Must(hec.ParseModel(k, "y^2 + x y = x^6 + x"))

		check(t, c, k, stored, (*finite.Field).Equal)
		check(t, c, &a, stored, byValue(finite.Element.Equal))
		check(t, c, new(curve.F()), stored, byValue(finite.Poly.Equal))
		check(t, c, curve, stored, (*hec.Curve).Equal)
		check(t, c, model, stored, func(m, n *hec.Model) bool { return m.String() == n.String() && m.Curve().Equal(n.Curve()) })
		for _, d := range []hec.Divisor{curve.Identity(), keystest.Must(curve.RandomDivisor(nil))} {
			check(t, c, &d, stored, func(d, e *hec.Divisor) bool { return eta.Apply(*d).Equal(eta.Apply(*e)) })
		}
		check(t, c, &z, stored, func(y, z *endo.Correspondence) bool {
			return y.E0.Equal(z.E0) && y.E1.Equal(z.E1) && y.E2.Equal(z.E2) && y.Psi.Equal(z.Psi)
		})
		check(t, c, new(keystest.Must(maps.N(z.Psi))), stored, func(f, g *endo.Fraction) bool {
			return f.Numerator.Equal(g.Numerator) && f.Denominator.Equal(g.Denominator)
		})
		check(t, c, eta, false, nil)
		check(t, c, maps, false, nil)
	}
	check(t, c, keystest.Must(glv.NewLattice(big.NewInt(1009), big.NewInt(382), 2)), false, nil)
}

func byValue[T any](equal func(a, b T) bool) func(a, b *T) bool {
	return func(a, b *T) bool { return equal(*a, *b) }
}
