package engine

import "github.com/etajac/etajac/internal/engine/vm"

// Table holds the odd multiples of [2^(i width)] of a public base, for each
// window i. A multiplication then needs no doubling.
type Table struct {
	plan *plan
	base Class
	// entries has a table for each window, or for each step of a plan that is
	// spread over lanes. It has no words if the base is degenerate.
	entries row[entry]
}

// NewTable returns the table of the public element x.
func (g *Group) NewTable(x Class) *Table { return g.newTable(g.fixed, x) }

func (g *Group) newTable(p *plan, x Class) *Table {
	w := vm.Acquire()
	defer w.Release()
	c := g.c
	t := &Table{plan: p, base: c.newClass()}
	t.base.Set(x)

	entries, bases, points := c.newEntries(p.windows*p.entries()), c.takePoints(w, 1), c.takePoints(w, p.entries())
	base := bases.at(0)
	c.lift(w, base, t.base)
	for i := range p.windows {
		c.fastCombinations(w, points, bases, p.width)
		if c.toEntries(w, p.table(entries, i), points) != 0 {
			return t
		}
		c.addPoints(w, base, points.at(p.entries()-1), base)
	}
	if t.entries = entries; p.spread {
		t.entries = g.wide.spread(p, entries)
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
	c, p := g.c, t.plan
	if m := g.currentMask(w, p); m != nil && t.entries.words != nil {
		acc, product := c.takePoint(w), c.takeClass(w)
		if p.spread {
			g.addWindowsInLanes(w, acc, m, t, k)
		} else {
			c.addWindows(w, acc, m, t, k)
		}
		if c.unmask(w, product, acc, m.single.finish) == 0 {
			g.accumulate(w, sum, product)
			return
		}
		p.discard(m)
	}
	g.addSlowly(w, sum, k, t.base)
}

// addWindows sets acc to the mask plus [k] times t's base.
func (c *core) addWindows(w *vm.Work, acc point, m *mask, t *Table, k Scalar) {
	p := t.plan
	r, digits := c.newReader(w, p, Secret), w.Take(p.windows)
	p.recode(digits, 0, k)
	assign(acc, m.single.start)
	for i := range digits {
		c.addEntry(w, acc, acc, r.read(p.table(t.entries, i), digits[i:]))
	}
}
