package formula

import (
	"slices"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/slp"
)

// isClass returns whether deg v < deg u and u divides f - v^2, for a monic u.
func (c *curve) isClass(d class) slp.Cond {
	norm := c.f.sub(d.v.mul(d.v))
	return d.u.byDegree(0, func(u poly) poly {
		k := u.degree()
		return append(norm.mod(append(u[:k:k], c.b.One)), d.v[k:]...)
	}).isZero()
}

func (c *curve) onCurveFormula() []slp.Value {
	return poly{c.isClass(c.classInput(0)).Value()}
}

// quadraticNorm returns the norm of p in k[x]/(x^2 + u_1 x + u_0).
func quadraticNorm(p, u poly) slp.Value {
	return p[0].Mul(p[0].Sub(u[1].Mul(p[1]))).Add(u[0].Mul(p[1].Square()))
}

// signs returns the elements whose sgn0 are the bits a and b of the encoding.
func signs(d class) poly { return poly{d.v.top(), quadraticNorm(d.v, d.u).Mul(d.u[2])} }

func (c *curve) signsFormula() []slp.Value { return signs(c.classInput(0)) }

// withSign returns x or -x, whichever has that sgn0.
func withSign(x slp.Value, sign slp.Cond) slp.Value { return x.Sgn0().Xor(sign).Select(x.Neg(), x) }

func (c *curve) decompressFormula() []slp.Value {
	return c.decompress(c.b.Inputs(0, 3), c.b.InputCond(1), c.b.InputCond(1), slp.Value.InvSqrt)
}

// decompress finds v with v^2 = F = f mod u from two square roots. The
// norm N of v is a root of F's, its trace T is a root of Tr F + 2N, and
// v = (F + N)/T. If T = 0 then F is a constant and v = v_1 (x + u_1/2), with
// v_1^2 = F/D for D = u_1^2/4 - u_0. In every case, degree 1 included, v is a
// polynomial over the root of one element. The result is then checked, so
// what a non-square gives does not matter.
func (c *curve) decompress(u poly, a, b slp.Cond, invSqrt func(slp.Value) slp.Value) []slp.Value {
	f := c.f.mod(poly{u[0], u[1], c.b.One})
	fNorm := quadraticNorm(f, u)
	n := withSign(fNorm.Mul(invSqrt(fNorm)), b)
	tt := f[0].Add(n).Double().Sub(u[1].Mul(f[1]))
	middle := u[1].Mul(c.b.One.Double().Invert())

	square, v := tt, poly{f[0].Add(n), f[1]}
	traceless := tt.IsZero()
	square = traceless.Select(f[0].Mul(middle.Square().Sub(u[0])), square)
	v = choose(traceless, poly{f[0].Mul(middle), f[0]}, v)
	linear, yy := u[2].IsZero(), c.f.eval(u[0].Neg()).Mul(u[1])
	square = linear.Select(yy, square)
	v = choose(linear, poly{yy}, v).scale(invSqrt(square))

	d := class{u, choose(v.top().Sgn0().Xor(a), v.neg(), v)}
	s := signs(d)
	canonical := s[0].Sgn0().Xor(a).Or(s[1].Sgn0().Xor(b)).Not()
	return append(d.values(), c.isClass(d).Value(), canonical.Value())
}

// traceFormula returns 0 if the sum of the ordinates of a class has trace 0 to
// F_p, and otherwise not.
//
// On an Artin-Schreier curve, let r = y/x^g. Then r^p - r = y (1 + O(x^-(g+1)))
// differs from y by a function that vanishes at infinity, so z^p - z = y is an
// unramified cover of degree p in which infinity splits. By class field theory
// this trace, its Artin symbol, is a homomorphism from the Jacobian onto F_p.
// When the cofactor is p, the kernel is the subgroup of prime order.
func (c *curve) traceFormula() []slp.Value {
	d, k := c.classInput(0), c.eta.Curve().Field()
	sum := d.u.byDegree(0, func(u poly) poly {
		// Euler: the trace of v is the coefficient of x^(deg u - 1) in v u' mod u.
		n := u.degree()
		if n == 0 {
			return poly{c.b.Zero}
		}
		u = append(u[:n:n], c.b.One)
		derivative := tabulate(n, func(i int) slp.Value { return u[i+1].Mul(c.b.Const(k.FromInt64(int64(i + 1)))) })
		return poly{d.v.mul(derivative).mod(u).lead()}
	})[0]
	if k.Degree() == 1 {
		return poly{sum}
	}
	return poly{hasZeroTrace(sum, k).Not().Value()}
}

// hasZeroTrace returns whether x has trace 0 in k = F_p[z]/(m), for p >= 5.
//
// By Euler's description of the dual basis, the constant coefficient of
// x z m'(z) is -m(0) Tr x. Where that is not 0, sgn0 is its parity, and 0 is
// the only residue with an odd successor and an even predecessor. For -1 and 1
// one of the two says nothing, but the other refuses them.
func hasZeroTrace(x slp.Value, k *field.Field) slp.Cond {
	b := x.Builder()
	z, err := k.FromInt(k.Characteristic())
	if err != nil {
		panic("formula: the field is not an extension")
	}
	dual := k.Zero()
	for i, coefficient := range slices.Backward(k.Modulus()) {
		dual = dual.Mul(z).Add(k.FromInt64(int64(i) * coefficient.Int64()))
	}
	x = x.Mul(b.Const(dual))
	return x.Add(b.One).Sgn0().And(x.Sub(b.One).Sgn0().Not())
}

func (c *curve) ordinate2Formula() []slp.Value { return poly{c.f.eval(c.b.Inputs(0, 1)[0])} }

func (c *curve) pointAboveFormula() []slp.Value {
	x := c.b.Inputs(0, 1)[0]
	yy := c.f.eval(x)
	y := withSign(yy.Mul(yy.InvSqrt()), c.b.InputCond(1))
	return class{poly{x.Neg(), c.b.One}.resize(c.g + 1), poly{y}.resize(c.g)}.values()
}
