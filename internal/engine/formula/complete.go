package formula

import "github.com/etajac/etajac/internal/engine/slp"

// The complete law is Cantor's algorithm at a fixed length and without
// division. A divisor is an ideal of k[x, y]/(y^2 - f). As a k[x]-module, an
// ideal of norm n has the basis d u, d (y - v) with n = d^2 u, and (u, v) is
// the same class. So sum and eta both list generators of an ideal, find the
// basis by a gcd of the coefficients of y, and reduce.

// row is the function a y - b of an ideal.
type row struct{ a, b poly }

func chooseRow(c slp.Cond, r, s row) row { return row{choose(c, r.a, s.a), choose(c, r.b, s.b)} }

// cancel returns the combination of r and pivot without x^k in a. Where the
// pivot lacks x^k, r must too, and is returned as it is.
func (r row) cancel(pivot row, k int) row {
	lead, top := pivot.a[k], r.a[k]
	lead = lead.IsZero().Select(lead.Builder().One, lead)
	return row{
		r.a[:k].scale(lead).sub(pivot.a[:k].scale(top)),
		r.b.scale(lead).sub(pivot.b.scale(top)),
	}
}

// gcd returns the k[x]-combination of rows whose a is the gcd of theirs, which
// must have degree at most g. It keeps b modulo the monic m, which must lie in
// the ideal. Step k takes x^k out of every a, unless one row alone is left.
func (c *curve) gcd(rows []row, m poly) row {
	length := 0
	for _, r := range rows {
		length = max(length, len(r.a))
	}
	for i, r := range rows {
		rows[i] = row{r.a.resize(length), r.b.mod(m)}
	}
	timesX := func(r row, k int) row { return row{r.a.shift(1).resize(k + 1), r.b.shift(1).mod(m)} }

	var result row
	found := c.b.False()
	for k := length - 1; ; k-- {
		for i := 1; i < len(rows); i++ {
			swap := rows[0].a[k].IsZero()
			rows[0], rows[i] = chooseRow(swap, rows[i], rows[0]), chooseRow(swap, rows[0], rows[i])
		}
		pivot := rows[0]
		if k == c.g {
			result = pivot
		} else if k < c.g {
			result = chooseRow(found, result, pivot)
		}
		if k == 0 {
			return result
		}

		var other row // any remaining row that is not zero
		for i := 1; i < len(rows); i++ {
			rows[i] = rows[i].cancel(pivot, k)
			if i == 1 {
				other = rows[i]
			} else {
				other = chooseRow(other.a.isZero(), rows[i], other)
			}
		}
		if k <= c.g {
			found = found.Or(other.a.isZero())
		}
		other = timesX(other, k)
		for range k - 1 {
			other = chooseRow(other.a[k].IsZero(), timesX(other, k), other)
		}
		rows[0] = pivot.cancel(other, k)
	}
}

// ideal returns the class of the ideal with the given norm, of degree at most
// 2g, that the rows span together with the norm. m is the norm raised to
// degree 2g and made monic.
func (c *curve) ideal(norm, m poly, rows []row) fraction {
	basis := c.gcd(rows, m)
	u := basis.a.byDegree(0, func(d poly) poly {
		if d.degree() == 0 {
			return norm
		}
		return norm.div(d.mul(d))
	})
	v := overDenominator(basis.a.byDegree(0, func(d poly) poly {
		if d.degree() == 0 {
			return withDenominator(basis.b, d[0])
		}
		quo, _, scale := basis.b.divide(d)
		return withDenominator(quo, scale)
	}))
	v.u = u
	return c.reduce(v.reduceV(), c.f)
}

// withDenominator and overDenominator carry v and d through byDegree together.
func withDenominator(v poly, d slp.Value) poly { return append(poly{d}, v...) }

func overDenominator(p poly) fraction { return fraction{v: p[1:], d: p[0]} }

// reduceV takes v modulo u.
func (r fraction) reduceV() fraction {
	reduced := overDenominator(r.u.byDegree(0, func(u poly) poly {
		if u.degree() == 0 {
			return withDenominator(poly{r.u.builder().Zero}, r.d)
		}
		_, rem, scale := r.v.divide(u)
		return withDenominator(rem, r.d.Mul(scale))
	}))
	reduced.u = r.u
	return reduced
}

// reduce is Cantor's reduction on y^2 = f, for deg v < deg u. A step takes
// u's degree down by two, or to g; it is dropped where u is already reduced.
func (c *curve) reduce(r fraction, f poly) fraction {
	for r.u.degree() > c.g {
		length := max(len(r.u)-2, c.g+1)
		norm := f.scale(r.d.Square()).sub(r.v.mul(r.v))
		next := r.u.byDegree(c.g+1, func(u poly) poly {
			return norm.resize(max(2*u.degree()-1, len(f))).div(u).resize(length)
		})
		done := r.u[c.g+1:].isZero()
		r = fraction{choose(done, r.u[:c.g+1], next), r.v, done.Select(r.d, r.d.Neg())}.reduceV()
	}
	r.v = r.v.resize(c.g)
	return r
}

// sumFormula multiplies the ideals (u1, y - v1) and (u2, y - v2).
func (c *curve) sumFormula() []slp.Value {
	p, q := c.classInput(0), c.classInput(1)
	norm := p.u.mul(q.u)
	m := append(norm.raised()[:2*c.g], c.b.One)
	return c.ideal(norm, m, []row{
		{p.u, p.u.mul(q.v)},
		{q.u, q.u.mul(p.v)},
		{p.v.add(q.v), p.v.mul(q.v).add(c.f)},
	}).values()
}
