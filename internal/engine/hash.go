package engine

import (
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
)

// SeedSize is the length of the digest that Hash maps to the group.
const SeedSize = 64

// fastHashBits is the size of field from which a secret seed may use the fast
// formulas. Its points are random, so each of at most 2^12 steps fails with
// probability a small multiple of 1/q, and any does with less than 2^-65.
const fastHashBits = 82

// Hash sets z to the element that seed maps to, whatever its secrecy.
func (g *Group) Hash(z Class, seed *[SeedSize]byte, secrecy Secrecy) {
	w := vm.Acquire()
	class := g.c.takeClass(w)
	g.hash(w, class, seed, g.cofactor, secrecy)
	z.Set(class)
	w.Release()
}

// multiplier is a public positive integer.
type multiplier struct {
	limbs []uint64
	bits  int
}

func (m multiplier) bit(i int) bool { return limbs.Bits(m.limbs, i, 1) == 1 }

// hash sets z to m times the sum of the first 2g points that seed expands to.
func (j *Jacobian) hash(w *vm.Work, z Class, seed *[SeedSize]byte, m multiplier, secrecy Secrecy) {
	defer w.Rewind(w.Mark())
	a := j.findAbscissas(w, seed, secrecy)
	if (secrecy == Public || j.fieldBits >= fastHashBits) && j.c.sumPointsFast(w, z, a, m) {
		return
	}
	j.sumPoints(w, z, a, m)
}

// sumPointsFast is sumPoints by the fast formulas, and reports whether they held.
func (c *core) sumPointsFast(w *vm.Work, z Class, a abscissas, m multiplier) bool {
	defer w.Rewind(w.Mark())
	sum, acc, half := c.takePoint(w), c.takePoint(w), c.genus*c.n
	c.throughPoints(w, sum, a.xs, a.signs)
	c.throughPoints(w, acc, a.xs[half:], a.signs[half:])
	c.addPoints(w, sum, sum, acc)
	assign(acc, sum)
	for i := m.bits - 2; i >= 0; i-- {
		if c.double(w, acc, acc); m.bit(i) {
			c.addPoints(w, acc, acc, sum)
		}
	}
	return c.lower(w, z, acc) == 0
}

// sumPoints sets z to m times the sum of the points above a, by the complete law.
func (j *Jacobian) sumPoints(w *vm.Work, z Class, a abscissas, m multiplier) {
	defer w.Rewind(w.Mark())
	c := j.c
	sum := c.takeClass(w)
	c.pointAbove(w, sum, a.xs, a.signs)
	for i := 1; i < 2*c.genus; i++ {
		c.pointAbove(w, z, c.element(a.xs, i), c.element(a.signs, i))
		j.add(w, sum, sum, z)
	}
	z.Set(sum)
	for i := m.bits - 2; i >= 0; i-- {
		if j.add(w, z, z, z); m.bit(i) {
			j.add(w, z, z, sum)
		}
	}
}
