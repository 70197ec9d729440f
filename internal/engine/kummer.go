package engine

import (
	"sync"

	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/internal/engine/vm"
)

// surface multiplies on the Kummer surface of a curve whose Jacobian is
// (Z/2)^4 x Z/n. No formula there has an exception that depends on the scalar,
// so it needs no mask.
type surface struct {
	single, wide *surfaceCore // wide is nil without lanes
	lattice      *glv.Lattice
	// publicTable is G's, with windows too wide to scan.
	publicTable func() *Table
}

const publicWidth = 8

// newSurface returns nil if the group has none.
func (g *Group) newSurface(cfg Config, b backend) *surface {
	if cfg.Surface == nil {
		return nil
	}
	s := &surface{lattice: g.variable.lattice}
	s.single = newSurfaceCore(g.c, cfg.Surface, b.singleSurface, s.lattice.Windows(1))
	if g.wide != nil {
		s.wide = newSurfaceCore(g.wide.core, cfg.Surface, b.vectorSurface, s.lattice.Windows(1))
	}
	s.publicTable = sync.OnceValue(func() *Table { return g.newTable(newFixedPlan(g.fixed.lattice, publicWidth), g.generator) })
	return s
}

// multiplyOnSurface sets z = [k]x, for k and x from loadTerm. If b is given it
// adds [b]G, and then k is public too. All four are in w, apart from each other.
func (g *Group) multiplyOnSurface(w *vm.Work, z Class, k Scalar, x Class, b Scalar) {
	c := g.surface.single
	path := c.takePath(w)
	path.set(w, 0, g.surface.lattice, k)
	if c.multiply(w, z, x, &path) != 0 {
		// The masked loop would let a peer bring its heuristic back.
		g.addSlowly(w, &total{class: z}, k, x)
	}
	if b.given() && g.addPublicMultiples(w, g.c, z, only(b)) != 0 {
		g.addFixed(w, &total{z, true}, g.GeneratorTable(), b)
	}
}

// multiplyLanesOnSurface is combineLanes on the surface.
func (g *Group) multiplyLanesOnSurface(w *vm.Work, terms Terms, from, count int, loadB func(i int, b Scalar), store func(i int, z Class)) (pending uint64) {
	defer w.Rewind(w.Mark())
	c := g.surface.wide
	k, x, bs := g.takeScalar(w), g.c.takeClass(w), takeRow[Scalar](w, c.lanes, g.scalarLimbs)
	bases, products, path := c.takeClass(w), c.takeClass(w), c.takePath(w)
	for lane := range c.lanes {
		i := from + min(lane, count-1)
		g.loadTerm(terms, i, k, x)
		g.wide.setClass(bases, lane, x)
		path.set(w, lane, g.surface.lattice, k)
		if loadB != nil {
			loadB(i, bs.at(lane))
		}
	}
	pending = c.multiply(w, products, bases, &path)
	if loadB != nil {
		pending |= g.addPublicMultiples(w, c.core, products, bs)
	}
	for lane := range count {
		if pending>>lane&1 == 0 {
			g.wide.getClass(x, products, lane)
			store(from+lane, x)
		}
	}
	return pending
}

// addPublicMultiples adds [b]G to the public z, with a scalar for each lane of
// c. It returns the lanes in which a fast formula failed. If those are all, z
// is unchanged.
func (g *Group) addPublicMultiples(w *vm.Work, c *core, z Class, bs row[Scalar]) (failed uint64) {
	defer w.Rewind(w.Mark())
	t := g.surface.publicTable()
	if t.entries.words == nil {
		return c.allLanes()
	}
	p := t.plan
	digits, acc, operand := w.Take(c.lanes*p.windows), c.takePoint(w), c.takeSignedEntry(w)
	for lane := range c.lanes {
		p.recode(digits, lane, bs.at(lane))
	}
	c.lift(w, acc, z)
	for window := range p.windows {
		var negate uint64
		for lane := range c.lanes {
			index, minus := splitDigit(digits[lane*p.windows+window], p.digitBits)
			negate |= minus << lane
			if e := t.entries.at(window*p.entries() + int(index)); c == g.c {
				assign(c.entryOf(operand), e)
			} else {
				g.wide.setEntry(c.entryOf(operand), lane, e)
			}
		}
		*c.negatedLanes(operand) = negate
		c.addEntry(w, acc, acc, operand)
	}
	if failed = c.failed(acc); failed != c.allLanes() {
		c.lower(w, z, acc)
	}
	return failed
}
