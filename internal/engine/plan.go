package engine

import (
	"sync/atomic"

	"github.com/etajac/etajac/glv"
)

// plan is the shape of a multiplication loop, and owns that loop's mask.
type plan struct {
	lattice                   *glv.Lattice
	width, windows, doublings int
	digitBits                 int  // of a digit: width for each short scalar
	spread                    bool // over lanes; see spread.go
	mask                      atomic.Pointer[mask]
}

func newFixedPlan(lattice *glv.Lattice, width int) *plan {
	return &plan{lattice: lattice, width: width, windows: lattice.Windows(width), digitBits: lattice.Dimension() * width}
}

func newVariablePlan(lattice *glv.Lattice, width int) *plan {
	p := newFixedPlan(lattice, width)
	p.doublings = (p.windows - 1) * width
	return p
}

func (p *plan) entries() int { return 1 << (p.digitBits - 1) }

// table returns table i of several that follow each other.
func (p *plan) table(tables row[entry], i int) row[entry] {
	return tables.part(i*p.entries(), p.entries())
}

// recode writes the digits of k, as number i of several scalars.
func (p *plan) recode(digits []uint64, i int, k Scalar) {
	p.lattice.Recode(digits[i*p.windows:][:p.windows], k.words, p.width)
}
