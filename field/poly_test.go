package field_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func TestPolyIdentities(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{1})
	for _, k := range sampleFields() {
		random := func(terms int) field.Poly {
			coeffs := make([]field.Element, terms)
			for i := range coeffs {
				coeffs[i] = must(k.Random(rng))
			}
			return k.NewPoly(coeffs...)
		}
		for i := range 25 {
			common, x := random(2), must(k.Random(rng))
			a, b := random(i/5).Mul(common), random(i%5).Mul(common)
			ax, bx := a.Eval(x), b.Eval(x)
			d, s, u := a.ExtendedGCD(b)
			checks := map[string]bool{
				"sum":         a.Add(b).Eval(x).Equal(ax.Add(bx)) && a.Sub(b).Equal(a.Add(b.Neg())),
				"product":     a.Mul(b).Eval(x).Equal(ax.Mul(bx)) && a.Scale(x).Eval(x).Equal(ax.Mul(x)),
				"composition": a.Compose(b).Eval(x).Equal(a.Eval(bx)),
				"Leibniz":     a.Mul(b).Derivative().Equal(a.Derivative().Mul(b).Add(a.Mul(b.Derivative()))),
				"Bezout":      d.Equal(a.GCD(b)) && d.Equal(s.Mul(a).Add(u.Mul(b))),
			}
			if !b.IsZero() {
				q, r := a.DivMod(b)
				checks["division"] = r.Degree() < b.Degree() && q.Mul(b).Add(r).Equal(a)
				checks["gcd"] = d.Leading().IsOne() && a.Mod(d).IsZero() && b.Mod(d).IsZero()
			}
			for name, ok := range checks {
				if !ok {
					t.Fatalf("%v: %s fails on %v and %v", k, name, a, b)
				}
			}
		}
	}
}

// Gauss's formula gives the number of irreducible polynomials of each degree.
func TestEveryFactorisation(t *testing.T) {
	for k, counts := range map[*field.Field][]int{
		tinycurves.Field(3):          {0, 3, 3, 8, 18, 48, 116},
		tinycurves.Field(5):          {0, 5, 10, 40, 150},
		tinycurves.Field(3, 1, 0, 1): {0, 9, 36, 240},
	} {
		for n, want := range counts {
			got := 0
			for _, a := range tinycurves.Monics(k, n) {
				if a.IsIrreducible() {
					got++
				}
				checkFactors(t, a)
				if k.Degree() > 1 {
					continue
				}
				modulus := monic(n)
				for i := range n {
					modulus[i] = a.Coeff(i).Int()
				}
				if _, err := field.NewExtension(k.Order(), modulus); (err == nil) != a.IsIrreducible() {
					t.Fatalf("%v: the modulus %v gives %v", k, a, err)
				}
			}
			if got != want {
				t.Errorf("%v: %d irreducible polynomials of degree %d, want %d", k, got, n, want)
			}
		}
	}
}

func checkFactors(t *testing.T, a field.Poly) {
	t.Helper()
	k := a.Field()
	product := k.NewPolyInt64(1)
	for _, h := range a.Factors() {
		if product = product.Mul(h); !h.IsIrreducible() {
			t.Fatalf("%v: the factor %v of %v is reducible", k, h, a)
		}
	}
	roots := slices.DeleteFunc(tinycurves.Elements(k), func(x field.Element) bool { return !a.Eval(x).IsZero() })
	if !product.Equal(a) || !slices.EqualFunc(a.Roots(), roots, field.Element.Equal) {
		t.Fatalf("%v: %v has the factors %v and the roots %v", k, a, a.Factors(), a.Roots())
	}
}

func TestResultantIsAProductOverRoots(t *testing.T) {
	k := tinycurves.Field(7)
	for _, b := range tinycurves.Polys(k, 4) {
		a, want := k.NewPolyInt64(1), k.One()
		for _, root := range []int64{1, 3, 3, 0, 5} {
			a, want = a.Mul(k.NewPolyInt64(-root, 1)), want.Mul(b.Eval(k.FromInt64(root)))
			if got := a.Resultant(b); !got.Equal(want) {
				t.Fatalf("Res(%v, %v) = %v, want %v", a, b, got, want)
			}
		}
	}
}

func TestEverySqrtMod(t *testing.T) {
	for k, n := range map[*field.Field]int{tinycurves.Field(3): 4, tinycurves.Field(5): 2, tinycurves.Field(3, 1, 0, 1): 1} {
		residues := tinycurves.Polys(k, n)
		for _, m := range tinycurves.Monics(k, n) {
			squares := map[string]bool{}
			for _, r := range residues {
				squares[r.Mul(r).Mod(m).String()] = true
			}
			for _, a := range residues {
				r, ok := a.SqrtMod(m)
				if ok && !r.Mul(r).Mod(m).Equal(a) || !ok && squares[a.String()] && m.IsIrreducible() {
					t.Fatalf("%v: %v modulo %v has the root %v, %v", k, a, m, r, ok)
				}
			}
		}
	}
}
