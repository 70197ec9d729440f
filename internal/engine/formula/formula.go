// Package formula holds every formula of the constant-time group, each written
// once as a straight-line program for a given curve of genus 2 or 3.
//
// Operands are runs of field elements in three layouts:
//
//	class   u_0 .. u_g, v_0 .. v_{g-1}       any class, with u monic
//	entry   u_0 .. u_{g-1}, v_0 .. v_{g-1}   a class of degree g
//	point   the same, then Z and W           weighted coordinates, see fast.go
//
// A class is on the curve as the paper writes it. In genus 2, entries and
// points are on the curve with x translated to remove x^4, where that is
// possible. A fraction is u_0 .. u_g, v_0 .. v_{g-1}, d: the class whose u is a
// multiple of that one, and whose v is that one over d.
package formula

import (
	"slices"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/engine/slp"
)

// ID names a formula.
type ID int

// The formulas, as operands -> result.
const (
	// Complete: right for every input.
	Sum       ID = iota // class, class -> fraction
	Eta                 // class -> fraction
	Normalize           // fraction -> class

	// Fast: a point with Z W = 0 means failure, and stays so.
	Lift             // class -> point; fails below degree g
	Lower            // point -> fraction
	Double           // point -> point
	Add              // point, point -> point
	SumAndDifference // point, point -> two points
	AddEntry         // point, (entry, negate it?) -> point
	DoubleAddEntry   // the same operands -> twice the point, plus the entry
	FastEta          // class of degree g -> point
	ToEntry          // point, 1/(Z W) -> entry
	ThroughPoints    // g abscissas, (the sgn0 of each ordinate?) -> the point that is their sum
	Unmask           // point, entry -> their sum as a fraction of any degree; d = 0 on failure

	// Encoding and hashing.
	OnCurve    // class -> 1 if it is one
	Signs      // class -> the two elements whose sgn0 are the sign bits (genus 2)
	Decompress // u, (a?, b?) -> class, 1 if it is one, 1 if it has those signs (genus 2)
	TraceOfV   // class -> 0 if it is a multiple of p (Artin-Schreier)
	Ordinate2  // x -> f(x)
	PointAbove // x, (sgn0 of y?) -> class of (x, y), if f(x) is a square
	Count      // the number of formulas
)

var formulas = [Count]struct {
	name  string
	build func(c *curve) []slp.Value
}{
	Sum:              {"Sum", (*curve).sumFormula},
	Eta:              {"Eta", (*curve).etaFormula},
	Normalize:        {"Normalize", (*curve).normalizeFormula},
	Lift:             {"Lift", (*curve).liftFormula},
	Lower:            {"Lower", (*curve).lowerFormula},
	Double:           {"Double", (*curve).doubleFormula},
	Add:              {"Add", (*curve).addFormula},
	SumAndDifference: {"SumAndDifference", (*curve).sumAndDifferenceFormula},
	AddEntry:         {"AddEntry", (*curve).addEntryFormula},
	DoubleAddEntry:   {"DoubleAddEntry", (*curve).doubleAddEntryFormula},
	FastEta:          {"FastEta", (*curve).fastEtaFormula},
	ToEntry:          {"ToEntry", (*curve).toEntryFormula},
	ThroughPoints:    {"ThroughPoints", (*curve).throughPointsFormula},
	Unmask:           {"Unmask", (*curve).unmaskFormula},
	OnCurve:          {"OnCurve", (*curve).onCurveFormula},
	Signs:            {"Signs", (*curve).signsFormula},
	Decompress:       {"Decompress", (*curve).decompressFormula},
	TraceOfV:         {"TraceOfV", (*curve).traceFormula},
	Ordinate2:        {"Ordinate2", (*curve).ordinate2Formula},
	PointAbove:       {"PointAbove", (*curve).pointAboveFormula},
}

func (id ID) String() string { return formulas[id].name }

// Endomorphism is what the formulas read of an endo.Endomorphism. Only Eta and
// FastEta use the correspondence.
type Endomorphism interface {
	Curve() *hec.Curve
	Correspondence() endo.Correspondence
}

// Build returns the formula for the curve of eta, which must be from one of
// the paper's families, in genus 2 or 3.
func Build(id ID, eta Endomorphism) *slp.Program {
	c := newCurve(eta)
	return c.b.Program(formulas[id].build(c)...)
}

func newCurve(eta Endomorphism) *curve {
	x := eta.Curve()
	k := x.Field()
	b := slp.NewBuilder(k)
	c := &curve{b: b, eta: eta, g: x.Genus(), f: constant(b, x.F()), offset: b.Zero}
	if five := k.FromInt64(5); c.g == 2 && !five.IsZero() {
		c.offset = b.Const(x.F().Coeff(4).Mul(five.Inverse()))
	}
	c.fastF = c.f.translate(c.offset.Neg())
	return c
}

// curve is y^2 = f(x), inside one builder.
type curve struct {
	b   *slp.Builder
	eta Endomorphism
	g   int
	f   poly

	// Entries and points use the abscissa x + offset, and y^2 = fastF.
	offset slp.Value
	fastF  poly
}

// class is a Mumford pair whose degree is not known.
type class struct{ u, v poly }

func (c *curve) classInput(operand int) class {
	return class{c.b.Inputs(operand, c.g+1), c.b.Inputs(operand, c.g)}
}

func (d class) values() []slp.Value { return slices.Concat(d.u, d.v) }

// fraction is the Mumford pair (u made monic, v/d).
type fraction struct {
	u, v poly
	d    slp.Value
}

func (r fraction) values() []slp.Value { return slices.Concat(r.u, r.v, poly{r.d}) }

func (c *curve) normalizeFormula() []slp.Value {
	p, d := c.classInput(0), c.b.Inputs(0, 1)[0]
	lead := p.u.top()
	inverse := lead.Mul(d).Invert()
	return class{p.u.scale(inverse.Mul(d)), p.v.scale(inverse.Mul(lead))}.values()
}
