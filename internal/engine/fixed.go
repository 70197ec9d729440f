package engine

import "github.com/etajac/etajac/internal/engine/vm"

// Table holds the odd multiples of [2^(i fixedWidth)] of a public base, for
// each window i. A multiplication then needs no doubling.
type Table struct {
	base    Class
	entries row[entry] // without words if the base is degenerate
}

// NewTable returns the table of the public element x.
func (g *Group) NewTable(x Class) *Table {
	w := vm.Acquire()
	defer w.Release()
	c, p := g.c, g.fixed
	t := &Table{base: c.newClass(), entries: c.newEntries(p.windows * p.entries())}
	t.base.Set(x)

	bases, points := c.takePoints(w, 1), c.takePoints(w, p.entries())
	base := bases.at(0)
	c.lift(w, base, t.base)
	for i := range p.windows {
		c.fastCombinations(w, points, bases, p.width)
		if c.toEntries(w, p.table(t.entries, i), points) != 0 {
			t.entries.words = nil
			break
		}
		c.addPoints(w, base, points.at(p.entries()-1), base)
	}
	return t
}

// TableMult sets z to [k] times t's base.
func (g *Group) TableMult(z Class, k Scalar, t *Table) {
	w := vm.Acquire()
	sum := total{class: g.c.takeClass(w)}
	g.addFixed(w, &sum, t, clone(w, k))
	z.Set(sum.class)
	w.Release()
}

// addFixed adds [k] times t's base to sum.
func (g *Group) addFixed(w *vm.Work, sum *total, t *Table, k Scalar) {
	defer w.Rewind(w.Mark())
	c, p := g.c, g.fixed
	if m := g.currentMask(w, p); m != nil && t.entries.words != nil {
		r := c.newReader(w, p, Secret)
		acc, digits, product := clone(w, m.single.start), w.Take(p.windows), c.takeClass(w)
		p.recode(digits, 0, k)
		for i := range digits {
			c.addEntry(w, acc, acc, r.read(p.table(t.entries, i), digits[i:]))
		}
		if c.unmask(w, product, acc, m.single.finish) == 0 {
			g.accumulate(w, sum, product)
			return
		}
		p.discard(m)
	}
	g.addSlowly(w, sum, k, t.base)
}
