package endo_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// evaluate returns h(eta) applied to p.
func evaluate(h []*big.Int, eta func(hec.Divisor) hec.Divisor, p hec.Divisor) hec.Divisor {
	sum := p.ScalarMultVarTime(h[len(h)-1])
	for i := len(h) - 2; i >= 0; i-- {
		sum = eta(sum).Add(p.ScalarMultVarTime(h[i]))
	}
	return sum
}

// checkEveryClass checks that eta is a root of its minimal polynomial on every
// class, and additive on every class and each of a set of generators, which
// makes it additive on every pair.
func checkEveryClass(t *testing.T, eta *endo.Endomorphism, classes []hec.Divisor) {
	t.Helper()
	images := map[string]hec.Divisor{}
	for _, p := range classes {
		images[p.String()] = eta.Apply(p)
	}
	image := func(p hec.Divisor) hec.Divisor { return images[p.String()] }
	minimal := endo.MinimalPolynomial(2*eta.Curve().Genus() + 1)
	span, inSpan := []hec.Divisor{classes[0]}, map[string]bool{classes[0].String(): true}
	for _, g := range classes {
		if !evaluate(minimal, image, g).IsIdentity() {
			t.Fatalf("eta's minimal polynomial does not kill %v", g)
		}
		if inSpan[g.String()] {
			continue
		}
		for _, p := range classes {
			if !image(p.Add(g)).Equal(image(p).Add(image(g))) {
				t.Fatalf("eta is not additive on %v and %v", p, g)
			}
		}
		for i := 0; i < len(span); i++ {
			if p := span[i].Add(g); !inSpan[p.String()] {
				span, inSpan[p.String()] = append(span, p), true
			}
		}
	}
}

func TestEveryClassOfTinyCurves(t *testing.T) {
	for _, c := range tinycurves.All() {
		if testkit.Long() || c.Order < 310 {
			t.Run(c.Name, func(t *testing.T) { checkEveryClass(t, c.Eta, c.Classes()) })
		}
	}
}

// Any parameters either give a singular curve or a working eta.
func TestEveryMestreParameter(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for n, family := range map[int]func(s, t field.Element) (*endo.Endomorphism, error){5: endo.Mestre5, 7: endo.Mestre7} {
		for _, k := range []*field.Field{tinycurves.Field(3, 1, 0, 1), tinycurves.Field(7), tinycurves.Field(11), tinycurves.Field(13)} {
			if k.Order().Int64() > 9 && !testkit.Long() {
				continue
			}
			for _, parameters := range tinycurves.Polys(k, 2) {
				s, u := parameters.Coeff(0), parameters.Coeff(1)
				eta, err := family(s, u)
				if errors.Is(err, hec.ErrSingular) {
					continue
				}
				if err != nil || !evaluate(endo.MinimalPolynomial(n), eta.Apply, must(eta.Curve().RandomDivisor(rng))).IsIdentity() {
					t.Fatalf("n = %d over %v, s = %v, t = %v: eta is wrong or missing: %v", n, k, s, u, err)
				}
			}
		}
	}
}

// Where the two images of a point are rational, eta is their sum by definition.
func TestImagesOfPoints(t *testing.T) {
	checked := map[string]int{}
	for _, c := range tinycurves.All() {
		z, curve := c.Eta.Correspondence(), c.Eta.Curve()
		k := curve.Field()
		for _, x := range tinycurves.Elements(k) {
			p, ok := curve.Point(x)
			roots := k.NewPoly(z.E0.Eval(x), z.E1.Eval(x), z.E2.Eval(x)).Roots()
			if !ok || len(roots) != 2 || z.Psi.Eval(x).IsZero() {
				continue
			}
			want := curve.Identity()
			for _, e := range roots {
				v := p.V().Scale(z.Psi.Eval(e).Mul(z.Psi.Eval(x).Inverse()))
				want = want.Add(must(curve.NewDivisor(k.NewPoly(e.Neg(), k.One()), v)))
			}
			if got := c.Eta.Apply(p); !got.Equal(want) {
				t.Errorf("%s: eta%v = %v, want %v", c.Name, p, got, want)
			}
			checked[c.Family]++
		}
	}
	if len(checked) != 3 {
		t.Errorf("only these families had such a point: %v", checked)
	}
}

func TestMinimalPolynomial(t *testing.T) {
	for n, want := range map[int]string{ // from PARI/GP's minpoly(Mod(x + 1/x, polcyclo(n)))
		3: "[1 1]", 5: "[-1 1 1]", 7: "[-1 -2 1 1]", 11: "[1 3 -3 -4 1 1]", 13: "[-1 3 6 -4 -5 1 1]",
		-5: "[]", 2: "[]", 9: "[]", 263: "[]",
	} {
		if got := fmt.Sprint(endo.MinimalPolynomial(n)); got != want {
			t.Errorf("n = %d: got %s, want %s", n, got, want)
		}
	}
}

func TestHigherGenus(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for n, k := range map[int][2]*field.Field{
		11: {tinycurves.Field(11, 1, 0, 1), tinycurves.Field(43)},
		13: {tinycurves.Field(13, 2, 0, 1), tinycurves.Field(5, 2, 0, 1)},
		17: {tinycurves.Field(17), tinycurves.Field(103)},
	} {
		etas := []*endo.Endomorphism{must(endo.ArtinSchreier(must(k[0].FromInt(big.NewInt(14)))))}
		for _, tau := range must(endo.Taus(k[1], n)) {
			etas = append(etas, must(endo.Cyclotomic(n, tau, k[1].One())))
		}
		if len(etas) != 1+n/2 {
			t.Errorf("n = %d: %d taus", n, len(etas)-1)
		}
		for _, eta := range etas {
			c := eta.Curve()
			p, q := must(c.RandomDivisor(rng)), must(c.RandomDivisor(rng))
			if c.Genus() != n/2 || p.IsIdentity() || !evaluate(endo.MinimalPolynomial(n), eta.Apply, p).IsIdentity() {
				t.Errorf("%v: eta's minimal polynomial does not kill %v", c.F(), p)
			}
			if !eta.Apply(p.Add(q)).Equal(eta.Apply(p).Add(eta.Apply(q))) {
				t.Errorf("%v: eta is not additive on %v and %v", c.F(), p, q)
			}
		}
	}
}

// The substitution u = 1/x on a cyclotomic curve with f(0) = 0 moves a
// Weierstrass point to infinity. The image of that point then has order 2.
func TestInfinityWithANonTrivialImage(t *testing.T) {
	k := tinycurves.Field(11)
	original := must(endo.Cyclotomic(5, k.FromInt64(3), k.Zero()))
	reverse := func(a field.Poly, degree int) field.Poly {
		coeffs := make([]field.Element, degree+1)
		for i := range coeffs {
			coeffs[i] = a.Coeff(degree - i)
		}
		return k.NewPoly(coeffs...)
	}
	z, c := original.Correspondence(), must(hec.NewCurve(reverse(original.Curve().F(), 6)))
	z = endo.Correspondence{E0: reverse(z.E2, 2), E1: reverse(z.E1, 2), E2: reverse(z.E0, 2), Psi: k.NewPolyInt64(0, 0, 0, 1)}
	checkEveryClass(t, must(endo.New(c, z)), tinycurves.Classes(c))
}

// On v^2 = u^5 + 1, E = (u2 - u1)(u2 - 3 u1) is not symmetric. It gives 1 + zeta,
// where zeta multiplies u by 3, a fifth root of 1 modulo 11.
func TestAsymmetricCorrespondence(t *testing.T) {
	poly := tinycurves.Field(11).NewPolyInt64
	c := must(hec.NewCurve(poly(1, 0, 0, 0, 0, 1)))
	maps := must(endo.RationalMaps(endo.Correspondence{E0: poly(0, 0, 3), E1: poly(0, -4), E2: poly(1)}, 2))
	back := poly(0, 4) // u/3
	for _, p := range tinycurves.Classes(c) {
		want := p.Add(must(c.CantorReduction(p.U().Compose(back), p.V().Compose(back))))
		if got := must(endo.Evaluate(p, maps)); !got.Equal(want) {
			t.Fatalf("the image of %v is %v, want %v", p, got, want)
		}
	}
}

func TestDegenerateParameters(t *testing.T) {
	f3, f5, f7, f11 := tinycurves.Field(3), tinycurves.Field(5), tinycurves.Field(7), tinycurves.Field(11)
	errorOf := func(_ *endo.Endomorphism, err error) error { return err }
	tau, one := f11.FromInt64(3), f11.One()
	for cause, r := range map[string][2]error{
		"characteristic at least 5": {errorOf(endo.ArtinSchreier(f3.One())), endo.ErrParameter},
		"genus (p-1)/2":             {errorOf(endo.ArtinSchreier(tinycurves.Field(263).One())), endo.ErrGenus},
		"t is 0":                    {errorOf(endo.ArtinSchreier(f5.Zero())), hec.ErrSingular},
		"unset":                     {errorOf(endo.ArtinSchreier(field.Element{})), endo.ErrParameter},
		"different fields":          {errorOf(endo.Cyclotomic(5, tau, f7.One())), endo.ErrParameter},
		"n = 3 is not a prime of":   {errorOf(endo.Cyclotomic(3, tau, one)), endo.ErrParameter},
		"n = 9 is not a prime":      {errorOf(endo.Cyclotomic(9, tau, one)), endo.ErrParameter},
		"genus (n-1)/2":             {errorOf(endo.Cyclotomic(263, tau, one)), endo.ErrGenus},
		"the characteristic is n":   {errorOf(endo.Cyclotomic(11, tau, one)), hec.ErrSingular},
		"the field has no tau":      {errorOf(endo.Cyclotomic(7, tau, one)), endo.ErrParameter},
		"tau is not a root":         {errorOf(endo.Cyclotomic(5, one, one)), endo.ErrParameter},
		"t is 2 or -2":              {errorOf(endo.Cyclotomic(5, tau, f11.FromInt64(-2))), hec.ErrSingular},
		"s is 0:":                   {errorOf(endo.Mestre5(f11.Zero(), one)), hec.ErrSingular},
		"s is 0 or 1":               {errorOf(endo.Mestre7(one, one)), hec.ErrSingular},
		"the discriminant 0":        {errorOf(endo.Mestre5(f5.FromInt64(2), f5.One())), hec.ErrSingular},
	} {
		expectError(t, cause, r[0], r[1])
	}
}

func expectError(t *testing.T, cause string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) || !strings.Contains(got.Error(), cause) {
		t.Errorf("got %v, want %v that says %q", got, want, cause)
	}
}

func TestBadCorrespondences(t *testing.T) {
	eta := must(endo.ArtinSchreier(tinycurves.Field(7).One()))
	c, good := eta.Curve(), eta.Correspondence()
	poly, foreign := c.Field().NewPolyInt64, tinycurves.All()[0].Eta
	for cause, z := range map[string]endo.Correspondence{
		"unset":                 {},
		"another field":         foreign.Correspondence(),
		"not quadratic":         {E0: poly(0, -1), E1: poly(1), E2: poly()},
		"a factor in one":       {E0: poly(0, 0, -1), E1: poly(0, 1), E2: poly(0, 1)},
		"in one variable alone": {E0: poly(), E1: poly(0, 0, 1), E2: poly(1)},
		"Psi is zero":           {E0: good.E0, E1: good.E1, E2: good.E2, Psi: poly()},
		"does not divide":       {E0: good.E0, E1: good.E1.Neg(), E2: good.E2},
	} {
		_, err := endo.New(c, z)
		expectError(t, cause, err, endo.ErrCorrespondence)
	}
	_, err := endo.RationalMaps(good, 0)
	expectError(t, "the genus is 0", err, endo.ErrGenus)
	short := must(endo.RationalMaps(good, 2))
	_, err = endo.Evaluate(c.Identity(), short)
	expectError(t, "up to degree 2", err, endo.ErrGenus)
	_, err = short.N(c.F())
	expectError(t, "up to degree 2", err, endo.ErrGenus)
	_, err = endo.Evaluate(hec.Divisor{}, short)
	expectError(t, "no divisor", err, endo.ErrParameter)
}

func TestString(t *testing.T) {
	got := fmt.Sprint(tinycurves.All()[0].Eta, "; ", endo.Endomorphism{})
	if want := "eta on y^2 = x^5 + 3*x^3 + x + 1 over F_5; uninitialised endomorphism"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
