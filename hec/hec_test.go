package hec_test

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

var allPairs = flag.Bool("allpairs", false, "try every class and every pair on the larger tiny curves too (minutes)")

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func newCurve(p int64, f ...int64) *hec.Curve {
	return must(hec.NewCurve(tinycurves.Field(p).NewPolyInt64(f...)))
}

// testCurves adds curves without an eta to the tiny ones. The larger of those are slow.
func testCurves() map[string]*hec.Curve {
	curves := map[string]*hec.Curve{
		"F37":       newCurve(37, 0, 33, 15, 13, 12, 1),
		"genus 1":   newCurve(11, 0, 1, 0, 1),
		"genus 4":   newCurve(3, 0, 1, 0, 0, 0, 1, 0, 1, 0, 1),
		"not monic": newCurve(7, 2, 2, 0, 0, 1, 3),
	}
	for _, c := range tinycurves.All() {
		if c.Order < 400 || *allPairs || testkit.Long() {
			curves[c.Name] = c.Eta.Curve()
		}
	}
	return curves
}

// shifts returns, for each generator in a generating set, the permutation of
// classes that adding it makes, and for each class a word in those generators.
func shifts(t *testing.T, classes []hec.Divisor) (shift, words [][]int) {
	index := map[string]int{}
	for i, p := range classes {
		index[p.String()] = i
	}
	words = make([][]int, len(classes))
	words[0] = []int{}
	reached := []int{0}
	for g, generator := range classes {
		if words[g] != nil {
			continue
		}
		next := make([]int, len(classes))
		for i, p := range classes {
			j, ok := index[p.Add(generator).String()]
			if !ok {
				t.Fatalf("%v + %v is not a class", p, generator)
			}
			next[i] = j
		}
		for n := 0; n < len(reached); n++ {
			if i := reached[n]; words[next[i]] == nil {
				words[next[i]] = append([]int{len(shift)}, words[i]...)
				reached = append(reached, next[i])
			}
		}
		shift = append(shift, next)
	}
	return shift, words
}

// Each sum p + q must be where p ends after the generators that make up q are
// added one by one.
func TestGroupLawOnPairs(t *testing.T) {
	for name, c := range testCurves() {
		t.Run(name, func(t *testing.T) {
			classes := tinycurves.Classes(c)
			shift, words := shifts(t, classes)
			rows := len(classes)
			if !*allPairs && !testkit.Long() {
				rows = 1 + 400/rows
			} else if !*allPairs && rows > 310 {
				rows = 8000 / rows
			}
			for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(classes))[:min(rows, len(classes))] {
				for j, q := range classes {
					want := i
					for _, g := range words[j] {
						want = shift[g][want]
					}
					if got := classes[i].Add(q); !got.Equal(classes[want]) {
						t.Fatalf("%v + %v = %v, want %v", classes[i], q, got, classes[want])
					}
				}
			}
		})
	}
}

func TestCountedOrderKillsClasses(t *testing.T) {
	for name, c := range testCurves() {
		order, classes := tinycurves.Order(c), tinycurves.Classes(c)
		if len(classes) != order {
			t.Errorf("%s: %d classes, but counting points gives %d", name, len(classes), order)
		}
		if !*allPairs && !testkit.Long() {
			classes = classes[:min(order, 30)]
		} else if !*allPairs {
			classes = classes[:min(order, 450)]
		}
		for _, p := range classes {
			if !p.ScalarMultVarTime(big.NewInt(int64(1-order))).Equal(p) || !p.Sub(p).IsIdentity() || p.IsIdentity() != (p.U().Degree() == 0) {
				t.Fatalf("%s: %d does not kill %v", name, order, p)
			}
		}
	}
}

// The curve and its order are from Gaudry and Schost, 2012.
func TestPublishedOrder(t *testing.T) {
	integer := func(s string) *big.Int { n, _ := new(big.Int).SetString(s, 10); return n }
	k := must(field.NewPrime(integer("170141183460469231731687303715884105727")))
	c := must(hec.NewCurve(k.NewPoly(
		must(k.FromInt(integer("112603218119107992661530155571863682108"))),
		must(k.FromInt(integer("156787062186447996049629691229792057031"))),
		must(k.FromInt(integer("22815878948735825027404583632923055711"))),
		k.One(), k.Zero(), k.One())))
	n := integer("1809251394333065553414675955050290598923508843635941313077767297801179626051")
	rng := rand.NewChaCha8([32]byte{})
	for range 4 {
		p := must(c.RandomDivisor(rng)).ScalarMultVarTime(big.NewInt(16))
		if p.IsIdentity() || !p.ScalarMultVarTime(n).IsIdentity() {
			t.Errorf("%v does not have order n", p)
		}
	}
}

// v - b(u) is a function, so where f - b^2 = a a', the ideals over a and a' are opposite.
func TestCantorReduction(t *testing.T) {
	c := newCurve(5, 1, 1, 0, 3, 0, 1)
	for _, b := range tinycurves.Polys(c.Field(), 4) {
		b = b.Mul(b).Add(b)
		whole := c.F().Sub(b.Mul(b))
		if d := must(c.CantorReduction(whole, b)); !d.IsIdentity() {
			t.Fatalf("the divisor of v - (%v) reduces to %v", b, d)
		}
		a := whole.Factors()[0]
		d, e := must(c.CantorReduction(a, b)), must(c.CantorReduction(whole.Div(a), b))
		if _, err := c.NewDivisor(e.U(), e.V()); err != nil || !d.Equal(e.Neg()) {
			t.Fatalf("b = %v: %v and %v are not reduced and opposite: %v", b, d, e, err)
		}
	}
}

func TestPoint(t *testing.T) {
	for name, c := range testCurves() {
		points, chi := 1, tinycurves.CharPoly(c)
		for _, x := range tinycurves.Elements(c.Field()) {
			p, ok := c.Point(x)
			if !ok {
				continue
			}
			if _, err := c.NewDivisor(p.U(), p.V()); err != nil || !p.U().Eval(x).IsZero() || p.V().Coeff(0).Sgn0() != 0 {
				t.Fatalf("%s: the point over %v is %v: %v", name, x, p, err)
			}
			points += 2 + p.V().Degree()
		}
		if want := int(c.Field().Order().Int64()) + 1 + chi[len(chi)-2]; points != want {
			t.Errorf("%s: %d points, want %d", name, points, want)
		}
	}
}

func TestRandomDivisorReachesEveryClass(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for name, c := range testCurves() {
		order, seen := tinycurves.Order(c), map[string]bool{}
		for i := 0; order < 100 && len(seen) < order; i++ {
			d := must(c.RandomDivisor(rng))
			if _, err := c.NewDivisor(d.U(), d.V()); err != nil || i > 100*order {
				t.Fatalf("%s: %d of %d classes after %d draws: %v", name, len(seen), order, i, err)
			}
			seen[d.String()] = true
		}
	}
}

func TestRandomDivisorWithBadReaders(t *testing.T) {
	c := newCurve(5, 1, 1, 0, 3, 0, 1)
	if _, err := c.RandomDivisor(bytes.NewReader([]byte{1})); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a short reader: got %v", err)
	}
	zeros := bytes.NewReader(make([]byte, 1<<20))
	if _, err := c.RandomDivisor(zeros); err == nil || zeros.Len() == 0 {
		t.Errorf("a reader of zeros: got %v with %d bytes unread", err, zeros.Len())
	}
}

func TestRefusals(t *testing.T) {
	c := newCurve(5, 1, 1, 0, 3, 0, 1)
	poly, foreign := c.Field().NewPolyInt64, tinycurves.Field(7).NewPolyInt64
	curveError := func(f field.Poly) error { _, err := hec.NewCurve(f); return err }
	errorOf := func(_ hec.Divisor, err error) error { return err }
	for name, r := range map[string][2]error{
		"unset f":           {curveError(field.Poly{}), hec.ErrDegree},
		"a conic":           {curveError(poly(1, 1)), hec.ErrDegree},
		"even degree":       {curveError(poly(1, 1, 0, 0, 1)), hec.ErrDegree},
		"a node":            {curveError(poly(0, 0, 1, 1)), hec.ErrSingular},
		"f' = 0":            {curveError(poly(1, 0, 0, 0, 0, 1)), hec.ErrSingular},
		"another field":     {errorOf(c.NewDivisor(foreign(0, 1), foreign(1))), hec.ErrField},
		"unset v":           {errorOf(c.NewDivisor(poly(1), field.Poly{})), hec.ErrField},
		"u = 0":             {errorOf(c.NewDivisor(poly(), poly())), hec.ErrNotOnCurve},
		"off the curve":     {errorOf(c.NewDivisor(poly(0, 1), poly(2))), hec.ErrNotOnCurve},
		"u not monic":       {errorOf(c.NewDivisor(poly(0, 2), poly(1))), hec.ErrNotReduced},
		"u too long":        {errorOf(c.NewDivisor(c.F(), poly())), hec.ErrNotReduced},
		"v too long":        {errorOf(c.NewDivisor(poly(0, 1), poly(1, 1))), hec.ErrNotReduced},
		"reducing nonsense": {errorOf(c.CantorReduction(poly(0, 0, 0, 1), poly(2))), hec.ErrNotOnCurve},
	} {
		if !errors.Is(r[0], r[1]) {
			t.Errorf("%s: got %v, want %v", name, r[0], r[1])
		}
	}
}

func TestMixingCurves(t *testing.T) {
	p, same, other := newCurve(5, 1, 1, 0, 1).Identity(), newCurve(5, 1, 1, 0, 1).Identity(), newCurve(5, 2, 1, 0, 1).Identity()
	if !p.Add(same).Equal(same) || p.Equal(other) {
		t.Error("curves are not compared by value")
	}
	defer func() {
		if recover() == nil {
			t.Error("classes of two curves were added")
		}
	}()
	p.Add(other)
}
