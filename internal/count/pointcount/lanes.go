package pointcount

import (
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

// class is a divisor class: in words if u has degree g, and otherwise in rare.
type class struct {
	u, v residue
	rare *hec.Divisor
}

// adder adds one class to many, sharing the inversion. It is not safe for
// concurrent use.
type adder struct {
	*wordField
	curve *hec.Curve
	genus int
	f     poly

	slopes                   []residue
	norms, inverses, scratch []uint64
}

func newAdder(c *hec.Curve) *adder {
	k := newWordField(c.Field())
	return &adder{wordField: k, curve: c, genus: c.Genus(), f: k.fromPoly(c.F())}
}

func (k *adder) fromDivisor(d hec.Divisor) (c class) {
	u, v := k.fromPoly(d.U()), k.fromPoly(d.V())
	copy(c.u[:k.genus], u[:])
	copy(c.v[:], v[:])
	if d.U().Degree() < k.genus {
		c.rare = &d
	}
	return c
}

func (*adder) hash(c *class) uint64 { return hashWords(c.u[:]...) }

func (k *adder) toDivisor(c *class) hec.Divisor {
	if c.rare != nil {
		return *c.rare
	}
	var u, v []field.Element
	for i := range k.genus {
		u, v = append(u, k.toElement(c.u[i])), append(v, k.toElement(c.v[i]))
	}
	d, err := k.curve.NewDivisor(k.general.NewPoly(append(u, k.general.One())...), k.general.NewPoly(v...))
	if err != nil {
		panic("pointcount: a sum left the curve: " + err.Error())
	}
	return d
}

// addToAll adds step to every lane. It is Cantor's algorithm for coprime u's
// and a sum of degree g, and leaves other cases to package hec.
func (k *adder) addToAll(lanes []class, step *class) {
	if n := len(lanes); len(k.slopes) < n {
		k.slopes, k.norms = make([]residue, n), make([]uint64, n)
		k.inverses, k.scratch = make([]uint64, n), make([]uint64, n)
	}
	inverses := k.inverses[:len(lanes)]
	for i := range lanes {
		inverses[i] = 0
		if lanes[i].rare == nil && step.rare == nil {
			k.norms[i], k.slopes[i] = k.slope(&lanes[i], step)
			inverses[i] = k.mul(k.norms[i], k.slopes[i][k.genus-1])
		}
	}
	k.invertAll(inverses, k.scratch)
	for i, inverse := range inverses {
		if inverse == 0 {
			lanes[i] = k.fromDivisor(k.toDivisor(&lanes[i]).Add(k.toDivisor(step)))
			continue
		}
		s, norm := k.slopes[i][:k.genus], k.norms[i]
		overNorm := k.mul(inverse, s[k.genus-1])
		for j := range s {
			s[j] = k.mul(s[j], overNorm)
		}
		k.compose(&lanes[i], step, s, k.mul(k.mul(norm, norm), inverse))
	}
}

// slope returns s = (b.v - a.v)/a.u modulo b.u, as a denominator and a numerator.
func (k *adder) slope(a, b *class) (uint64, residue) {
	g := k.genus
	var du, dv residue
	for i := range g {
		du[i], dv[i] = k.sub(a.u[i], b.u[i]), k.sub(b.v[i], a.v[i])
	}
	norm, adjugate := k.pseudoInverse(du, b.u[:g])
	var s [5]uint64
	k.addProduct(s[:], dv[:g], adjugate[:g], 0)
	k.divide(s[:2*g-1], b.u[:g])
	return norm, residue(s[:3])
}

// compose sets a to the reduction of (a.u b.u, a.v + s a.u). overLead is the
// inverse of s's leading coefficient.
func (k *adder) compose(a, b *class, s []uint64, overLead uint64) {
	g := k.genus
	var v, w poly
	copy(v[:], a.v[:g])
	copy(v[g:], s)
	k.addProduct(v[:], s, a.u[:g], 0)

	// u = (v^2 - f)/(a.u b.u), made monic. The quotient of an exact division
	// needs only the top coefficients.
	k.addProduct(w[:], v[:2*g], v[:2*g], 2*g)
	w[2*g], w[2*g+1] = k.sub(w[2*g], k.f[2*g]), k.sub(w[2*g+1], k.one)
	top := w[g : 4*g-1]
	k.quotient(top, a.u[:g])
	u := k.quotient(top, b.u[:g])[:2*g-2]
	scale := k.mul(overLead, overLead)
	for i := range u {
		u[i] = k.mul(u[i], scale)
	}
	k.divide(v[:2*g], u)

	if g == 2 {
		a.u, a.v = residue{u[0], u[1]}, residue{k.sub(0, v[0]), k.sub(0, v[1])}
		return
	}
	// Genus 3 reduces once more: (f - v^2)/u is monic, and v's two signs cancel.
	var r poly
	k.addProduct(r[:], v[:4], v[:4], 4)
	for i := 4; i < 8; i++ {
		r[i] = k.sub(k.f[i], r[i])
	}
	a.u = residue(k.quotient(r[:8], u))
	k.divide(v[:4], a.u[:])
	a.v = residue(v[:3])
}
