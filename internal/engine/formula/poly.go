package formula

import (
	"slices"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/slp"
)

// poly is a polynomial, lowest coefficient first, and never empty. Its length
// is public; its top coefficients may turn out to be zero.
type poly []slp.Value

func constant(b *slp.Builder, p field.Poly) poly {
	c := make(poly, max(p.Degree(), 0)+1)
	for i := range c {
		c[i] = b.Const(p.Coeff(i))
	}
	return c
}

func (p poly) builder() *slp.Builder { return p[0].Builder() }

func (p poly) degree() int { return len(p) - 1 }

func (p poly) lead() slp.Value { return p[len(p)-1] }

func (p poly) at(i int) slp.Value {
	if i < 0 || i >= len(p) {
		return p.builder().Zero
	}
	return p[i]
}

func tabulate(length int, coefficient func(i int) slp.Value) poly {
	p := make(poly, length)
	for i := range p {
		p[i] = coefficient(i)
	}
	return p
}

// resize pads p with zeros, or drops its top coefficients.
func (p poly) resize(length int) poly { return tabulate(length, p.at) }

// shift multiplies by x^n; a negative n drops the low coefficients.
func (p poly) shift(n int) poly {
	return tabulate(len(p)+n, func(i int) slp.Value { return p.at(i - n) })
}

func (p poly) add(q poly) poly {
	return tabulate(max(len(p), len(q)), func(i int) slp.Value { return p.at(i).Add(q.at(i)) })
}

func (p poly) sub(q poly) poly {
	return tabulate(max(len(p), len(q)), func(i int) slp.Value { return p.at(i).Sub(q.at(i)) })
}

func (p poly) neg() poly {
	return tabulate(len(p), func(i int) slp.Value { return p[i].Neg() })
}

func (p poly) scale(c slp.Value) poly {
	return tabulate(len(p), func(i int) slp.Value { return p[i].Mul(c) })
}

func (p poly) mul(q poly) poly {
	return tabulate(len(p)+len(q)-1, func(i int) slp.Value {
		sum := p.builder().Zero
		for j := range p {
			sum = sum.Add(p[j].Mul(q.at(i - j)))
		}
		return sum
	})
}

func (p poly) eval(x slp.Value) slp.Value {
	sum := p.builder().Zero
	for _, c := range slices.Backward(p) {
		sum = sum.Mul(x).Add(c)
	}
	return sum
}

// translate returns p(x + c).
func (p poly) translate(c slp.Value) poly {
	q := slices.Clone(p)
	for i := range q.degree() {
		for j := q.degree() - 1; j >= i; j-- {
			q[j] = q[j].Add(q[j+1].Mul(c))
		}
	}
	return q
}

// stretch returns p(cx).
func (p poly) stretch(c slp.Value) poly {
	return tabulate(len(p), func(i int) slp.Value { return p[i].Mul(c.Pow(i)) })
}

// homogenize returns w c^d p(x/c), for d at least p's degree.
func (p poly) homogenize(c slp.Value, d int, w slp.Value) poly {
	q := make(poly, len(p))
	for i := range p {
		factor := c.Pow(d - i)
		if w != p.builder().One {
			factor = w
			for range d - i {
				factor = factor.Mul(c)
			}
		}
		q[i] = p[i].Mul(factor)
	}
	return q
}

// divide returns quo and rem with scale p = quo m + rem, where scale is a
// power of m's top coefficient. That coefficient must not be zero.
func (p poly) divide(m poly) (quo, rem poly, scale slp.Value) {
	b, d, lead := p.builder(), m.degree(), m.lead()
	steps := len(p) - d
	if steps <= 0 {
		return poly{b.Zero}, p, b.One
	}
	quo, rem = make(poly, steps), slices.Clone(p)
	for i := steps - 1; i >= 0; i-- {
		// Coefficient i enters the window here, and catches up on the scaling.
		rem[i] = rem[i].Mul(lead.Pow(steps - 1 - i))
		top := rem[i+d]
		for j := range d {
			rem[i+j] = rem[i+j].Mul(lead).Sub(top.Mul(m[j]))
		}
		quo[i] = top.Mul(lead.Pow(i))
	}
	if d == 0 {
		return quo, poly{b.Zero}, lead.Pow(steps)
	}
	return quo, rem[:d], lead.Pow(steps)
}

// div returns a non-zero multiple of the quotient, exactly it for a monic m.
func (p poly) div(m poly) poly {
	quo, _, _ := p.divide(m)
	return quo
}

// mod returns p modulo the monic m.
func (p poly) mod(m poly) poly {
	_, rem, _ := p.divide(m)
	return rem.resize(max(m.degree(), 1))
}

func (p poly) isZero() slp.Cond {
	zero := p.builder().True()
	for _, c := range p {
		zero = zero.And(c.IsZero())
	}
	return zero
}

// choose returns p if c holds, else q.
func choose(c slp.Cond, p, q poly) poly {
	return tabulate(max(len(p), len(q)), func(i int) slp.Value { return c.Select(p.at(i), q.at(i)) })
}

// byDegree computes each(p cut to degree d) for every d from low up, and
// selects the one for p's true degree, or for low if that is less.
func (p poly) byDegree(low int, each func(cut poly) poly) poly {
	result := each(p[:low+1])
	for d := low + 1; d < len(p); d++ {
		result = choose(p[d].NonZero(), each(p[:d+1]), result)
	}
	return result
}

// top returns the highest non-zero coefficient, or 0.
func (p poly) top() slp.Value {
	return p.byDegree(0, func(cut poly) poly { return poly{cut.lead()} })[0]
}

// raised returns the multiple x^i p whose top coefficient is not zero.
func (p poly) raised() poly {
	return p.byDegree(0, func(cut poly) poly { return cut.shift(len(p) - len(cut)) })
}

// ratio returns s and r with s a = r n modulo the monic m. By Cramer's rule
// on the matrix of multiplication by a, r is the resultant of a and m up to
// sign, so it is zero exactly when they share a root.
func ratio(n, a, m poly) (s poly, r slp.Value) {
	b, d := m.builder(), m.degree()
	columns := []poly{a.mod(m)}
	for range d - 1 {
		columns = append(columns, columns[len(columns)-1].shift(1).mod(m))
	}
	inverse := tabulate(d, func(j int) slp.Value {
		if j%2 == 1 {
			return minor(b, without(columns, j)).Neg()
		}
		return minor(b, without(columns, j))
	})
	return inverse.mul(n.mod(m)).mod(m), minor(b, columns)
}

func without(columns []poly, j int) []poly { return slices.Concat(columns[:j], columns[j+1:]) }

// minor returns the determinant of the given columns on their last rows.
func minor(b *slp.Builder, columns []poly) slp.Value {
	if len(columns) == 0 {
		return b.One
	}
	sum := b.Zero
	for j, column := range columns {
		term := column[len(column)-len(columns)].Mul(minor(b, without(columns, j)))
		if j%2 == 1 {
			term = term.Neg()
		}
		sum = sum.Add(term)
	}
	return sum
}
