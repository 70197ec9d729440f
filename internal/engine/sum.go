package engine

import (
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Sum sets z to the sum of count classes, which load copies.
//
// Its time depends on their number and on which of them, other than the
// identity, have degree below g, and on nothing else.
func (g *Group) Sum(z Class, count int, load func(i int, x Class)) {
	w := vm.Acquire()
	sum := g.c.takeClass(w)
	if !g.sumMasked(w, sum, count, load) {
		x := g.c.takeClass(w)
		sum.Set(g.identity)
		for i := range count {
			load(i, x)
			g.add(w, sum, sum, x)
		}
	}
	z.Set(sum)
	w.Release()
}

// sumMasked is Sum on a masked accumulator, and reports whether the mask held.
func (g *Group) sumMasked(w *vm.Work, z Class, count int, load func(i int, x Class)) bool {
	defer w.Rewind(w.Mark())
	c, m := g.c, g.currentMask(w, g.fixed)
	if m == nil {
		return false
	}
	acc, next := clone(w, m.single.start), c.takePoint(w)
	x, operand := c.takeClass(w), c.takeSignedEntry(w)
	sum := total{class: z}
	for i := range count {
		load(i, x)
		isIdentity := g.isIdentity(x)
		if c.IsZero(c.u(x, c.genus))&^isIdentity&1 == 1 {
			g.accumulate(w, &sum, x)
			continue
		}
		// The identity is added like any other, and the result is dropped.
		c.lift(w, next, x)
		assign(c.entryOf(operand), c.affinePart(next))
		c.addEntry(w, next, acc, operand)
		limbs.Select(acc.words, acc.words, next.words, isIdentity)
	}
	if c.unmask(w, x, acc, m.single.finish) != 0 {
		g.fixed.discard(m)
		return false
	}
	g.accumulate(w, &sum, x)
	return true
}
