package engine

import (
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
)

// addSlowly adds [k]x to sum with the complete law alone, in constant time.
func (g *Group) addSlowly(w *vm.Work, sum *total, k, x []uint64) {
	defer w.Rewind(w.Mark())
	c, p, size := g.c, g.variable, g.Words()
	stride := vm.Aligned(size)
	bases, table := w.Take(c.genus*stride), w.Take(p.entries()*stride)
	copy(bases, x)
	for i := stride; i < len(bases); i += stride {
		g.eta(w, bases[i:], bases[i-stride:])
	}
	law{
		stride,
		func(z, x, y []uint64) { g.add(w, z, x, y) },
		func(z, x, y []uint64) { g.add(w, z, x, y); g.subtract(w, z[stride:], x, y) },
		func(z, x []uint64) { g.add(w, z, x, x) },
	}.combinations(w, table, bases, p.width)

	digits, index := w.Take(p.windows), w.Take(1)
	p.lattice.Recode(digits, k, p.width)
	acc, entry, negated := w.Copy(g.identity), w.Take(stride), w.Take(stride)
	for i := len(digits) - 1; i >= 0; i-- {
		for range p.width {
			g.add(w, acc, acc, acc)
		}
		var negate uint64
		index[0], negate = splitDigit(digits[i], p.digitBits())
		c.scan(entry, table, index)
		copy(negated, entry)
		c.negateClass(w, negated)
		limbs.Select(entry, negated, entry, negate)
		g.add(w, acc, acc, entry)
	}
	g.accumulate(w, sum, acc)
}
