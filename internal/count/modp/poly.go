package modp

import "slices"

// Poly holds coefficients, lowest first, with no leading zero. Nothing here
// changes an argument, and a result may share memory with one.
type Poly []Element

// NewPoly returns the polynomial with the given coefficients.
func NewPoly(coefficients ...Element) Poly {
	n := len(coefficients)
	for n > 0 && coefficients[n-1].IsZero() {
		n--
	}
	return coefficients[:n]
}

// Degree is -1 for 0.
func (a Poly) Degree() int { return len(a) - 1 }

// Coeff returns the coefficient of x^i, for i >= 0.
func (a Poly) Coeff(i int) Element {
	if i >= len(a) {
		return Element{}
	}
	return a[i]
}

// Shift returns a x^n, without the terms of negative degree.
func (a Poly) Shift(n int) Poly {
	if n < 0 || len(a) == 0 {
		return a[min(len(a), max(0, -n)):]
	}
	return append(make(Poly, n, n+len(a)), a...)
}

func reversed(a []Element) []Element {
	a = slices.Clone(a)
	slices.Reverse(a)
	return a
}

// Ring is the polynomials over a field. A product has fewer than 2^20
// coefficients. It is not safe for concurrent use.
type Ring struct {
	K *Field
	c *convolver
}

// NewRing returns the polynomials over k.
func NewRing(k *Field) *Ring { return &Ring{k, newConvolver(k)} }

// Add returns a + b.
func (r *Ring) Add(a, b Poly) Poly {
	sum := make(Poly, max(len(a), len(b)))
	for i := range sum {
		sum[i] = r.K.Add(a.Coeff(i), b.Coeff(i))
	}
	return NewPoly(sum...)
}

// Sub returns a - b.
func (r *Ring) Sub(a, b Poly) Poly {
	difference := make(Poly, max(len(a), len(b)))
	for i := range difference {
		difference[i] = r.K.Sub(a.Coeff(i), b.Coeff(i))
	}
	return NewPoly(difference...)
}

// Scale returns c a.
func (r *Ring) Scale(a Poly, c Element) Poly {
	scaled := make(Poly, len(a))
	for i := range a {
		scaled[i] = r.K.Mul(a[i], c)
	}
	return NewPoly(scaled...)
}

// Monic returns a, which is not 0, over its leading coefficient.
func (r *Ring) Monic(a Poly) Poly { return r.Scale(a, r.K.Inverse(a[len(a)-1])) }

// schoolbookBelow is the length of the shorter factor from which transforms win.
const schoolbookBelow = 24

// Mul returns a b.
func (r *Ring) Mul(a, b Poly) Poly {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) == 0 {
		return nil
	}
	n := len(a) + len(b) - 1
	if len(a) >= schoolbookBelow {
		return r.c.cyclic(a, b, transformSize(n), 0, n)
	}
	product, back := make(Poly, n), reversed(a)
	for i := range product {
		product[i] = r.K.Dot(back[max(0, len(a)-1-i):], b[max(0, i+1-len(a)):])
	}
	return product
}

// Combine returns the sum of weights[i] polys[i], as far as both go.
func (r *Ring) Combine(weights []Element, polys []Poly) Poly {
	polys = polys[:min(len(polys), len(weights))]
	length := 0
	for _, a := range polys {
		length = max(length, len(a))
	}
	sum, column := make(Poly, length), make([]Element, len(polys))
	for i := range sum {
		for j, a := range polys {
			column[j] = a.Coeff(i)
		}
		sum[i] = r.K.Dot(weights, column)
	}
	return NewPoly(sum...)
}

// Eval returns a(x).
func (r *Ring) Eval(a Poly, x Element) (value Element) {
	for _, c := range slices.Backward(a) {
		value = r.K.Add(r.K.Mul(value, x), c)
	}
	return value
}

// Derivative returns a'.
func (r *Ring) Derivative(a Poly) Poly {
	var n Element
	derivative := slices.Clone(a.Shift(-1))
	for i, c := range derivative {
		n = r.K.Add(n, r.K.one)
		derivative[i] = r.K.Mul(c, n)
	}
	return NewPoly(derivative...)
}

// Numerator returns the n for which n/d is the sum of series[i]/x^(i+1), if
// there is one. It reads the first deg d terms.
func (r *Ring) Numerator(d Poly, series []Element) Poly {
	return r.Mul(d, NewPoly(reversed(series[:d.Degree()])...)).Shift(-d.Degree())
}
