package engine

import (
	"crypto/rand"
	"sync/atomic"

	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// plan is the shape of a multiplication loop, and owns that loop's mask.
type plan struct {
	lattice                   *glv.Lattice
	width, windows, doublings int
	mask                      atomic.Pointer[mask]
}

func newVariablePlan(lattice *glv.Lattice, width int) *plan {
	windows := lattice.Windows(width)
	return &plan{lattice: lattice, width: width, windows: windows, doublings: (windows - 1) * width}
}

func (p *plan) digitBits() int { return p.lattice.Dimension() * p.width }

func (p *plan) entries() int { return 1 << (p.digitBits() - 1) }

// mask is a secret random class R at which an accumulator starts. Every value
// of the accumulator is then unknown to an attacker, who cannot make a fast
// formula fail.
type mask struct {
	single, wide maskEnds
}

// maskEnds holds the point R and the entry -[2^doublings]R.
type maskEnds struct{ start, finish []uint64 }

// currentMask returns p's mask, drawn on first use. It returns nil if the draw
// was degenerate, which is likely only over a tiny field.
func (g *Group) currentMask(w *vm.Work, p *plan) *mask {
	if m := p.mask.Load(); m != nil {
		return m
	}
	defer w.Rewind(w.Mark())
	var seed [SeedSize]byte
	rand.Read(seed[:])
	r := w.Take(g.Words())
	g.hash(w, r, &seed)
	m := g.newMask(w, p, r)
	p.mask.Store(m)
	return m
}

func (g *Group) newMask(w *vm.Work, p *plan, r []uint64) *mask {
	c := g.c
	ends := maskEnds{make([]uint64, c.pointWords()), make([]uint64, c.entryWords())}
	c.run(w, formula.Lift, ends.start, r, nil)
	last := w.Copy(ends.start)
	for range p.doublings {
		c.run(w, formula.Double, last, last, nil)
	}
	c.negatePoint(w, last)
	if c.toEntries(w, ends.finish, last) != 0 {
		return nil
	}
	m := &mask{single: ends}
	if g.wide != nil {
		// Lanes are never added together, so they can share R.
		m.wide = maskEnds{g.wide.broadcast(ends.start), g.wide.broadcast(ends.finish)}
	}
	return m
}

// discard has the next multiplication draw a new mask, after one that failed.
func (p *plan) discard(m *mask) { p.mask.CompareAndSwap(m, nil) }
