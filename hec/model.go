package hec

import (
	"fmt"
	"math/big"

	"github.com/etajac/etajac/field"
)

// Model is a curve as people write it, y^2 + h(x) y = f(x), with a change of
// variables onto a [Curve], which does the arithmetic. It is immutable.
//
// Let F = f + h^2/4 and w = y + h/2, so that w^2 = F(x). If F has odd degree, that
// is the Curve. If it has degree 2g + 2, let r be its root of least
// [field.Element.Int]. Then u = 1/(x - r) and v = w u^(g+1) take the point over r
// to the Curve's point at infinity.
//
// Either way, the base point O is the point that ends up at infinity.
type Model struct {
	f, h, halfH field.Poly
	root        field.Element // unset if F has odd degree
	curve       *Curve
}

// NewModel returns the curve y^2 + h(x) y = f(x), which must be smooth and of
// genus at least 1. An unset h stands for 0.
//
// If f + h^2/4 has even degree and no root in the field, the curve has no model of
// odd degree. It is outside the paper, and the error matches [ErrDegree].
func NewModel(f, h field.Poly) (*Model, error) {
	k := f.Field()
	if k != nil && h.Field() == nil {
		h = k.NewPoly()
	}
	if k == nil || !k.Equal(h.Field()) {
		return nil, ErrField
	}
	m := &Model{f: f, h: h, halfH: h.Scale(k.FromInt64(2).Inverse())}
	square := m.square()
	switch n := square.Degree(); {
	case n < 3:
		return nil, fmt.Errorf("%w: f + h^2/4 has degree %d", ErrDegree, n)
	case square.GCD(square.Derivative()).Degree() > 0:
		return nil, fmt.Errorf("%w: f + h^2/4 has a repeated root", ErrSingular)
	case n%2 == 0:
		roots := square.Roots()
		if len(roots) == 0 {
			return nil, fmt.Errorf("%w: f + h^2/4 has degree %d and no root in %v, so no change of model makes it odd; "+
				"such curves are outside the paper", ErrDegree, n, k)
		}
		m.root = roots[0]
		square = m.forward(square, n)
	}
	m.curve = newCurve(square)
	return m, nil
}

// square returns F.
func (m *Model) square() field.Poly { return m.f.Add(m.halfH.Mul(m.halfH)) }

// Curve returns the isomorphic curve of odd degree. If the equation is y^2 = f(x)
// of odd degree already, it is that curve.
func (m *Model) Curve() *Curve { return m.curve }

// Equation returns f and h.
func (m *Model) Equation() (f, h field.Poly) { return m.f, m.h }

// Root returns r, the abscissa of the base point, or false if that is at infinity.
func (m *Model) Root() (field.Element, bool) { return m.root, m.root.Field() != nil }

// Divisor returns the class on [Model.Curve] of D - (deg a) O + n (I - O). D is the
// points with a(x) = 0 and y = b(x), so a must divide b^2 + h b - f. If n is 0 and
// deg a is even, the class is the same for any choice of O.
//
// n is for an even degree, and must be 0 unless the leading coefficient of F is
// a square. The model then has two points at infinity: I, where w/x^(g+1) has
// [field.Element.Sgn0] 0, and its opposite, which a negative n counts.
func (m *Model) Divisor(a, b field.Poly, n int) (Divisor, error) {
	c, k := m.curve, m.curve.Field()
	if !k.Equal(a.Field()) || !k.Equal(b.Field()) {
		return Divisor{}, ErrField
	}
	if a.IsZero() || !b.Add(m.h).Mul(b).Sub(m.f).Mod(a).IsZero() {
		return Divisor{}, fmt.Errorf("%w: a does not divide b^2 + h b - f", ErrNotOnCurve)
	}
	w := b.Add(m.halfH)
	r, even := m.Root()
	infinity, rational := c.Point(k.Zero())
	if n != 0 && (!even || !rational) {
		return Divisor{}, fmt.Errorf("%w: n is not 0, but the model does not have two points at infinity", ErrNotOnCurve)
	}
	if !even {
		return c.reduce(a, w), nil
	}
	// If O is in D, it drops out of u here. u(0) is a's leading coefficient, so the
	// variable is a unit modulo u, and v is u^(g+1) w(r + 1/u).
	u, x := m.forward(a, a.Degree()), k.NewPolyInt64(0, 1)
	_, inverse, _ := x.ExtendedGCD(u)
	v := w.Mod(a).Compose(inverse.Add(k.NewPoly(r)))
	for range c.Genus() + 1 {
		v = v.Mod(u).Mul(x)
	}
	return c.reduce(u, v).Add(infinity.ScalarMultVarTime(big.NewInt(int64(n)))), nil
}

// Mumford is the inverse of [Model.Divisor]. It returns the one triple for d in
// which a is monic and not 0 at O, deg b < deg a, and deg a + |n| <= g. It panics
// if d is not on [Model.Curve].
func (m *Model) Mumford(d Divisor) (a, b field.Poly, n int) {
	if !m.curve.Equal(d.c) {
		panic("hec: the divisor is uninitialised or on another curve")
	}
	a, w := d.u, d.v
	if _, even := m.Root(); even {
		a, w = m.backward(d.u, d.u.Degree()).Monic(), m.backward(d.v, m.curve.Genus()+1)
		// The points with u = 0 have left a.
		if n = d.u.Degree() - a.Degree(); d.v.Coeff(0).Sgn0() == 1 {
			n = -n
		}
	}
	return a, w.Sub(m.halfH).Mod(a), n
}

// forward returns u^n a(r + 1/u), for deg a <= n.
func (m *Model) forward(a field.Poly, n int) field.Poly { return reverse(shift(a, m.root), n) }

// backward returns (x - r)^n a(1/(x - r)), for deg a <= n.
func (m *Model) backward(a field.Poly, n int) field.Poly { return shift(reverse(a, n), m.root.Neg()) }

// shift returns a(x + r).
func shift(a field.Poly, r field.Element) field.Poly {
	return a.Compose(a.Field().NewPoly(r, a.Field().One()))
}

// reverse returns x^n a(1/x).
func reverse(a field.Poly, n int) field.Poly {
	coeffs := make([]field.Element, n+1)
	for i := range coeffs {
		coeffs[i] = a.Coeff(n - i)
	}
	return a.Field().NewPoly(coeffs...)
}
