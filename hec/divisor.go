package hec

import (
	"fmt"
	"math/big"

	"github.com/etajac/etajac/field"
)

// Divisor is a class of the Jacobian, as its one reduced Mumford pair (u, v): u
// is monic and divides f - v^2, and deg v < deg u <= g. Arithmetic on the zero
// value, or on classes of two different curves, panics.
type Divisor struct {
	c    *Curve
	u, v field.Poly
}

// Curve returns the curve of d, or nil for the zero value.
func (d Divisor) Curve() *Curve { return d.c }

func (d Divisor) checkedCurve() *Curve {
	if d.c == nil {
		panic("hec: use of an uninitialised Divisor")
	}
	return d.c
}

// U returns the polynomial whose roots are the abscissas of d's points.
func (d Divisor) U() field.Poly { return d.u }

// V returns the polynomial that takes each abscissa to its ordinate.
func (d Divisor) V() field.Poly { return d.v }

// IsIdentity reports whether d is the class (1, 0).
func (d Divisor) IsIdentity() bool { return d.Equal(d.checkedCurve().identity) }

// Equal reports whether d and e are the same class of the same curve.
func (d Divisor) Equal(e Divisor) bool {
	return d.checkedCurve().Equal(e.checkedCurve()) && d.u.Equal(e.u) && d.v.Equal(e.v)
}

// Neg returns -d.
func (d Divisor) Neg() Divisor { return Divisor{d.checkedCurve(), d.u, d.v.Neg()} }

// Add returns d + e, for any two classes.
func (d Divisor) Add(e Divisor) Divisor {
	c := d.checkedCurve()
	if !c.Equal(e.checkedCurve()) {
		panic("hec: divisors of different curves")
	}
	// Cantor's composition. With u1, v1 from d and u2, v2 from e, and
	// cancelled = gcd(u1, u2, v1 + v2) = s1 u1 + s2 u2 + s3 (v1 + v2),
	//
	//	a = u1 u2 / cancelled^2
	//	b = v1 + (s1 u1 (v2 - v1) + s3 (f - v1^2)) / cancelled
	shared, s1, _ := d.u.ExtendedGCD(e.u)
	a, shift := d.u.Mul(e.u), s1.Mul(e.v.Sub(d.v)).Mul(d.u)
	if shared.Degree() > 0 {
		cancelled, k, s3 := shared.ExtendedGCD(d.v.Add(e.v))
		a = a.Div(cancelled.Mul(cancelled))
		shift = k.Mul(shift).Add(s3.Mul(c.f.Sub(d.v.Mul(d.v)))).Div(cancelled)
	}
	return c.reduce(a, d.v.Add(shift))
}

// Sub returns d - e.
func (d Divisor) Sub(e Divisor) Divisor { return d.Add(e.Neg()) }

// Double returns d + d.
func (d Divisor) Double() Divisor { return d.Add(d) }

// ScalarMultVarTime returns [k]d, for any integer k, by doubling and adding.
func (d Divisor) ScalarMultVarTime(k *big.Int) Divisor {
	if k.Sign() < 0 {
		d, k = d.Neg(), new(big.Int).Neg(k)
	}
	sum := d.checkedCurve().identity
	for i := k.BitLen() - 1; i >= 0; i-- {
		sum = sum.Double()
		if k.Bit(i) == 1 {
			sum = sum.Add(d)
		}
	}
	return sum
}

// String returns the pair (u, v). [Divisor.Notation] is what PARI/GP and Sage read.
func (d Divisor) String() string { return fmt.Sprintf("(%v, %v)", d.u, d.v) }
