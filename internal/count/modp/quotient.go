package modp

import (
	"math"
	"math/big"
	"slices"
)

// Quotient is a Ring modulo a monic polynomial of degree n >= 1. Its elements
// have degree below n.
type Quotient struct {
	*Ring
	Modulus    Poly
	n          int
	reciprocal spectrum // of the quotient of x^(2n-1) by the modulus
	wrapped    spectrum // of the modulus, modulo x^size - 1
	size       int      // of the least transform that holds an element
}

// Modulo returns r modulo m, which is monic and not constant.
func (r *Ring) Modulo(m Poly) *Quotient {
	n := m.Degree()
	q := &Quotient{Ring: r, Modulus: m, n: n, size: transformSize(n)}
	// Newton's iteration inverts the reversed modulus as a power series.
	series, inverse := reversed(m), Poly{r.K.one}
	truncate := func(a []Element, length int) Poly { return NewPoly(a[:min(length, len(a))]...) }
	for known := 1; known < n; known *= 2 {
		excess := truncate(r.Mul(truncate(series, 2*known), inverse), 2*known).Shift(-known)
		inverse = r.Sub(inverse, truncate(r.Mul(excess, inverse), known).Shift(known))
	}
	padded := make([]Element, n)
	copy(padded, inverse)
	q.reciprocal = r.c.transform(nil, reversed(padded), transformSize(2*n-1))
	q.wrapped = r.c.transform(nil, q.wrap(m), q.size)
	return q
}

// wrap returns a modulo x^size - 1, untrimmed.
func (q *Quotient) wrap(a Poly) []Element {
	wrapped := make([]Element, q.size)
	for i := copy(wrapped, a); i < len(a); i++ {
		wrapped[i-q.size] = q.K.Add(wrapped[i-q.size], a[i])
	}
	return wrapped
}

// over returns the quotient of a x^n by the modulus, for an element a, untrimmed.
func (q *Quotient) over(a Poly) []Element { return q.c.times(a, q.reciprocal, q.n-1, 2*q.n-1) }

// Reduce returns the element that any polynomial gives.
func (q *Quotient) Reduce(a Poly) Poly {
	for len(a) > 2*q.n {
		low := len(a) - 2*q.n
		a = NewPoly(slices.Concat(a[:low], q.Reduce(a[low:]))...)
	}
	switch {
	case len(a) <= q.n:
		return a
	case len(a) < q.n+schoolbookBelow:
		a = slices.Clone(a)
		q.K.Divide(a, q.Modulus, q.K.one)
		return NewPoly(a[:q.n]...)
	}
	// The remainder is short, so it is enough to find it modulo x^size - 1.
	remainder := q.c.times(q.over(a[q.n:]), q.wrapped, 0, q.n)
	for i, c := range q.wrap(a)[:q.n] {
		remainder[i] = q.K.Sub(c, remainder[i])
	}
	return NewPoly(remainder...)
}

// Mul returns a b.
func (q *Quotient) Mul(a, b Poly) Poly { return q.Reduce(q.Ring.Mul(a, b)) }

// Exp returns a^e, for e >= 0, by sliding windows.
func (q *Quotient) Exp(a Poly, e *big.Int) Poly {
	const window = 4
	odd, square := []Poly{a}, q.Mul(a, a)
	for len(odd) < 1<<(window-1) {
		odd = append(odd, q.Mul(odd[len(odd)-1], square))
	}
	power := Poly{q.K.one}
	for top := e.BitLen(); top > 0; {
		low, digit := top-1, uint(0)
		if e.Bit(low) == 1 {
			for low = max(0, top-window); e.Bit(low) == 0; {
				low++
			}
		}
		for ; top > low; top-- {
			power, digit = q.Mul(power, power), digit<<1|e.Bit(top-1)
		}
		if digit != 0 {
			power = q.Mul(power, odd[digit/2])
		}
	}
	return power
}

// Inverse returns 1/a. If there is none, it returns instead the monic factor
// that a shares with the modulus.
func (q *Quotient) Inverse(a Poly) (inverse, shared Poly) {
	d, constant, t := q.euclid(q.Modulus, a, 1, true)
	if len(constant) == 0 {
		return nil, q.Monic(d)
	}
	return q.Scale(t, q.K.Inverse(constant[0])), nil
}

// Powers holds the first powers of an element, to reach the rest by giant steps
// (Brent and Kung, 1978; Shoup, 1994).
type Powers struct {
	q      *Quotient
	babies []Poly
	giant  Poly
}

// Powers prepares for about the given number of powers of a, over all uses.
func (q *Quotient) Powers(a Poly, total int) *Powers {
	p := &Powers{q: q, giant: Poly{q.K.one}}
	for range 1 + int(math.Sqrt(float64(total))) {
		p.babies, p.giant = append(p.babies, p.giant), q.Mul(p.giant, a)
	}
	return p
}

// Substitute returns h(a).
func (p *Powers) Substitute(h Poly) (value Poly) {
	for _, part := range slices.Backward(slices.Collect(slices.Chunk(h, len(p.babies)))) {
		value = p.q.Add(p.q.Mul(value, p.giant), p.q.Combine(part, p.babies))
	}
	return value
}

// Traces returns the traces of b, b a, b a^2 and so on, count in all. The trace
// of b x^i is the coefficient of 1/x^(i+1) in b m'/m, for the modulus m.
func (p *Powers) Traces(b Poly, count int) []Element {
	q, traces := p.q, make([]Element, 0, count)
	for b = q.Mul(b, q.Derivative(q.Modulus)); len(traces) < count; b = q.Mul(b, p.giant) {
		form := reversed(q.over(b))
		for _, baby := range p.babies[:min(len(p.babies), count-len(traces))] {
			traces = append(traces, q.K.Dot(form, baby))
		}
	}
	return traces
}
