package formula

import (
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/slp"
)

// Let e1 and e2 be the roots of the correspondence above x, with the ordinates
// y(e) = y psi(e)/psi(x). Eta of the ideal (a, y - b) is the norm of
// (a(e), y(e) - b(e)), and the coefficients of the norm form generate it:
//
//	a(e1) a(e2)
//	a(e1) (y(e2) - b(e2)) + a(e2) (y(e1) - b(e1))     the cross term
//	(y(e1) - b(e1)) (y(e2) - b(e2))                   the main term
//
// The paper's Evaluate omits the cross term, which matters only off the
// generic case. On a Mestre curve one root is infinite above x = 0, where the
// ideal has a pole of order 2g + 1; multiplying by x^(2g+1) removes exactly that.

// symmetric holds the symmetric functions of e1 and e2, times E2^g.
type symmetric struct {
	b     *slp.Builder
	pole  int            // 1 for a Mestre curve, where E2 = x^2, else 0
	pairs [][]field.Poly // e1^i e2^j + e1^j e2^i, for i, j <= g
	cross []poly         // x^pole (e1^i psi(e2) + e2^i psi(e1)) / psi(x)
	yy    poly           // x^pole y(e1) y(e2)
	half  field.Element
}

func (c *curve) symmetric() *symmetric {
	z, k := c.eta.Correspondence(), c.eta.Curve().Field()
	s := &symmetric{b: c.b, pole: z.E2.Degree() / 2, half: k.FromInt64(2).Inverse()}
	one := k.NewPoly(k.One())
	power := func(p field.Poly, n int) field.Poly {
		result := one
		for range n {
			result = result.Mul(p)
		}
		return result
	}

	// traces[i] is E2^i (e1^i + e2^i).
	traces := []field.Poly{one.Add(one), z.E1.Neg()}
	for i := 2; i <= c.g; i++ {
		traces = append(traces, z.E1.Mul(traces[i-1]).Add(z.E0.Mul(z.E2).Mul(traces[i-2])).Neg())
	}
	clear := power(k.NewPoly(k.Zero(), k.One()), s.pole)
	overPsi := func(p field.Poly) field.Poly {
		quo, _ := p.DivMod(z.Psi)
		return quo
	}
	psiNorm := k.NewPoly()
	for i := range c.g + 1 {
		var pairs []field.Poly
		withPsi := k.NewPoly()
		for j := range c.g + 1 {
			low, high := min(i, j), max(i, j)
			pairs = append(pairs, power(z.E0, low).Mul(traces[high-low]).Mul(power(z.E2, c.g-high)))
			withPsi = withPsi.Add(pairs[j].Scale(z.Psi.Coeff(j)))
		}
		s.pairs = append(s.pairs, pairs)
		s.cross = append(s.cross, constant(c.b, overPsi(withPsi.Mul(clear))))
		psiNorm = psiNorm.Add(withPsi.Scale(z.Psi.Coeff(i).Mul(s.half)))
	}
	s.yy = constant(c.b, overPsi(overPsi(psiNorm.Mul(clear))).Mul(c.eta.Curve().F()))
	return s
}

// norm returns p(e1) p(e2).
func (s *symmetric) norm(p poly) poly {
	sum := poly{s.b.Zero}
	for i := range p {
		sum = sum.add(constant(s.b, s.pairs[i][i].Scale(s.half)).scale(p[i].Square()))
		for j := range i {
			sum = sum.add(constant(s.b, s.pairs[i][j]).scale(p[i].Mul(p[j])))
		}
	}
	return sum
}

// yCoefficient returns x^pole (p(e1) y(e2) + p(e2) y(e1)) / y.
func (s *symmetric) yCoefficient(p poly) poly {
	sum := poly{s.b.Zero}
	for i := range p {
		sum = sum.add(s.cross[i].scale(p[i]))
	}
	return sum
}

func (s *symmetric) mainTerm(d class) row {
	return row{s.yCoefficient(d.v), s.yy.add(s.norm(d.v).shift(s.pole))}
}

func (s *symmetric) crossTerm(d class) row {
	sum := poly{s.b.Zero}
	for i := range d.u {
		for j := range d.v {
			sum = sum.add(constant(s.b, s.pairs[i][j]).scale(d.u[i].Mul(d.v[j])))
		}
	}
	return row{s.yCoefficient(d.u), sum.shift(s.pole)}
}

func (c *curve) etaFormula() []slp.Value {
	d, s := c.classInput(0), c.symmetric()
	// Below degree g, the factor E2^g clears more than the denominator.
	full := s.norm(d.u)
	norm := d.u.byDegree(0, func(u poly) poly { return full.shift(-2 * s.pole * (c.g - u.degree())) })
	m := norm.raised()
	m = append(m[:2*c.g].scale(m.lead().Invert()), c.b.One)

	rows := []row{{norm, poly{c.b.Zero}}}
	for _, r := range []row{s.mainTerm(d), s.crossTerm(d)} {
		// y (a y - b) = -(b y - a f)
		rows = append(rows, row{r.a.mod(m), r.b}, row{r.b.mod(m), r.a.mul(c.f)})
	}
	return c.ideal(norm, m, rows).values()
}

func (c *curve) fastEtaFormula() []slp.Value { return c.fastEta(c.classInput(0)).values() }

// fastEta is the paper's Evaluate for the case G = 1.
func (c *curve) fastEta(d class) point {
	s := c.symmetric()
	d.u = append(d.u[:c.g:c.g], c.b.One)
	norm, main := s.norm(d.u), s.mainTerm(d)

	// The norm's top coefficient is 1, or u_0^2 on a Mestre curve.
	z := d.u[0].Pow(s.pole)
	zz := z.Square()
	u := append(norm[:2*c.g].homogenize(zz, 2*c.g-1, c.b.One), c.b.One)
	// y = b/a needs the factor z^(2g+1). It gets z^(2g+2), and W the spare z.
	v, w := ratio(main.b.homogenize(zz, 2*c.g+1, c.b.One), main.a.homogenize(zz, c.g, c.b.One), u)
	p := point{u, v, z, w.Mul(z)}
	return c.fastReduce(p, c.f).translate(c.offset)
}
