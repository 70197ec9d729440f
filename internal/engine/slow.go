package engine

import (
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
)

// addSlowly adds [k]x to sum with the complete law alone, in constant time.
func (g *Group) addSlowly(w *vm.Work, sum *total, k Scalar, x Class) {
	defer w.Rewind(w.Mark())
	// These classes are padded to whole cache lines, for the scan.
	c, p, stride := g.c, g.variable, vm.Aligned(g.Words())
	bases, table := takeRow[Class](w, c.genus, stride), takeRow[Class](w, p.entries(), stride)
	bases.at(0).Set(x)
	for i := 1; i < c.genus; i++ {
		g.eta(w, bases.at(i), bases.at(i-1))
	}
	law[Class]{
		func(z, x, y Class) { g.add(w, z, x, y) },
		func(z row[Class], x, y Class) { g.add(w, z.at(0), x, y); g.subtract(w, z.at(1), x, y) },
		func(z, x Class) { g.add(w, z, x, x) },
	}.combinations(w, table, bases, p.width)

	digits, index := w.Take(p.windows), w.Take(1)
	p.recode(digits, 0, k)
	acc, term, negated := clone(w, g.identity), Class{w.Take(stride)}, Class{w.Take(stride)}
	for i := len(digits) - 1; i >= 0; i-- {
		for range p.width {
			g.add(w, acc, acc, acc)
		}
		var negate uint64
		index[0], negate = splitDigit(digits[i], p.digitBits)
		c.scan(term.words, table.words, index)
		negated.Set(term)
		c.negateClass(w, negated)
		limbs.Select(term.words, negated.words, term.words, negate)
		g.add(w, acc, acc, term)
	}
	g.accumulate(w, sum, acc)
}
