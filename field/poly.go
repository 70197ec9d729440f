package field

import "slices"

// Poly is a polynomial in one variable over a [Field]. The zero value is not
// usable; the zero polynomial is NewPoly().
type Poly struct {
	f *Field
	c []value // lowest first; the last is not zero
}

// NewPoly returns the polynomial with the given coefficients, lowest first.
func (f *Field) NewPoly(coeffs ...Element) Poly {
	c := make([]value, len(coeffs))
	for i, a := range coeffs {
		f.mustMatch(a.f)
		c[i] = a.v
	}
	return f.trimmed(c)
}

// NewPolyInt64 is [Field.NewPoly] with each coefficient from [Field.FromInt64].
func (f *Field) NewPolyInt64(coeffs ...int64) Poly {
	c := make([]value, len(coeffs))
	for i, n := range coeffs {
		c[i] = f.FromInt64(n).v
	}
	return f.trimmed(c)
}

// trimmed returns the polynomial that owns c.
func (f *Field) trimmed(c []value) Poly {
	for len(c) > 0 && c[len(c)-1].equal(f.zero) {
		c = c[:len(c)-1]
	}
	return Poly{f, c}
}

// Field returns the field of the coefficients, or nil for the zero value.
func (a Poly) Field() *Field { return a.f }

// Degree returns the degree of a, or -1 if a is 0.
func (a Poly) Degree() int { return len(a.c) - 1 }

// IsZero reports whether a is 0.
func (a Poly) IsZero() bool { return len(a.c) == 0 }

// Coeff returns the coefficient of x^i, which is 0 outside [0, a.Degree()].
func (a Poly) Coeff(i int) Element {
	if i < 0 || i >= len(a.c) {
		return a.f.Zero()
	}
	return Element{a.f, a.c[i]}
}

// Leading returns the highest non-zero coefficient, or 0 if a is 0.
func (a Poly) Leading() Element { return a.Coeff(a.Degree()) }

// Equal reports whether a and b are the same polynomial over the same field.
func (a Poly) Equal(b Poly) bool {
	return a.f.checked().Equal(b.f.checked()) && slices.EqualFunc(a.c, b.c, value.equal)
}

// Add returns a + b.
func (a Poly) Add(b Poly) Poly { return a.termwise(b, arithmetic.add) }

// Sub returns a - b.
func (a Poly) Sub(b Poly) Poly { return a.termwise(b, arithmetic.sub) }

func (a Poly) termwise(b Poly, op func(arithmetic, value, value) value) Poly {
	a.f.mustMatch(b.f)
	if b.IsZero() {
		return a
	}
	c := make([]value, max(len(a.c), len(b.c)))
	copy(c, a.c)
	for i := range b.c {
		c[i] = op(a.f.arith, a.Coeff(i).v, b.c[i])
	}
	return a.f.trimmed(c)
}

// Neg returns -a.
func (a Poly) Neg() Poly { return Poly{f: a.f}.Sub(a) }

// Mul returns a b.
func (a Poly) Mul(b Poly) Poly {
	a.f.mustMatch(b.f)
	if a.IsZero() || b.IsZero() {
		return Poly{f: a.f}
	}
	arith, c := a.f.arith, make([]value, len(a.c)+len(b.c)-1)
	for k := range c {
		first := max(0, k-b.Degree())
		sum := arith.mul(a.c[first], b.c[k-first])
		for i := first + 1; i <= min(k, a.Degree()); i++ {
			sum = arith.add(sum, arith.mul(a.c[i], b.c[k-i]))
		}
		c[k] = sum
	}
	return Poly{a.f, c}
}

// Scale returns k a.
func (a Poly) Scale(k Element) Poly {
	a.f.mustMatch(k.f)
	if k.IsOne() {
		return a
	}
	return a.Mul(a.f.NewPoly(k))
}

// Monic returns a divided by its leading coefficient, or 0 if a is 0.
func (a Poly) Monic() Poly { return a.Scale(a.Leading().Inverse()) }

// DivMod returns q and r with a = q b + r and deg r < deg b. It panics if b is 0.
func (a Poly) DivMod(b Poly) (q, r Poly) {
	a.f.mustMatch(b.f)
	if b.IsZero() {
		panic("field: division by the zero polynomial")
	}
	n := b.Degree()
	if a.Degree() < n {
		return Poly{f: a.f}, a
	}
	// Each coefficient of q takes the place of the term that it cancels.
	arith, c, inverse := a.f.arith, slices.Clone(a.c), b.Leading().Inverse()
	monic := inverse.IsOne()
	for i := a.Degree(); i >= n; i-- {
		if !monic {
			c[i] = arith.mul(c[i], inverse.v)
		}
		for j := range n {
			c[i-n+j] = arith.sub(c[i-n+j], arith.mul(c[i], b.c[j]))
		}
	}
	return Poly{a.f, c[n:]}, a.f.trimmed(c[:n])
}

// Div returns the quotient of [Poly.DivMod].
func (a Poly) Div(b Poly) Poly {
	q, _ := a.DivMod(b)
	return q
}

// Mod returns the remainder of [Poly.DivMod].
func (a Poly) Mod(b Poly) Poly {
	_, r := a.DivMod(b)
	return r
}

// GCD returns the monic greatest common divisor of a and b, or 0 if both are 0.
func (a Poly) GCD(b Poly) Poly {
	a.f.mustMatch(b.f)
	for !b.IsZero() {
		a, b = b, a.Mod(b)
	}
	return a.Monic()
}

// ExtendedGCD returns d = a.GCD(b), and s and t of least degree with d = s a + t b.
func (a Poly) ExtendedGCD(b Poly) (d, s, t Poly) {
	a.f.mustMatch(b.f)
	zero, one := Poly{f: a.f}, Poly{a.f, []value{a.f.one}}
	s, t = one, zero
	nextS, nextT := zero, one
	for !b.IsZero() {
		q, r := a.DivMod(b)
		a, b = b, r
		if r.IsZero() {
			s, t = nextS, nextT
			break
		}
		s, nextS = nextS, s.Sub(q.Mul(nextS))
		t, nextT = nextT, t.Sub(q.Mul(nextT))
	}
	k := a.Leading().Inverse()
	return a.Scale(k), s.Scale(k), t.Scale(k)
}

// Derivative returns the formal derivative of a.
func (a Poly) Derivative() Poly {
	var coeffs []Element
	for i := 1; i <= a.Degree(); i++ {
		coeffs = append(coeffs, a.Coeff(i).Mul(a.f.FromInt64(int64(i))))
	}
	return a.f.NewPoly(coeffs...)
}

// Eval returns a(x).
func (a Poly) Eval(x Element) Element {
	a.f.mustMatch(x.f)
	y := a.Leading()
	for i := a.Degree() - 1; i >= 0; i-- {
		y = y.Mul(x).Add(a.Coeff(i))
	}
	return y
}

// Compose returns a(b).
func (a Poly) Compose(b Poly) Poly {
	a.f.mustMatch(b.f)
	r := Poly{f: a.f}
	for i := a.Degree(); i >= 0; i-- {
		r = r.Mul(b).Add(a.f.NewPoly(a.Coeff(i)))
	}
	return r
}

// String writes a in the variable x, each coefficient as its [Element.Int].
// [Poly.Notation] is what PARI/GP and Sage read.
func (a Poly) String() string {
	return writeSum("x", a.Degree(), func(i int) string { return a.Coeff(i).String() })
}
