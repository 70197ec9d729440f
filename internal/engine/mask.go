package engine

import (
	"crypto/rand"

	"github.com/etajac/etajac/internal/engine/vm"
)

// mask is a secret random class R at which an accumulator starts. Every value
// of the accumulator is then unknown to an attacker, who cannot make a fast
// formula fail.
type mask struct {
	single, wide maskEnds
}

// maskEnds holds the point R and the entry -[2^doublings]R.
type maskEnds struct {
	start  point
	finish entry
}

// currentMask returns p's mask, drawn on first use. It returns nil if the draw
// was degenerate, which is likely only over a tiny field.
func (g *Group) currentMask(w *vm.Work, p *plan) *mask {
	if m := p.mask.Load(); m != nil {
		return m
	}
	defer w.Rewind(w.Mark())
	var m *mask
	if p.spread {
		m = g.newSpreadMask(w, p, g.randomClasses(w, g.wide.lanes))
	} else {
		m = g.newMask(w, p, g.randomClasses(w, 1).at(0))
	}
	p.mask.Store(m)
	return m
}

// randomClasses returns secret classes of the whole Jacobian, in w.
func (g *Group) randomClasses(w *vm.Work, count int) row[Class] {
	classes := takeRow[Class](w, count, g.Words())
	for i := range count {
		var seed [SeedSize]byte
		rand.Read(seed[:])
		g.hash(w, classes.at(i), &seed, multiplier{[]uint64{1}, 1}, Secret)
	}
	return classes
}

func (g *Group) newMask(w *vm.Work, p *plan, r Class) *mask {
	c := g.c
	ends := maskEnds{point{make([]uint64, c.pointWords())}, entry{make([]uint64, c.entryWords())}}
	c.lift(w, ends.start, r)
	last := clone(w, ends.start)
	for range p.doublings {
		c.double(w, last, last)
	}
	c.negatePoint(w, last)
	if c.toEntries(w, only(ends.finish), only(last)) != 0 {
		return nil
	}
	m := &mask{single: ends}
	if g.wide != nil {
		// The lanes of a batch are never added together, so they can share R.
		m.wide = maskEnds{broadcast(g.wide, ends.start), broadcast(g.wide, ends.finish)}
	}
	return m
}

// discard has the next multiplication draw a new mask, after one that failed.
func (p *plan) discard(m *mask) { p.mask.CompareAndSwap(m, nil) }
