package engine

import (
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Terms lists products of a scalar and an element.
type Terms struct {
	Count int
	// Load copies term i into k and x.
	Load func(i int, k Scalar, x Class)
}

// termsPerWalk bounds the tables that share one run of doublings.
const termsPerWalk = 32

// ScalarMult sets z = [k]x.
func (g *Group) ScalarMult(z Class, k Scalar, x Class) {
	g.Combine(z, Terms{1, func(_ int, kk Scalar, xx Class) { kk.Set(k); xx.Set(x) }}, Scalar{}, Secret)
}

// Combine sets z to the sum of the terms, plus [b]G if b is given. Then all
// scalars are public.
//
// With Secret scalars, its time depends on the number of terms and on which
// bases other than the identity have a degenerate table, and on nothing else.
func (g *Group) Combine(z Class, terms Terms, b Scalar, secrecy Secrecy) {
	w := vm.Acquire()
	sum := g.c.takeClass(w)
	g.combineFastest(w, sum, terms, clone(w, b), secrecy)
	z.Set(sum)
	w.Release()
}

func (g *Group) combineFastest(w *vm.Work, z Class, terms Terms, b Scalar, secrecy Secrecy) {
	if g.surface == nil || terms.Count != 1 {
		g.combine(w, g.variable, z, terms, b, secrecy)
		return
	}
	mark := w.Mark()
	k, x := g.takeScalar(w), g.c.takeClass(w)
	g.loadTerm(terms, 0, k, x)
	g.multiplyOnSurface(w, z, k, x, b)
	w.Rewind(mark)
}

// total is a sum of classes that skips adding the first to the identity.
type total struct {
	class   Class
	started bool
}

func (g *Group) accumulate(w *vm.Work, t *total, x Class) {
	if t.started {
		g.add(w, t.class, t.class, x)
	} else {
		t.class.Set(x)
		t.started = true
	}
}

func (g *Group) combine(w *vm.Work, p *plan, z Class, terms Terms, b Scalar, secrecy Secrecy) {
	z.Set(g.identity)
	sum := total{class: z}
	for from := 0; from < terms.Count; from += termsPerWalk {
		if g.addWalk(w, p, &sum, terms, from, min(from+termsPerWalk, terms.Count), b, secrecy) {
			b = Scalar{}
		}
	}
	if b.given() {
		g.addFixed(w, &sum, g.GeneratorTable(), b)
	}
}

// loadTerm loads term i, with [0]G in place of a multiple of the identity.
func (g *Group) loadTerm(terms Terms, i int, k Scalar, x Class) {
	terms.Load(i, k, x)
	isIdentity := g.isIdentity(x)
	limbs.Select(x.words, g.generator.words, x.words, isIdentity)
	for i := range k.words {
		k.words[i] &= isIdentity - 1
	}
}

// addWalk adds a range of terms to sum, by Straus's method on one masked
// accumulator. It reports whether it could add [b]G on the way.
func (g *Group) addWalk(w *vm.Work, p *plan, sum *total, terms Terms, from, to int, b Scalar, secrecy Secrecy) (addedB bool) {
	defer w.Rewind(w.Mark())
	c := g.c
	tables, digits := c.takeEntries(w, (to-from)*p.entries()), w.Take((to-from)*p.windows)
	walked := w.Take(to - from)[:0]
	k, x := g.takeScalar(w), g.c.takeClass(w)
	for i := from; i < to; i++ {
		g.loadTerm(terms, i, k, x)
		if c.buildTable(w, p, p.table(tables, len(walked)), x) != 0 {
			g.addSlowly(w, sum, k, x)
			continue
		}
		p.recode(digits, len(walked), k)
		walked = append(walked, uint64(i))
	}
	if len(walked) == 0 {
		return false
	}

	if m := g.currentMask(w, p); m != nil {
		var extra rider
		if b.given() {
			extra = g.newRider(w, c)
			extra.recode(0, b)
		}
		acc := clone(w, m.single.start)
		c.walk(w, p, acc, tables, digits[:len(walked)*p.windows], secrecy, &extra)
		if c.unmask(w, x, acc, m.single.finish) == 0 {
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
func (c *core) walk(w *vm.Work, p *plan, acc point, tables row[entry], digits []uint64, secrecy Secrecy, extra *rider) {
	mark := w.Mark()
	r := c.newReader(w, p, secrecy)
	for window := p.windows - 1; ; window-- {
		for at, term := window, 0; at < len(digits); at, term = at+c.lanes*p.windows, term+1 {
			// The first addition of a window does the last doubling before it.
			if e := r.read(p.table(tables, term), digits[at:]); term == 0 && window < p.windows-1 {
				c.doubleAddEntry(w, acc, acc, e)
			} else {
				c.addEntry(w, acc, acc, e)
			}
		}
		if extra.isDue(window * p.width) {
			c.addEntry(w, acc, acc, extra.next())
		}
		if window == 0 {
			break
		}
		for range p.width - 1 {
			c.double(w, acc, acc)
		}
	}
	w.Rewind(mark)
}
