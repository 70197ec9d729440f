package formula

import "github.com/etajac/etajac/internal/engine/slp"

// throughPointsFormula interpolates g points of the curve, as Newton does. If
// v/d passes through the roots of u, then (v u(x) + u (y d - v(x)))/(d u(x))
// passes through (x, y) too. Taking d for Z clears the denominator, and makes
// the result a failure if two abscissas are equal.
func (c *curve) throughPointsFormula() []slp.Value {
	u, v, d := poly{c.b.One}, poly{c.b.Zero}, c.b.One
	xs := c.b.Inputs(0, c.g)
	yys := tabulate(c.g, func(i int) slp.Value { return c.f.eval(xs[i]) })
	for i, root := range slp.InvSqrts(yys...) {
		x, y := xs[i], withSign(yys[i].Mul(root), c.b.InputCond(1))
		x = x.Add(c.offset)
		ux := u.eval(x)
		v = v.scale(ux).add(u.scale(y.Mul(d).Sub(v.eval(x))))
		u, d = u.mul(poly{x.Neg(), c.b.One}), d.Mul(ux)
	}
	zz := d.Square()
	return point{u.homogenize(zz, c.g, c.b.One), v.homogenize(zz, c.g, c.b.One), d, c.b.One}.values()
}
