package schoof

import (
	"context"

	"github.com/etajac/etajac/internal/count/genus2"
	"github.com/etajac/etajac/internal/count/modp"
)

// symmetric forgets the order of each pair, which halves the ring. From x2 in a
// ring whose variable is x1, it returns a ring whose variable is s = x1 + x2,
// and x1 x2 there. A whole kernel has the given number of unordered pairs.
//
// The traces of s^i and x1 x2 s^i are the series of two fractions over s's
// minimal polynomial, and their quotient is x1 x2 (Rouillier, 1999).
func symmetric(ctx context.Context, ring *modp.Quotient, x2 modp.Poly, pairs int) (*modp.Quotient, modp.Poly, error) {
	if ring.Modulus.Degree() != 2*pairs {
		pairs = ring.Modulus.Degree()
	}
	one := modp.Poly{ring.K.One()}
	x1 := ring.Reduce(one.Shift(1))
	powers := ring.Powers(ring.Add(x1, x2), 4*pairs)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	traces := powers.Traces(one, 2*pairs)
	minimal := ring.Recurrence(traces)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	weighted := powers.Traces(ring.Mul(x1, x2), minimal.Degree())
	return divide(ring.Ring, ring.Numerator(minimal, weighted), ring.Numerator(minimal, traces), minimal)
}

// class is a class of the kernel, over a ring whose variable is -U1. It lies on
// the curve y^2 = twist f(x), which keeps its coordinates in the ring.
type class struct {
	genus2.Divisor[modp.Poly]
	ring  *modp.Quotient
	twist modp.Poly
}

// modulo returns d at the roots of a factor of its ring's modulus.
func (d *class) modulo(factor modp.Poly) *class {
	q := d.ring.Modulo(factor)
	return &class{divisor{U1: q.Reduce(d.U1), U0: q.Reduce(d.U0), V1: q.Reduce(d.V1), V0: q.Reduce(d.V0)}, q, q.Reduce(d.twist)}
}

// linear is a[0] + a[1] x, modulo u = x^2 - s x + q.
type linear [2]modp.Poly

// quadratic is the polynomials modulo u, over a ring whose variable is s.
type quadratic struct {
	*modp.Quotient
	s, q modp.Poly
}

func (u quadratic) mul(a, b linear) linear {
	top := u.Mul(a[1], b[1])
	return linear{
		u.Sub(u.Mul(a[0], b[0]), u.Mul(u.q, top)),
		u.Add(u.Add(u.Mul(a[0], b[1]), u.Mul(a[1], b[0])), u.Mul(u.s, top)),
	}
}

// conjugate swaps the roots of u.
func (u quadratic) conjugate(a linear) linear {
	return linear{u.Add(a[0], u.Mul(u.s, a[1])), u.Sub(nil, a[1])}
}

// powers returns the coefficients of x^i modulo u, for i below count.
func (u quadratic) powers(count int) (constants, slopes []modp.Poly) {
	constants, slopes = []modp.Poly{{u.K.One()}}, []modp.Poly{nil}
	for i := range count - 1 {
		constants = append(constants, u.Sub(nil, u.Mul(u.q, slopes[i])))
		slopes = append(slopes, u.Add(constants[i], u.Mul(u.s, slopes[i])))
	}
	return constants, slopes
}

// torsion returns P1 + P2, where x1 + x2 is the ring's variable and x1 x2 is q.
// It keeps the roots at which it can show that alpha(P1) = -alpha(P2).
//
// That needs y odd/kummer[0]^2 to be opposite at the two points. So is
// 2x - x1 - x2, and thus y h is the same at both, for the h below. Its square,
// f h^2, is the twist, and f h is the ordinate on the twisted curve.
func (c *Curve) torsion(ctx context.Context, im *image, ring *modp.Quotient, q modp.Poly) (*class, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	one := modp.Poly{c.k.One()}
	u := quadratic{ring, ring.Reduce(one.Shift(1)), q}
	constants, slopes := u.powers(max(len(im.odd), im.n+1, len(c.f)))
	reduce := func(a modp.Poly) linear { return linear{u.Combine(a, constants), u.Combine(a, slopes)} }
	over := u.conjugate(reduce(im.kummer[0])) // 1/kummer[0], up to its norm
	h := u.mul(u.mul(linear{u.Sub(nil, u.s), u.Add(one, one)}, reduce(im.odd)), u.mul(over, over))
	v := u.mul(reduce(c.f), h)
	twist := u.mul(v, h)

	// Each of these is constant where the Kummer points agree. If the twist is
	// also not 0, as trace finds, then nothing above was a division by 0.
	modulus := u.GCD(ring.Modulus, twist[1])
	for _, coordinate := range im.kummer[1:] {
		modulus = u.GCD(modulus, u.mul(reduce(coordinate), over)[1])
	}
	if modulus.Degree() < 1 {
		return nil, special("no pair of points has one image")
	}
	d := &class{divisor{U1: u.Sub(nil, u.s), U0: q, V1: v[1], V0: v[0]}, ring, twist[0]}
	return d.modulo(modulus), nil
}
