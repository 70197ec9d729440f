package formula

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
)

// A class reaches the surface through Cassels and Flynn's coordinates, and then
// a constant matrix. Let f - v^2 = u q, with q = x^3 + q_2 x^2 + q_1 x + q_0. In
// degree 2 the coordinates are (1 : -u_1 : u_0 : v_1^2 - f_2 + u_1 q_1), and the
// last is also -q_0 - u_0 q_2. The point (x, y) has (0 : 1 : x : x^2), and the
// identity (0 : 0 : 0 : 1).

// cofactor returns z q_2 and z^2 q_1, for u = z x^2 + u_1 x + u_0. They do not
// depend on v.
func cofactor(f, u poly) (q2, q1 slp.Value) {
	z := u[2]
	q2 = f[4].Mul(z).Sub(u[1])
	return q2, f[3].Mul(z).Sub(u[0]).Mul(z).Sub(u[1].Mul(q2))
}

// casselsFlynn returns the coordinates of a point, on the curve of fastF. With
// Z^2 u_1 and Z^4 u_0 for u_1 and u_0, and Z^3 W v_1 for v_1, they are scaled
// by Z^6 W^2.
func (c *curve) casselsFlynn(p point) quad {
	zz, ww := p.z.Square(), p.w.Square()
	z4, zzww := zz.Square(), zz.Mul(ww)
	q1 := c.fastF[3].Mul(z4).Sub(p.u[0]).Sub(p.u[1].Mul(c.fastF[4].Mul(zz).Sub(p.u[1])))
	first := z4.Mul(zzww)
	return quad{first, p.u[1].Mul(z4).Mul(ww).Neg(), p.u[0].Mul(zzww),
		p.v[1].Square().Sub(c.fastF[2].Mul(first)).Add(p.u[1].Mul(ww).Mul(q1))}
}

type matrix [4]quad

func (m matrix) apply(x quad) quad {
	return quad(tabulate(len(m), func(i int) slp.Value {
		term := func(j int) slp.Value { return m[i][j].Mul(x[j]) }
		return term(0).Add(term(1)).Add(term(2).Add(term(3)))
	}))
}

// inverse is for a matrix of constants, which the builder folds. It returns a
// multiple of the inverse.
func (m matrix) inverse() (adjugate matrix) {
	for i := range m {
		for j := range m {
			var columns []poly
			for _, r := range slices.Concat(m[:j], m[j+1:]) {
				columns = append(columns, slices.Concat(r[:i], r[i+1:]))
			}
			if adjugate[i][j] = minor(m[0][0].Builder(), columns); (i+j)%2 == 1 {
				adjugate[i][j] = adjugate[i][j].Neg()
			}
		}
	}
	return adjugate
}

// toSurface returns the matrix for the curve y^2 = f, whose abscissas are the
// paper's plus offset. The plane of the roots a and b is (-k : ab : -a - b : 1),
// where k is the last coordinate of their class.
func (s surface) toSurface(f poly, offset slp.Value) (m matrix) {
	for i, theta := range s.integers(s.Theta) {
		a, b := s.b.Const(s.Roots[s.Planes[i][0]]).Add(offset), s.b.Const(s.Roots[s.Planes[i][1]]).Add(offset)
		u := poly{a.Mul(b), a.Add(b).Neg(), s.b.One}
		_, q1 := cofactor(f, u)
		m[i] = quad(poly{f[2].Sub(u[1].Mul(q1)), u[0], u[1], s.b.One}.scale(theta))
	}
	return m
}

// reciprocal returns (1/x_0 : .. : 1/x_3) in six products, and the product of
// the coordinates.
func reciprocal(x quad) (r quad, product slp.Value) {
	a, b := x[0].Mul(x[1]), x[2].Mul(x[3])
	return quad{x[1].Mul(b), x[0].Mul(b), a.Mul(x[3]), a.Mul(x[2])}, a.Mul(b)
}

// startFormula's verdict depends on P alone, and not on the conditions, which
// are secret.
func (s surface) startFormula() []slp.Value {
	d, unlike, startsAtP := s.classInput(0), s.b.InputCond(1), s.b.InputCond(1)
	p, q := s.lift(d), s.fastEta(d)
	// P has Z = W = 1 unless its degree is too low, which the verdict shows.
	p.z = s.b.One
	scaled, negated := s.rescale(p, q.z, q.w), q
	negated.v = q.v.neg()
	sum, difference := s.add(scaled, q), s.add(scaled, negated)

	toSurface, verdict := s.toSurface(s.fastF, s.offset), d.u[2]
	var images, reciprocals [4]quad
	for i, x := range []point{p, q, sum, difference} {
		coordinates := s.casselsFlynn(x)
		images[i] = toSurface.apply(coordinates)
		var product slp.Value
		reciprocals[i], product = reciprocal(images[i])
		// The first coordinate is 0 if a fast formula failed.
		verdict = verdict.Mul(product.Mul(coordinates[0]))
	}
	pick := quads{}.Select
	e, m, o := s.integers(s.Theta), pick(startsAtP, images[0], images[1]), pick(unlike, images[3], images[2])
	plus, minus := pick(unlike, reciprocals[3], reciprocals[2]), pick(unlike, reciprocals[2], reciprocals[3])
	return slices.Concat(e[:], m[:], o[:], reciprocals[0][:], reciprocals[1][:], plus[:], minus[:], poly{verdict})
}

// unprojectFormula reads v_1^2, 2 v_0 v_1 and v_0^2 from f - u q, each over z^3.
// In every case v is a polynomial over the root of n z, for one n that is 0 only
// where v is. So one exponentiation gives that root and 1/z.
func (s surface) unprojectFormula() []slp.Value {
	k, f, zero := s.toSurface(s.f, s.b.Zero).inverse().apply(s.quadInput(0)), s.f, s.b.Zero
	u := poly{k[2], k[1].Neg(), k[0]}
	zz := k[0].Square()
	z3 := zz.Mul(k[0])
	q2, q1 := cofactor(f, u)
	minusQ0 := k[3].Mul(k[0]).Add(u[0].Mul(q2))
	v11 := k[3].Add(f[2].Mul(k[0])).Mul(zz).Sub(u[1].Mul(q1))
	v01 := f[1].Mul(z3).Add(u[1].Mul(minusQ0)).Sub(u[0].Mul(q1)).Mul(s.b.One.Double().Invert())
	v00 := f[0].Mul(z3).Add(u[0].Mul(minusQ0))
	v := choose(v11.IsZero(), poly{v00, zero}, poly{v01, v11})

	// In degree 1, y^2 = f(k_2/k_1) is this over k_1^5.
	linear, yy := k[0].IsZero(), f.homogenize(k[1], f.degree(), s.b.One).eval(k[2])
	v = choose(linear, poly{yy, zero}, v)
	n, z := v.top(), linear.Select(k[1], k[0])

	root := n.Mul(z).InvSqrt()
	inverse := root.Square().Mul(n)
	u = choose(linear, poly{k[2].Neg().Mul(inverse), s.b.One, zero}, append(u[:2].scale(inverse), s.b.One))
	v = v.scale(root.Mul(inverse).Mul(linear.Select(inverse, s.b.One)))
	return class{choose(z.IsZero(), poly{s.b.One}, u), v}.values()
}

// chooseSignFormula compares Cassels and Flynn's coordinates. The first three
// are (u_2 : -u_1 : u_0) in degree 1 too, where they settle the fourth.
func (s surface) chooseSignFormula() []slp.Value {
	r, sum, d := s.classInput(0), s.classInput(1), s.b.Inputs(1, 1)[0]
	u, k := sum.u, s.toSurface(s.f, s.b.Zero).inverse().apply(s.quadInput(1))
	_, q1 := cofactor(s.f, u)
	z3, dd := u[2].Pow(3), d.Square()
	fourth := sum.v[1].Square().Mul(z3).Add(u[1].Mul(q1).Sub(s.f[2].Mul(z3)).Mul(dd))
	same := poly{
		u[2].Mul(k[1]).Add(u[1].Mul(k[0])),
		u[2].Mul(k[2]).Sub(u[0].Mul(k[0])),
		u[1].Mul(k[2]).Add(u[0].Mul(k[1])),
		z3.Mul(dd).Mul(k[3]).Sub(fourth.Mul(k[0])),
	}.isZero()
	// The identity's image passes those tests whatever u is.
	same = same.And(poly(k[:2]).isZero().Xor(u[1:].isZero()).Not())
	return class{r.u, choose(same, r.v, r.v.neg())}.values()
}
