package formula

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
)

// point is a divisor in the weighted coordinates of Hisil and Costello
// ("Jacobian coordinates on genus 2 curves", 2014), taken to any genus. With
// X = Z^2 x and Y = Z^(2g+1) W y, the curve is Y^2 = W^2 Z^(4g+2) f(X/Z^2), and
// (u, v) is an ordinary Mumford pair on it, with u monic. Where Cantor's
// algorithm would divide, the formulas change Z or W instead, so every divisor
// ends up as a factor of Z W.
//
// In genus 3 the last step of a reduction makes W equal to 1, and the formulas
// rely on that.
type point struct {
	u, v poly
	z, w slp.Value
}

func (c *curve) entryInput(operand int) point {
	return point{append(c.b.Inputs(operand, c.g), c.b.One), c.b.Inputs(operand, c.g), c.b.One, c.b.One}
}

func (c *curve) pointInput(operand int) point {
	p := c.entryInput(operand)
	zw := c.b.Inputs(operand, 2)
	p.z = zw[0]
	if c.g%2 == 0 {
		p.w = zw[1]
	}
	return p
}

func (p point) values() []slp.Value { return slices.Concat(p.u[:p.u.degree()], p.v, poly{p.z, p.w}) }

// twisted returns the right-hand side of y^2 = f in p's coordinates.
func (p point) twisted(f poly) poly {
	return f.homogenize(p.z.Square(), f.degree(), p.w.Builder().One).scale(p.w.Square())
}

// rescale returns the same divisor with Z multiplied by z and W by w.
func (c *curve) rescale(p point, z, w slp.Value) point {
	zz := z.Square()
	return point{
		p.u.homogenize(zz, p.u.degree(), c.b.One),
		p.v.homogenize(zz, c.g, z.Mul(w)),
		p.z.Mul(z), p.w.Mul(w),
	}
}

// translate returns the same divisor with offset added to every abscissa.
func (p point) translate(offset slp.Value) point {
	by := p.z.Square().Mul(offset).Neg()
	return point{p.u.translate(by), p.v.translate(by), p.z, p.w}
}

// compose returns the unreduced sum p + q, where v is p.v + p.u n/a modulo q.u.
func compose(p, q point, n, a poly) point {
	s, r := ratio(n, a, q.u)
	return point{p.u.mul(q.u), p.v.scale(r).add(p.u.mul(s)), p.z, p.w.Mul(r)}
}

// chord returns the unreduced sum of two divisors with the same Z and W.
func chord(p, q point) point { return compose(p, q, q.v.sub(p.v), p.u) }

// tangent returns the unreduced double of p.
func (c *curve) tangent(p point) point {
	return compose(p, p, p.twisted(c.fastF).sub(p.v.mul(p.v)).div(p.u), p.v.add(p.v))
}

// fastReduce is Cantor's reduction on y^2 = f, for when every degree is the
// generic one.
func (c *curve) fastReduce(p point, f poly) point {
	for p.u.degree() > c.g {
		// The next u has the top coefficient z^2, which rescaling by z removes.
		// Both branches rescale v too, and change W so that nothing is divided.
		var u, v poly
		var z, w slp.Value
		if top := p.v.degree(); top > c.g {
			z = p.v[top]
			u = p.v.mul(p.v).sub(p.twisted(f)).div(p.u)
			v = append(p.v[:top].homogenize(z.Square(), top-1, z), c.b.One)
			w = p.w.Mul(z.Pow(2 * (top - c.g - 1)))
		} else {
			z = p.w
			u = p.twisted(f).sub(p.v.mul(p.v)).div(p.u)
			v = p.v.homogenize(z.Square(), c.g, c.b.One)
			w = c.b.One
		}
		d := u.degree()
		u = append(u[:d].homogenize(z.Square(), d-1, c.b.One), c.b.One)
		p = point{u, v.mod(u).neg(), p.z.Mul(z), w}
	}
	return p
}

func (c *curve) double(p point) point {
	if c.isDepressedQuintic() {
		return c.double2(p)
	}
	return c.fastReduce(c.tangent(p), c.fastF)
}

// add returns p + q for divisors with the same Z and W.
func (c *curve) add(p, q point) point {
	if c.isDepressedQuintic() {
		sum, _ := add2(p, q)
		return sum
	}
	return c.fastReduce(chord(p, q), c.fastF)
}

// fromPoint takes a fraction in p's coordinates to the paper's curve.
func (c *curve) fromPoint(r fraction, p point) fraction {
	zz := p.z.Square()
	return fraction{
		r.u.stretch(zz).translate(c.offset),
		r.v.stretch(zz).translate(c.offset),
		r.d.Mul(zz.Pow(c.g)).Mul(p.z.Mul(p.w)),
	}
}

func (c *curve) doubleFormula() []slp.Value { return c.double(c.pointInput(0)).values() }

// pointInputs returns two operands, scaled to the same Z and W.
func (c *curve) pointInputs() (p, q point) {
	p, q = c.pointInput(0), c.pointInput(1)
	return c.rescale(p, q.z, q.w), c.rescale(q, p.z, p.w)
}

func (c *curve) addFormula() []slp.Value { return c.add(c.pointInputs()).values() }

// sumAndDifferenceFormula shares all that depends on u alone.
func (c *curve) sumAndDifferenceFormula() []slp.Value {
	p, q := c.pointInputs()
	sum := c.add(p, q)
	q.v = q.v.neg()
	return append(sum.values(), c.add(p, q).values()...)
}

// signedEntryInput returns the second operand of AddEntry, in p's coordinates.
func (c *curve) signedEntryInput(p point) point {
	entry, negate := c.entryInput(1), c.b.InputCond(1)
	q, zw := c.rescale(entry, p.z, p.w), p.z.Mul(p.w)
	q.v = entry.v.homogenize(p.z.Square(), c.g, negate.Select(zw.Neg(), zw))
	return q
}

func (c *curve) addEntryFormula() []slp.Value {
	p := c.pointInput(0)
	return c.add(p, c.signedEntryInput(p)).values()
}

func (c *curve) doubleAddEntryFormula() []slp.Value {
	p := c.pointInput(0)
	if !c.isDepressedQuintic() {
		p = c.double(p)
		return c.add(p, c.signedEntryInput(p)).values()
	}
	// (p + q) + p: the first sum leaves p in its own coordinates for free.
	sum, p := add2(p, c.signedEntryInput(p))
	return c.add(sum, p).values()
}

func (c *curve) liftFormula() []slp.Value { return c.lift(c.classInput(0)).values() }

func (c *curve) lift(d class) point {
	p := point{append(d.u[:c.g:c.g], c.b.One), d.v, c.b.One, c.b.One}.translate(c.offset)
	p.z = d.u[c.g]
	return p
}

func (c *curve) lowerFormula() []slp.Value {
	p := c.pointInput(0)
	return c.fromPoint(fraction{p.u, p.v, c.b.One}, p).values()
}

func (c *curve) toEntryFormula() []slp.Value {
	p, inverse := c.pointInput(0), c.b.Inputs(1, 1)[0]
	zz := inverse.Mul(p.w).Square()
	return slices.Concat(p.u.homogenize(zz, c.g, c.b.One)[:c.g], p.v.homogenize(zz, c.g, inverse))
}

// unmaskFormula ends a multiplication. The entry is secret and random, so it
// shares no root with the point except by chance, or when the sum is the
// identity. The sum, which an attacker can steer, may be any class.
func (c *curve) unmaskFormula() []slp.Value {
	p := c.pointInput(0)
	q := c.rescale(c.entryInput(1), p.z, p.w)
	unit := p
	unit.w = c.b.One
	sum := chord(unit, q)
	r := c.reduce(fraction{sum.u, sum.v, sum.w}, p.twisted(c.fastF))

	opposite := p.u.sub(q.u).isZero().And(p.v.add(q.v).isZero())
	r = fraction{
		choose(opposite, poly{c.b.One}, r.u),
		choose(opposite, poly{c.b.Zero}, r.v),
		opposite.Select(c.b.One, r.d),
	}
	return c.fromPoint(r, p).values()
}
