package endo_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func integer(decimal string) *big.Int {
	n, _ := new(big.Int).SetString(decimal, 10)
	return n
}

func TestPaperExample(t *testing.T) {
	modulus := make([]int64, 38)
	modulus[0], modulus[1], modulus[2], modulus[37] = 3, 3, 4, 1
	k := tinycurves.Field(5, modulus...)
	xi := must(k.FromInt(big.NewInt(5)))
	parameter := k.NewPolyInt64(3, 2, 1, 3, 1, 3).Eval(xi)
	n := integer("1058791184067701689674637025340531565456011790341311")
	m := integer("336894053941004885519266617028956898972619907667301")

	eta := must(endo.ArtinSchreier(parameter))
	c, five := eta.Curve(), big.NewInt(5)
	if want := k.NewPolyInt64(0, 1, 0, -2, 0, 1).Add(k.NewPoly(parameter)); !c.F().Equal(want) {
		t.Fatalf("f = %v, want %v", c.F(), want)
	}
	p, ok := c.Point(k.Zero())
	q := p.ScalarMultVarTime(five)
	if !ok || q.IsIdentity() || !n.ProbablyPrime(10) || !q.ScalarMultVarTime(n).IsIdentity() {
		t.Fatal("[5](0, sqrt t) does not have the prime order n")
	}
	if !eta.Apply(q).Equal(q.ScalarMultVarTime(m)) {
		t.Error("eta does not act as m")
	}
	// The order is a multiple of n, and 5n is the only one in the Hasse-Weil interval.
	root := new(big.Int).Sqrt(k.Order())
	bound := func(offset int64) *big.Int {
		b := new(big.Int).Add(root, big.NewInt(offset))
		return b.Div(b.Exp(b, big.NewInt(4), nil), n)
	}
	if low, high := bound(-1), bound(2); low.Int64() != 4 || high.Int64() != 5 {
		t.Errorf("the order is n times an integer in (%v, %v]", low, high)
	}
}

// The order is from Abelard, Gaudry and Spaenlehauer, 2018.
func TestPublishedOrder(t *testing.T) {
	k := must(field.NewPrime(new(big.Int).SetUint64(1<<64 - 59)))
	order := integer("6277101735051071027424347769363029415198941195981595620264")
	rng := rand.NewChaCha8([32]byte{})
	for _, tau := range must(endo.Taus(k, 7)) {
		eta := must(endo.Cyclotomic(7, tau, k.FromInt64(42)))
		p := must(eta.Curve().RandomDivisor(rng))
		if p.IsIdentity() || !p.ScalarMultVarTime(order).IsIdentity() || !evaluate(endo.MinimalPolynomial(7), eta.Apply, p).IsIdentity() {
			t.Errorf("tau = %v: the order or the minimal polynomial does not kill %v", tau, p)
		}
	}
}

// On every Artin-Schreier curve, some rational class has order p and eta doubles it.
// The Jacobian is ordinary, not of p-rank 1 as the paper remarks: p does not
// divide the middle coefficient of Frobenius's polynomial.
func TestArtinSchreierTorsion(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for _, k := range []*field.Field{tinycurves.Field(5), tinycurves.Field(7), tinycurves.Field(5, 2, 0, 1)} {
		p := k.Characteristic()
		parameters := tinycurves.Elements(k)[1:]
		if !testkit.Long() {
			parameters = parameters[len(parameters)-3:]
		}
		for _, parameter := range parameters {
			eta := must(endo.ArtinSchreier(parameter))
			c := eta.Curve()
			rest, torsion := tinycurves.Order(c), c.Identity()
			for rest%int(p.Int64()) == 0 {
				rest /= int(p.Int64())
			}
			for i := 0; i < 50 && torsion.IsIdentity(); i++ {
				for d := must(c.RandomDivisor(rng)).ScalarMultVarTime(big.NewInt(int64(rest))); !d.IsIdentity(); d = d.ScalarMultVarTime(p) {
					torsion = d
				}
			}
			for range c.Genus() - 1 { // (eta - 2)^g is p times a unit
				if d := eta.Apply(torsion).Sub(torsion.Double()); !d.IsIdentity() {
					torsion = d
				}
			}
			if tinycurves.CharPoly(c)[c.Genus()]%int(p.Int64()) == 0 {
				t.Errorf("%v, t = %v: the Jacobian is not ordinary", k, parameter)
			}
			if torsion.IsIdentity() || !torsion.ScalarMultVarTime(p).IsIdentity() || !eta.Apply(torsion).Equal(torsion.Double()) {
				t.Errorf("%v, t = %v: %v is not such a class", k, parameter, torsion)
			}
		}
	}
}

// table maps (i, j) to n_{i,j} times u^(poles j).
type table map[[2]int]field.Poly

// check compares the table with eta's maps. t_j is n_{0,j}, and
// n_{i,j} is N(x^i + x^j) - N(x^i) - N(x^j).
func (want table) check(t *testing.T, eta *endo.Endomorphism, poles int) {
	t.Helper()
	k, maps := eta.Curve().Field(), must(endo.RationalMaps(eta.Correspondence(), 3))
	x := func(i int) field.Poly { return k.NewPolyInt64(append(make([]int64, i), 1)...) }
	for index, entry := range want {
		i, j := index[0], index[1]
		cleared := func(f endo.Fraction, err error) field.Poly {
			if err != nil || !f.Denominator.Leading().IsOne() || f.Numerator.GCD(f.Denominator).Degree() > 0 {
				t.Fatalf("%v is not in lowest terms: %v", f, err)
			}
			return f.Numerator.Mul(x(poles * j)).Div(f.Denominator)
		}
		got := cleared(maps.N(x(i)))
		if i < j {
			got = cleared(maps.N(x(i).Add(x(j)))).Sub(got).Sub(cleared(maps.N(x(j))))
		}
		if !got.Equal(entry) {
			t.Errorf("%v: n_%v = %v, want %v", eta.Curve().F(), index, got, entry)
		}
		if i == 0 && j > 0 && !cleared(maps.T(x(j))).Equal(entry) {
			t.Errorf("%v: t_%d is not %v", eta.Curve().F(), j, entry)
		}
	}
	if two := must(maps.T(x(0))); !two.Numerator.Equal(k.NewPolyInt64(2)) {
		t.Errorf("t_0 = %v", two)
	}
}

func product(first field.Poly, rest ...field.Poly) field.Poly {
	for _, a := range rest {
		first = first.Mul(a)
	}
	return first
}

func TestArtinSchreierTable(t *testing.T) {
	for _, p := range []int64{5, 7, 37} {
		k := tinycurves.Field(p)
		poly := k.NewPolyInt64
		two, w := poly(2), poly(-1, 1)
		table{
			{0, 0}: poly(1),
			{0, 1}: product(two, poly(1, 1)),
			{0, 2}: product(two, poly(1, 6, 1)),
			{0, 3}: product(two, poly(1, 15, 15, 1)),
			{1, 1}: product(w, w),
			{1, 2}: product(two, w, w, poly(1, 1)),
			{1, 3}: product(two, w, w, poly(1, 6, 1)),
			{2, 2}: product(w, w, w, w),
			{2, 3}: product(two, w, w, w, w, poly(1, 1)),
			{3, 3}: product(w, w, w, w, w, w),
		}.check(t, must(endo.ArtinSchreier(k.One())), 0)
	}
}

func TestCyclotomicTable(t *testing.T) {
	k := tinycurves.Field(421)
	poly := k.NewPolyInt64
	for n, f := range map[int]field.Poly{5: poly(1, 5, 0, -5, 0, 1), 7: poly(1, -7, 0, 14, 0, -7, 0, 1)} {
		for _, root := range must(endo.Taus(k, n)) {
			eta, tau := must(endo.Cyclotomic(n, root, k.One())), root.Int().Int64()
			if !eta.Curve().F().Equal(f) {
				t.Errorf("f = %v, want %v", eta.Curve().F(), f)
			}
			c := tau*tau - 4
			w := poly(c, 0, 1)
			table{
				{0, 0}: poly(1),
				{0, 1}: poly(0, tau),
				{0, 2}: poly(-2*c, 0, tau*tau-2),
				{0, 3}: poly(0, -3*tau*c, 0, tau*(tau*tau-3)),
				{1, 1}: w,
				{1, 2}: product(w, poly(0, tau)),
				{1, 3}: poly(-2*c*c, 0, c*c, 0, tau*tau-2),
				{2, 2}: product(w, w),
				{2, 3}: product(w, w, poly(0, tau)),
				{3, 3}: product(w, w, w),
			}.check(t, eta, 0)
		}
	}
}

// These are the corrected tables of docs/paper.md.
func TestMestreTables(t *testing.T) {
	k := tinycurves.Field(1000003)
	poly := k.NewPolyInt64
	for s := int64(2); s < 20; s++ {
		a, b := poly(s, s-1), poly(s, -1)
		table{
			{0, 0}: poly(1),
			{0, 1}: product(poly(s), a),
			{0, 2}: product(poly(s*s), a.Mul(a).Sub(b.Mul(poly(0, 0, 2)))),
			{1, 1}: product(poly(s*s), b),
			{1, 2}: product(poly(s*s*s), a, b),
			{2, 2}: product(poly(s*s*s*s), b, b),
		}.check(t, must(endo.Mestre5(k.FromInt64(s), k.One())), 2)

		r := s * s * (s - 1)
		a, b = poly(r, s*s-s-1), poly(r, -1)
		table{
			{0, 0}: poly(1),
			{0, 1}: product(poly(r), a),
			{0, 2}: product(poly(r*r), a.Mul(a).Sub(b.Mul(poly(0, 0, 2)))),
			{1, 1}: product(poly(r*r), b),
			{1, 2}: product(poly(r*r*r), a, b),
			{2, 2}: product(poly(r*r*r*r), b, b),
		}.check(t, must(endo.Mestre7(k.FromInt64(s), k.One())), 2)
	}
}

func TestPrintedMestreCorrespondencesAreRefused(t *testing.T) {
	k := tinycurves.Field(1000003)
	poly, s := k.NewPolyInt64, k.FromInt64(3)
	five, seven := must(endo.Mestre5(s, k.One())), must(endo.Mestre7(s, k.One()))
	for _, eta := range []*endo.Endomorphism{five, seven} {
		z := eta.Correspondence()
		z.Psi = poly(1)
		_, err := endo.New(eta.Curve(), z)
		expectError(t, "does not divide", err, endo.ErrCorrespondence)
	}
	_, err := endo.New(five.Curve(), endo.Correspondence{E0: poly(27, -9), E1: poly(9, 6), E2: poly(0, 0, 1), Psi: five.Correspondence().Psi})
	expectError(t, "does not divide", err, endo.ErrCorrespondence)
}

// printedEvaluate is Evaluate as the paper has it, where T and N are polynomial
// maps. It reports false where that is undefined or gives no ideal.
func printedEvaluate(p hec.Divisor, maps *endo.Maps) (hec.Divisor, bool) {
	a, d := must(maps.N(p.U())).Numerator, must(maps.T(p.V())).Numerator
	common := a.GCD(d)
	a, d = a.Div(common), d.Div(common)
	_, inverse, _ := d.ExtendedGCD(a)
	b, rest := p.Curve().F().Add(must(maps.N(p.V())).Numerator).DivMod(common)
	image, err := p.Curve().CantorReduction(a, inverse.Mul(b))
	return image, err == nil && rest.IsZero()
}

func TestPrintedEvaluateFailsOnlyWhereItDividesByG(t *testing.T) {
	eta := must(endo.ArtinSchreier(must(tinycurves.Field(5, 2, 0, 1).FromInt(big.NewInt(7)))))
	maps, wrong := must(endo.RationalMaps(eta.Correspondence(), 2)), 0
	classes := tinycurves.Classes(eta.Curve())
	for _, p := range classes {
		ours := must(endo.Evaluate(p, maps))
		if !evaluate(endo.MinimalPolynomial(5), eta.Apply, p).IsIdentity() || !ours.Equal(eta.Apply(p)) {
			t.Fatalf("Evaluate%v = %v", p, ours)
		}
		if printed, ok := printedEvaluate(p, maps); !ok || !printed.Equal(ours) {
			wrong++
			if must(maps.N(p.U())).Numerator.GCD(must(maps.T(p.V())).Numerator).Degree() == 0 {
				t.Errorf("the two differ on %v, where G = 1", p)
			}
		}
	}
	t.Logf("the printed Evaluate fails on %d of %d classes", wrong, len(classes))
	if wrong == 0 {
		t.Error("the printed Evaluate never failed")
	}
}
