package engine

import (
	"crypto/rand"
	"sync/atomic"

	"github.com/etajac/etajac/glv"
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

// table returns table i of several that follow each other.
func (p *plan) table(tables row[entry], i int) row[entry] {
	return tables.part(i*p.entries(), p.entries())
}

// recode writes the digits of k, as number i of several scalars.
func (p *plan) recode(digits []uint64, i int, k Scalar) {
	p.lattice.Recode(digits[i*p.windows:][:p.windows], k.words, p.width)
}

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
	var seed [SeedSize]byte
	rand.Read(seed[:])
	r := g.c.takeClass(w)
	g.hash(w, r, &seed)
	m := g.newMask(w, p, r)
	p.mask.Store(m)
	return m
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
		// Lanes are never added together, so they can share R.
		m.wide = maskEnds{broadcast(g.wide, ends.start), broadcast(g.wide, ends.finish)}
	}
	return m
}

// discard has the next multiplication draw a new mask, after one that failed.
func (p *plan) discard(m *mask) { p.mask.CompareAndSwap(m, nil) }
