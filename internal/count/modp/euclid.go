package modp

import "slices"

// Euclid's algorithm is quadratic here. At these degrees it takes a small part
// of a count.

// SubMul subtracts (q[0] + q[1] x + ...) b from a, in place. Terms past a's
// length are left out.
func (k *Field) SubMul(a, q, b []Element) {
	for ; len(q) > 0 && len(a) > 0; a, q = a[min(2, len(a)):], q[min(2, len(q)):] {
		q0, q1, n := q[0], Poly(q).Coeff(1), min(len(a), len(b))
		var previous Element
		for i, c := range b[:n] {
			a[i], previous = k.Sub(a[i], k.MulAdd(q0, c, q1, previous)), c
		}
		if n < len(a) {
			a[n] = k.Sub(a[n], k.Mul(q1, previous))
		}
	}
}

// Divide divides a by b in place, given the inverse of b's last coefficient. It
// leaves the remainder in a[:len(b)-1], and returns the quotient, which is the
// rest of a. Neither is trimmed.
func (k *Field) Divide(a, b []Element, overLead Element) []Element {
	n := len(b) - 1
	if len(a) <= n {
		return nil
	}
	q := a[n:]
	for i := len(q) - 1; i >= 0; i-- {
		c := q[i]
		for j := 1; j <= n && i+j < len(q); j++ {
			c = k.Sub(c, k.Mul(q[i+j], b[n-j]))
		}
		q[i] = k.Mul(c, overLead)
	}
	k.SubMul(a[:n], q, b)
	return q
}

// Div returns the quotient of a by b, which is not 0.
func (r *Ring) Div(a, b Poly) Poly {
	return r.K.Divide(slices.Clone(a), b, r.K.Inverse(b[len(b)-1]))
}

// euclid runs until a remainder has degree below bound, and returns the last
// two. If asked, it returns the t for which the last is t b modulo a.
func (r *Ring) euclid(a, b Poly, bound int, cofactor bool) (before, last, t Poly) {
	a, b = slices.Clone(a), slices.Clone(b)
	var older Poly
	for t = (Poly{r.K.one}); b.Degree() >= bound; {
		q := r.K.Divide(a, b, r.K.Inverse(b[len(b)-1]))
		if cofactor {
			older = append(older, make(Poly, max(0, len(q)+len(t)-1-len(older)))...)
			r.K.SubMul(older, q, t)
			older, t = t, NewPoly(older...)
		}
		a, b = b, NewPoly(a[:len(a)-len(q)]...)
	}
	return a, b, t
}

// GCD returns the monic greatest common divisor, or 0 if both are 0.
func (r *Ring) GCD(a, b Poly) Poly {
	d, _, _ := r.euclid(a, b, 0, false)
	if len(d) == 0 {
		return nil
	}
	return r.Monic(d)
}

// Denominator returns the monic d of least degree for which d a modulo m has
// degree below bound. a has lower degree than m.
func (r *Ring) Denominator(a, m Poly, bound int) Poly {
	_, _, d := r.euclid(m, a, bound, true)
	return r.Monic(d)
}

// Recurrence returns the minimal polynomial of a sequence, if its degree is at
// most half the sequence's length, which is even.
func (r *Ring) Recurrence(sequence []Element) Poly {
	return r.Denominator(NewPoly(reversed(sequence)...), Poly{r.K.one}.Shift(len(sequence)), len(sequence)/2)
}
