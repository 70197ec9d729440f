// Package genus2 is the group law for classes in general position on a curve of
// genus 2, over any ring. All data is public.
package genus2

// Ring is a commutative ring with elements of type E.
type Ring[E any] interface {
	Add(a, b E) E
	Sub(a, b E) E
	Mul(a, b E) E
}

// Divisor is the class (x^2 + U1 x + U0, V1 x + V0).
type Divisor[E any] struct{ U1, U0, V1, V0 E }

// Law is the group law of y^2 = Twist (x^5 + F4 x^4 + F3 x^3 + F2 x^2 + ...).
//
// It is Cantor's algorithm: a + b reduces (a.u b.u, a.v + s a.u), for a linear
// s. Chord or Tangent finds s, the caller inverts, and Finish reduces.
type Law[E any] struct {
	Ring[E]
	Twist, F4, F3, F2 E
}

// Slope is s, as (s1 x + s0)/r.
type Slope[E any] struct{ r, s1, s0 E }

// Chord returns the slope for a + b, and the element to invert. That has no
// inverse if a and b share an abscissa, or if the sum has degree 1.
func (l *Law[E]) Chord(a, b *Divisor[E]) (Slope[E], E) {
	return l.divide(l.Sub(b.V1, a.V1), l.Sub(b.V0, a.V0), l.Sub(a.U1, b.U1), l.Sub(a.U0, b.U0), b)
}

// Tangent is Chord for a + a, where s is (y^2 - v^2)/(2 u v) modulo u.
func (l *Law[E]) Tangent(a *Divisor[E]) (Slope[E], E) {
	// The quintic over u is x^3 + k2 x^2 + k1 x + k0, which is n1 x + n0 modulo u.
	k2 := l.Sub(l.F4, a.U1)
	k1 := l.Sub(l.Sub(l.F3, a.U0), l.Mul(a.U1, k2))
	t := l.Sub(k2, a.U1)
	n1 := l.Sub(l.Sub(k1, a.U0), l.Mul(a.U1, t))
	n0 := l.Sub(l.Sub(l.F2, l.Mul(a.U1, k1)), l.Mul(a.U0, l.Add(k2, t)))
	n1, n0 = l.Mul(l.Twist, n1), l.Sub(l.Mul(l.Twist, n0), l.Mul(a.V1, a.V1))
	return l.divide(n1, n0, l.Add(a.V1, a.V1), l.Add(a.V0, a.V0), a)
}

// divide returns (n1 x + n0)/(d1 x + d0) modulo b.u, by the divisor's conjugate.
func (l *Law[E]) divide(n1, n0, d1, d0 E, b *Divisor[E]) (s Slope[E], pivot E) {
	c, z := l.Sub(d0, l.Mul(d1, b.U1)), l.Mul(d1, b.U0)
	s.r = l.Add(l.Mul(d0, c), l.Mul(d1, z))
	s.s1 = l.Sub(l.Mul(n1, d0), l.Mul(n0, d1))
	s.s0 = l.Add(l.Mul(n0, c), l.Mul(n1, z))
	return s, l.Mul(s.r, s.s1)
}

// Finish returns a + b, given the slope and the inverse that it called for.
func (l *Law[E]) Finish(a, b *Divisor[E], s *Slope[E], inverse E) Divisor[E] {
	// s is (x + m)/h, and h s a.u is x^3 + c2 x^2 + c1 x + c0.
	overS1, overH := l.Mul(inverse, s.r), l.Mul(l.Mul(inverse, s.s1), s.s1)
	m, h := l.Mul(s.s0, overS1), l.Mul(s.r, overS1)
	c2, c1, c0 := l.Add(a.U1, m), l.Add(a.U0, l.Mul(m, a.U1)), l.Mul(m, a.U0)

	// u is h^2 (v^2 - y^2)/(a.u b.u), and the top terms give an exact quotient.
	hh, hv := l.Mul(l.Mul(h, h), l.Twist), l.Mul(h, a.V1)
	u1 := l.Sub(l.Add(c2, m), l.Add(hh, b.U1))
	u0 := l.Add(l.Add(c1, l.Mul(m, c2)), l.Add(hv, hv))
	u0 = l.Sub(u0, l.Add(l.Add(l.Mul(hh, l.Sub(l.F4, a.U1)), b.U0), l.Mul(u1, b.U1)))

	e := l.Sub(c2, u1)
	v1 := l.Sub(l.Mul(overH, l.Add(l.Sub(u0, c1), l.Mul(e, u1))), a.V1)
	v0 := l.Sub(l.Mul(overH, l.Sub(l.Mul(e, u0), c0)), a.V0)
	return Divisor[E]{u1, u0, v1, v0}
}
