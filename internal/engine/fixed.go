package engine

import (
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Table holds the odd multiples of [2^(i fixedWidth)] of a public base, for
// each window i. A multiplication then needs no doubling.
type Table struct {
	base    []uint64
	entries []uint64 // nil if the base is degenerate
}

// NewTable returns the table of the public element x.
func (g *Group) NewTable(x []uint64) *Table {
	w := vm.Acquire()
	defer w.Release()
	c, p := g.c, g.fixed
	size := p.entries() * c.stride()
	t := &Table{base: make([]uint64, len(x)), entries: make([]uint64, p.windows*size)}
	copy(t.base, x)

	base, points := w.Take(c.pointWords()), w.Take(p.entries()*c.pointWords())
	c.run(w, formula.Lift, base, t.base, nil)
	for i := range p.windows {
		c.fastCombinations(w, points, base, p.width)
		if c.toEntries(w, t.entries[i*size:], points) != 0 {
			t.entries = nil
			break
		}
		c.run(w, formula.Add, base, c.point(points, p.entries()-1), base)
	}
	return t
}

// TableMult sets z to [k] times t's base.
func (g *Group) TableMult(z, k []uint64, t *Table) {
	w := vm.Acquire()
	sum := total{class: w.Take(g.Words())}
	g.addFixed(w, &sum, t, w.Copy(k))
	copy(z, sum.class)
	w.Release()
}

// addFixed adds [k] times t's base to sum.
func (g *Group) addFixed(w *vm.Work, sum *total, t *Table, k []uint64) {
	defer w.Rewind(w.Mark())
	c, p := g.c, g.fixed
	if m := g.currentMask(w, p); m != nil && t.entries != nil {
		addEntry, r := c.kernels[formula.AddEntry](), c.newReader(w, p, Secret)
		acc, digits, size := w.Copy(m.single.start), w.Take(p.windows), p.entries()*c.stride()
		p.lattice.Recode(digits, k, p.width)
		for i := range digits {
			addEntry(w, acc, acc, r.read(t.entries[i*size:][:size], digits[i:]))
		}
		if c.complete(w, formula.Unmask, acc, acc, m.single.finish) == 0 {
			g.accumulate(w, sum, acc[:g.Words()])
			return
		}
		p.discard(m)
	}
	g.addSlowly(w, sum, k, t.base)
}
