// Package engine is the constant-time Jacobian and its subgroup of prime order.
//
// It works on views of words, whose types are in layout.go. Exported methods
// only copy from and to their arguments, so results may alias operands and
// nothing escapes.
package engine

import (
	"sync"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/internal/engine/vm"
)

// core runs the formulas of one curve on one field, with one lane or several.
type core struct {
	*vm.Machine
	layout
	lanes     int
	kernels   kernel.Set // see formulas.go
	scan      kernel.Scan
	runRooter arith.RunRooter // the field, if it is one
}

func newCore(f arith.Field, lanes int, eta formula.Endomorphism, compiled kernel.Set, scan kernel.Scan) *core {
	c := &core{vm.New(f, eta.Curve().Field()), layout{eta.Curve().Genus(), f.Words()}, lanes, compiled, scan, nil}
	c.runRooter, _ = f.(arith.RunRooter)
	for id := range formula.Count {
		if compiled[id] == nil {
			c.kernels[id] = c.interpret(func() *slp.Program { return formula.Build(id, eta) })
		}
	}
	return c
}

// interpret returns a kernel that builds its program on first use.
func (c *core) interpret(build func() *slp.Program) vm.Kernel {
	load := sync.OnceValue(func() vm.Kernel { return c.Load(build()) })
	return func(w *vm.Work, out, a, b []uint64) { load()(w, out, a, b) }
}

func (c *core) allLanes() uint64 { return 1<<c.lanes - 1 }

// failed returns the lanes in which a fast formula has failed on the way to p.
func (c *core) failed(p point) uint64 {
	return (c.IsZero(c.pointZ(p)) | c.IsZero(c.pointW(p))) & c.allLanes()
}

func (c *core) negateClass(w *vm.Work, x Class) {
	mark := w.Mark()
	zero := w.Zeros(c.n)
	for i := range c.genus {
		c.Sub(c.v(x, i), zero, c.v(x, i))
	}
	w.Rewind(mark)
}

func (c *core) negatePoint(w *vm.Work, p point) {
	mark := w.Mark()
	zero := w.Zeros(c.n)
	for i := range c.genus {
		c.Sub(c.pointV(p, i), zero, c.pointV(p, i))
	}
	w.Rewind(mark)
}

func (c *core) entryToPoint(p point, e entry) {
	copy(p.words, e.words[:c.entryWords()])
	c.SetOne(c.pointZ(p))
	c.SetOne(c.pointW(p))
}

// wideCore is a core on a vector field, with the moves between it and single
// elements of singleWords words.
type wideCore struct {
	*core
	vector      arith.Vector
	singleWords int
	laneUse
}

// setLane sets one lane of z to the run of single elements x.
func (c *wideCore) setLane(z []uint64, lane int, x []uint64) {
	for ; len(x) > 0; z, x = z[c.n:], x[c.singleWords:] {
		c.vector.SetLane(z[:c.n], lane, x[:c.singleWords])
	}
}

// lane fills the run of single elements z from one lane of x.
func (c *wideCore) lane(z, x []uint64, lane int) {
	for ; len(z) > 0; z, x = z[c.singleWords:], x[c.n:] {
		c.vector.Lane(z[:c.singleWords], x[:c.n], lane)
	}
}

func (c *wideCore) setClass(z Class, lane int, x Class) { c.setLane(z.words, lane, x.words) }
func (c *wideCore) getClass(z, x Class, lane int)       { c.lane(z.words, x.words, lane) }
func (c *wideCore) setPoint(z point, lane int, x point) { c.setLane(z.words, lane, x.words) }
func (c *wideCore) getPoint(z, x point, lane int)       { c.lane(z.words, x.words, lane) }

func (c *wideCore) setEntry(z entry, lane int, x entry) {
	c.setLane(z.words, lane, x.words[:2*c.genus*c.singleWords])
}

// broadcast returns a new value with the single value x in every lane.
func broadcast[T ~view](c *wideCore, x T) T {
	z := make([]uint64, len(view(x).words)/c.singleWords*c.n)
	for lane := range c.lanes {
		c.setLane(z, lane, view(x).words)
	}
	return T{z}
}
