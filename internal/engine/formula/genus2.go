package formula

import "github.com/etajac/etajac/internal/engine/slp"

// These are Hisil and Costello's formulas for y^2 = x^5 + a3 x^3 + a2 x^2 + ...,
// with u = X^2 + Q X + R and v = S X + T. They are fast.go's composition and
// reduction simplified by hand: the cubic through both operands is
// v + u (C X + A)/B up to sign. Double and AddEntry cost 38 products each, and
// DoubleAddEntry 67.

func (c *curve) isDepressedQuintic() bool { return c.g == 2 && c.fastF[4] == c.b.Zero }

func (c *curve) double2(p point) point {
	q, r, s, t := p.u[1], p.u[0], p.v[1], p.v[0]
	zz, ww, qq := p.z.Square(), p.w.Square(), q.Square()
	z4 := zz.Square()
	common := qq.Sub(r.Double()).Add(z4.Mul(c.fastF[3]))

	m := common.Sub(r.Double()).Mul(q).Sub(z4.Mul(zz.Mul(c.fastF[2]))).Mul(ww).Add(s.Square())
	n := common.Add(qq.Double()).Mul(ww)
	w, rs := q.Mul(s).Sub(t), r.Mul(s)
	sum, _ := finish2(p, p,
		m.Mul(w).Add(n.Mul(rs)),
		w.Mul(t).Sub(rs.Mul(s)).Double(),
		m.Mul(s).Add(n.Mul(t)))
	return sum
}

func add2(p, p2 point) (sum, rescaled point) {
	du, dv := p.u.sub(p2.u), p.v.sub(p2.v)
	dq, dr, ds, dt := du[1], du[0], dv[1], dv[0]
	g, h := p2.u[1].Mul(dq).Sub(dr), p2.u[0].Mul(dq)
	return finish2(p, p2,
		dt.Mul(g).Sub(h.Mul(ds)),
		dr.Mul(g).Sub(h.Mul(dq)),
		dq.Mul(dt).Sub(dr.Mul(ds)))
}

// finish2 returns the other two points of the curve on the cubic, negated,
// and p with the same Z and W as they have.
func finish2(p, p2 point, a, b, c slp.Value) (sum, rescaled point) {
	q, r, s, t := p.u[1], p.u[0], p.v[1], p.v[0]
	z3, w3 := p.z.Mul(c), p.w.Mul(b)
	cc, ac, bc, ww := c.Square(), a.Mul(c), b.Mul(c), w3.Square()
	c4, sbc := cc.Square(), s.Mul(bc)

	k := q.Sub(p2.u[1]).Mul(cc).Add(ac)
	slope := k.Sub(ww)
	q3 := ac.Add(slope)
	r3 := ac.Mul(k).Add(cc.Mul(q.Add(p2.u[1]).Mul(ww).Sub(sbc.Add(p2.v[1].Mul(bc)))))
	q, r, s, t = q.Mul(cc), r.Mul(c4), sbc.Mul(cc), t.Mul(bc).Mul(c4)
	e, f := q3.Sub(q), r3.Sub(r)
	s3 := e.Mul(slope).Sub(s).Sub(f)
	t3 := r3.Mul(e).Sub(f.Mul(ac)).Sub(t)
	return point{poly{r3, q3, p.u[2]}, poly{t3, s3}, z3, w3}, point{poly{r, q, p.u[2]}, poly{t, s}, z3, w3}
}
