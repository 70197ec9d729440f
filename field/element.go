package field

import "math/big"

// Element is an element of a [Field]. The zero value is not usable.
type Element struct {
	f *Field
	v value
}

// Field returns the field of a, or nil for the zero value.
func (a Element) Field() *Field { return a.f }

// Add returns a + b.
func (a Element) Add(b Element) Element {
	a.f.mustMatch(b.f)
	return Element{a.f, a.f.arith.add(a.v, b.v)}
}

// Sub returns a - b.
func (a Element) Sub(b Element) Element {
	a.f.mustMatch(b.f)
	return Element{a.f, a.f.arith.sub(a.v, b.v)}
}

// Mul returns a b.
func (a Element) Mul(b Element) Element {
	a.f.mustMatch(b.f)
	return Element{a.f, a.f.arith.mul(a.v, b.v)}
}

// Neg returns -a.
func (a Element) Neg() Element { return a.f.Zero().Sub(a) }

// Inverse returns 1/a, or 0 if a is 0.
func (a Element) Inverse() Element {
	if a.IsOne() {
		return a
	}
	return Element{a.f, a.f.arith.inverse(a.v)}
}

// Exp returns a^k. A negative k raises the inverse, and a^0 is 1.
func (a Element) Exp(k *big.Int) Element {
	switch k.Sign() {
	case 0:
		return a.f.One()
	case -1:
		return power(a.Inverse(), new(big.Int).Neg(k))
	}
	return power(a, k)
}

// IsSquare reports whether a has a square root. Zero has one.
func (a Element) IsSquare() bool {
	if a.f.checked().degree == 1 {
		return big.Jacobi(a.Int(), a.f.p) >= 0
	}
	return a.IsZero() || power(a, new(big.Int).Rsh(a.f.q, 1)).IsOne()
}

// Sqrt returns the square root of a whose [Element.Sgn0] is 0, or 0 and false
// if a has none.
func (a Element) Sqrt() (Element, bool) {
	if a.IsZero() {
		return a, true
	}
	r, ok := squareRoot(a, a.f.One(), a.f.q, a.f.nonSquare)
	if !ok {
		return a.f.Zero(), false
	}
	if r.Sgn0() == 1 {
		r = r.Neg()
	}
	return r, true
}

// IsZero reports whether a is 0.
func (a Element) IsZero() bool { return a.v.equal(a.f.checked().zero) }

// IsOne reports whether a is 1.
func (a Element) IsOne() bool { return a.v.equal(a.f.checked().one) }

// Equal reports whether a and b are the same element of the same field.
func (a Element) Equal(b Element) bool {
	return a.f.checked().Equal(b.f.checked()) && a.v.equal(b.v)
}

// Int returns the sum of c_i p^i, where a is the sum of c_i z^i and 0 <= c_i < p.
func (a Element) Int() *big.Int {
	n, coeffs := new(big.Int), a.f.checked().arith.coefficients(a.v)
	for i := len(coeffs) - 1; i >= 0; i-- {
		n.Mul(n, a.f.p).Add(n, &coeffs[i])
	}
	return n
}

// Sgn0 returns the sign of RFC 9380: the parity of the lowest non-zero
// coefficient, and 0 for zero.
func (a Element) Sgn0() int {
	coeffs := a.f.checked().arith.coefficients(a.v)
	for i := range coeffs {
		if coeffs[i].Sign() != 0 {
			return int(coeffs[i].Bit(0))
		}
	}
	return 0
}

// String returns [Element.Int] in decimal. [Element.Notation] is what PARI/GP and
// Sage read.
func (a Element) String() string { return a.Int().String() }
