package hec_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func ExampleModel() {
	k := must(field.Parse("F_7"))
	m := must(hec.ParseModel(k, "y^2 = x^6 + x + 1"))
	fmt.Println(m.Curve())

	// The points (0, 1) and (2, 2), carried to the odd degree and back.
	d := must(m.Divisor(must(k.ParsePoly("x(x - 2)")), must(k.ParsePoly("1 + x/2")), 0))
	fmt.Println(d.Notation())
	fmt.Println(m.Mumford(d))
	// Output:
	// y^2 = 5*x^5 + 2*x^4 + x^3 + 4*x^2 + 2*x + 1 over F_7
	// [x^2 + x + 1, 3*x + 3]
	// x^2 + 5*x 4*x + 1 0
}

func parseModel(name, equation string) *hec.Model {
	return must(hec.ParseModel(must(field.Parse(name)), equation))
}

// Each order is from PARI/GP's hyperellcharpoly.
var models = []struct {
	field, equation string
	order           int
	atInfinity      bool // whether there are two rational points there
}{
	{"F_7", "y^2 = x^6 + x + 1", 67, true},
	{"F_7", "y^2 = 3x^6 + x", 50, false},
	{"F_5", "y^2 + (x^2 + 1) y = x^5 + 2x + 1", 24, false},
	{"F_5", "y^2 + (x^3 + x) y = x^5 + x + 1", 42, true},
	{"F_5", "y^2 + (x^3) y = x^6 + x^5 + 2x", 26, false},
	{"F_3[z]/(z^2 + 1)", "y^2 + (zx) y = x^6 + zx^2 + x", 92, true},
	{"F_3", "y^2 + (x) y = x^8 + x^3 + x + 2", 21, true},
	{"F_11", "y^2 = x^4 + 3x - 4", 14, true},
}

// Mumford is a bijection onto the reduced triples, and Divisor inverts it.
func TestModelCarriesEveryClassBothWays(t *testing.T) {
	for _, r := range models {
		m := parseModel(r.field, r.equation)
		classes, atInfinity := tinycurves.Classes(m.Curve()), false
		if len(classes) != r.order {
			t.Errorf("%v: %d classes, want %d", m, len(classes), r.order)
		}
		for _, d := range classes {
			a, b, n := m.Mumford(d)
			root, even := m.Root()
			if !a.Leading().IsOne() || b.Degree() >= a.Degree() || a.Degree()+max(n, -n) > m.Curve().Genus() || even && a.Eval(root).IsZero() {
				t.Fatalf("%v: %v is (%v, %v, %d), which is not reduced", m, d, a, b, n)
			}
			if back, err := m.Divisor(a, b, n); err != nil || !back.Equal(d) {
				t.Fatalf("%v: %v came back as %v, %v", m, d, back, err)
			}
			atInfinity = atInfinity || n != 0
		}
		if atInfinity != r.atInfinity {
			t.Errorf("%v: points at infinity: %v", m, atInfinity)
		}
	}
}

// The map respects the model's own group law if it sends the divisor of each
// function y - b(x) to 0, and if it is additive on the parts of that divisor.
func TestModelSendsFunctionsToTheIdentity(t *testing.T) {
	for _, r := range models {
		m := parseModel(r.field, r.equation)
		f, h := m.Equation()
		k, g := f.Field(), m.Curve().Genus()
		_, even := m.Root()
		polys := tinycurves.Polys(k, g+2)
		for i := 0; i < len(polys); i += 1 + len(polys)/150 {
			b := polys[i]
			norm, n := b.Add(h).Mul(b).Sub(f), 0
			if even { // the zeros that the norm lacks are at infinity
				n = 2*g + 2 - norm.Degree()
				if b.Add(h.Scale(k.FromInt64(2).Inverse())).Coeff(g+1).Sgn0() == 1 {
					n = -n
				}
			}
			sum := must(m.Divisor(k.NewPolyInt64(1), b, n))
			for _, a := range norm.Factors() {
				sum = sum.Add(must(m.Divisor(a, b, 0)))
			}
			if whole := must(m.Divisor(norm, b, n)); !whole.IsIdentity() || !sum.IsIdentity() {
				t.Fatalf("%v: the divisor of y - (%v) is %v, and its parts sum to %v", m, b, whole, sum)
			}
		}
	}
}

func TestModelRefusals(t *testing.T) {
	k := tinycurves.Field(7)
	poly := k.NewPolyInt64
	model := func(text string) error { _, err := hec.ParseModel(k, text); return err }
	curve := func(text string) error { _, err := hec.ParseCurve(k, text); return err }
	class := func(_ hec.Divisor, err error) error { return err }
	_, unset := hec.NewModel(field.Poly{}, poly(1))
	_, mixed := hec.NewModel(poly(1, 1, 0, 1), tinycurves.Field(5).NewPolyInt64(1))
	odd, inert := parseModel("7", "x^5 + 1"), parseModel("7", "3x^6 + x")
	for _, r := range []struct {
		got, want error
		cause     string
	}{
		{model("y^2 = x^6 + 2"), hec.ErrDegree, "outside the paper"},
		{model("y^2 + 2x^2 y = -x^4 + x"), hec.ErrDegree, "degree 1"},
		{model("y^2 + 2y = x^5 - 1"), hec.ErrSingular, "repeated root"},
		{model("y = x^5 + 1"), field.ErrNotation, "not of the form"},
		{model("x y^2 = x^5 + 1"), field.ErrNotation, "not of the form"},
		{model("y^3 = x^5 + 1"), field.ErrNotation, "above 2"},
		{model("y^2 = x^5 = 1"), field.ErrNotation, "an operator"},
		{model("[x^5 + 1, 0, 0]"), field.ErrNotation, "more than two"},
		{model("y^2 = x^5 + 1 over F_11"), hec.ErrField, "another field"},
		{curve("y^2 + y = x^5"), field.ErrNotation, "ParseModel"},
		{curve("y^2 = x^6 + x + 1"), hec.ErrDegree, "ParseModel"},
		{unset, hec.ErrField, ""},
		{mixed, hec.ErrField, ""},
		{class(odd.Divisor(poly(0, 1), field.Poly{}, 0)), hec.ErrField, ""},
		{class(odd.Divisor(poly(0, 1), poly(2), 0)), hec.ErrNotOnCurve, "does not divide"},
		{class(odd.Divisor(poly(), poly(), 0)), hec.ErrNotOnCurve, "does not divide"},
		{class(odd.Divisor(poly(1), poly(), 1)), hec.ErrNotOnCurve, "at infinity"},
		{class(inert.Divisor(poly(1), poly(), 1)), hec.ErrNotOnCurve, "at infinity"},
		{class(odd.Curve().ParseDivisor("[x, 2]")), hec.ErrNotOnCurve, ""},
		{class(odd.Curve().ParseDivisor("[2x, 1]")), hec.ErrNotReduced, ""},
		{class(odd.Curve().ParseDivisor("[x, x y]")), field.ErrNotation, "neither"},
		{class(odd.Curve().ParseDivisor("[x, 1")), field.ErrNotation, ""},
	} {
		if !errors.Is(r.got, r.want) || !strings.Contains(r.got.Error(), r.cause) {
			t.Errorf("got %v, want %v that says %q", r.got, r.want, r.cause)
		}
	}
}
