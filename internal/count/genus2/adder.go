package genus2

import (
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/modp"
)

// Class is any divisor class: a Divisor if u has degree 2, and otherwise Rare,
// with u's coefficients in U1 and U0 all the same.
type Class struct {
	Divisor[modp.Element]
	Rare *hec.Divisor
}

// Adder makes many sums with one inversion, on a curve with a monic equation
// over a prime field. It is not safe for concurrent use.
type Adder struct {
	k     *modp.Field
	curve *hec.Curve
	law   Law[modp.Element]

	slopes            []Slope[modp.Element]
	inverses, scratch []modp.Element
}

// NewAdder returns an Adder for c, whose field is k.
func NewAdder(k *modp.Field, c *hec.Curve) *Adder {
	f := func(i int) modp.Element { return k.Import(c.F().Coeff(i)) }
	return &Adder{k: k, curve: c, law: Law[modp.Element]{k, k.One(), f(4), f(3), f(2)}}
}

// Import converts a class of the curve.
func (a *Adder) Import(d hec.Divisor) (c Class) {
	c.U1, c.U0 = a.k.Import(d.U().Coeff(1)), a.k.Import(d.U().Coeff(0))
	c.V1, c.V0 = a.k.Import(d.V().Coeff(1)), a.k.Import(d.V().Coeff(0))
	if d.U().Degree() < 2 {
		c.Rare = &d
	}
	return c
}

// Export is the inverse of Import.
func (a *Adder) Export(c *Class) hec.Divisor {
	if c.Rare != nil {
		return *c.Rare
	}
	k, export := a.curve.Field(), a.k.Export
	d, err := a.curve.NewDivisor(k.NewPoly(export(c.U0), export(c.U1), k.One()), k.NewPoly(export(c.V0), export(c.V1)))
	if err != nil {
		panic("genus2: a sum left the curve: " + err.Error())
	}
	return d
}

// Neg returns -c.
func (a *Adder) Neg(c Class) Class {
	if c.Rare != nil {
		return a.Import(c.Rare.Neg())
	}
	c.V1, c.V0 = a.k.Neg(c.V1), a.k.Neg(c.V0)
	return c
}

// Add adds step(i) to each lanes[i]. It leaves special cases to package hec.
func (a *Adder) Add(lanes []Class, step func(i int) *Class) {
	if n := len(lanes); len(a.slopes) < n {
		a.slopes, a.inverses, a.scratch = make([]Slope[modp.Element], n), make([]modp.Element, n), make([]modp.Element, n)
	}
	inverses := a.inverses[:len(lanes)]
	for i := range lanes {
		switch c, d := &lanes[i], step(i); {
		case c.Rare != nil || d.Rare != nil:
			inverses[i] = modp.Element{}
		case c.Divisor == d.Divisor:
			a.slopes[i], inverses[i] = a.law.Tangent(&c.Divisor)
		default:
			a.slopes[i], inverses[i] = a.law.Chord(&c.Divisor, &d.Divisor)
		}
	}
	a.k.InvertAll(inverses, a.scratch)
	for i, inverse := range inverses {
		if c, d := &lanes[i], step(i); inverse.IsZero() {
			*c = a.Import(a.Export(c).Add(a.Export(d)))
		} else {
			c.Divisor = a.law.Finish(&c.Divisor, &d.Divisor, &a.slopes[i], inverse)
		}
	}
}
