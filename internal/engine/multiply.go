package engine

import (
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Terms lists products of a scalar and an element.
type Terms struct {
	Count int
	// Load copies term i into k and x.
	Load func(i int, k, x []uint64)
}

// termsPerWalk bounds the tables that share one run of doublings.
const termsPerWalk = 32

// ScalarMult sets z = [k]x.
func (g *Group) ScalarMult(z, k, x []uint64) {
	g.Combine(z, Terms{1, func(_ int, kk, xx []uint64) { copy(kk, k); copy(xx, x) }}, nil, Secret)
}

// Combine sets z to the sum of the terms, plus [b]G if b is not nil. b is
// always public.
//
// With Secret scalars, its time depends on the number of terms and on which
// bases other than the identity have a degenerate table, and on nothing else.
func (g *Group) Combine(z []uint64, terms Terms, b []uint64, secrecy Secrecy) {
	w := vm.Acquire()
	sum := w.Take(g.Words())
	g.combine(w, g.variable, sum, terms, w.Copy(b), secrecy)
	copy(z, sum)
	w.Release()
}

// total is a sum of classes that skips adding the first to the identity.
type total struct {
	class   []uint64
	started bool
}

func (g *Group) accumulate(w *vm.Work, t *total, x []uint64) {
	if t.started {
		g.add(w, t.class, t.class, x)
	} else {
		copy(t.class, x)
		t.started = true
	}
}

func (g *Group) combine(w *vm.Work, p *plan, z []uint64, terms Terms, b []uint64, secrecy Secrecy) {
	copy(z, g.identity)
	sum := total{class: z}
	for from := 0; from < terms.Count; from += termsPerWalk {
		if g.addWalk(w, p, &sum, terms, from, min(from+termsPerWalk, terms.Count), b, secrecy) {
			b = nil
		}
	}
	if len(b) > 0 {
		g.addFixed(w, &sum, g.GeneratorTable(), b)
	}
}

// loadTerm loads term i, with [0]G in place of a multiple of the identity.
func (g *Group) loadTerm(terms Terms, i int, k, x []uint64) {
	terms.Load(i, k, x)
	isIdentity := g.isIdentity(x)
	limbs.Select(x, g.generator, x, isIdentity)
	for i := range k {
		k[i] &= isIdentity - 1
	}
}

// addWalk adds a range of terms to sum, by Straus's method on one masked
// accumulator. It reports whether it could add [b]G on the way.
func (g *Group) addWalk(w *vm.Work, p *plan, sum *total, terms Terms, from, to int, b []uint64, secrecy Secrecy) (addedB bool) {
	defer w.Rewind(w.Mark())
	c, tableWords := g.c, p.entries()*g.c.stride()
	tables, digits := w.Take((to-from)*tableWords), w.Take((to-from)*p.windows)
	walked := w.Take(to - from)[:0]
	k, x := w.Take(g.scalarLimbs), w.Take(g.Words())
	for i := from; i < to; i++ {
		g.loadTerm(terms, i, k, x)
		if c.buildTable(w, p, tables[len(walked)*tableWords:], x) != 0 {
			g.addSlowly(w, sum, k, x)
			continue
		}
		p.lattice.Recode(digits[len(walked)*p.windows:][:p.windows], k, p.width)
		walked = append(walked, uint64(i))
	}
	if len(walked) == 0 {
		return false
	}

	if m := g.currentMask(w, p); m != nil {
		var extra rider
		if len(b) > 0 {
			extra = g.newRider(w, c)
			extra.recode(0, b)
		}
		acc := w.Copy(m.single.start)
		c.walk(w, p, acc, tables, digits[:len(walked)*p.windows], secrecy, &extra)
		if c.complete(w, formula.Unmask, x, acc, m.single.finish) == 0 {
			g.accumulate(w, sum, x)
			return extra.joint != nil
		}
		p.discard(m)
	}
	for _, i := range walked {
		g.loadTerm(terms, int(i), k, x)
		g.addSlowly(w, sum, k, x)
	}
	return false
}

// walk runs p's loop on acc. digits holds the windows of each lane of each term.
func (c *core) walk(w *vm.Work, p *plan, acc, tables, digits []uint64, secrecy Secrecy, extra *rider) {
	mark := w.Mark()
	double, addEntry, doubleAddEntry := c.kernels[formula.Double](), c.kernels[formula.AddEntry](), c.kernels[formula.DoubleAddEntry]()
	r := c.newReader(w, p, secrecy)
	tableWords := p.entries() * c.stride()
	add := addEntry
	for window := p.windows - 1; ; window-- {
		for at, table := window, 0; at < len(digits); at, table = at+c.lanes*p.windows, table+tableWords {
			add(w, acc, acc, r.read(tables[table:][:tableWords], digits[at:]))
			add = addEntry
		}
		if extra.isDue(window * p.width) {
			addEntry(w, acc, acc, extra.next())
		}
		if window == 0 {
			break
		}
		for range p.width - 1 {
			double(w, acc, acc, nil)
		}
		add = doubleAddEntry
	}
	w.Rewind(mark)
}
