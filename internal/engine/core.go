// Package engine is the constant-time Jacobian and its subgroup of prime order.
//
// It works on words: a class is in package formula's layout and a scalar is
// little-endian limbs below the order. Exported methods only copy from and to
// their arguments, so results may alias operands and nothing escapes.
package engine

import (
	"math/big"
	"sync"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/arith/extension"
	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/internal/engine/arith/p129"
	"github.com/etajac/etajac/internal/engine/arith/prime"
	"github.com/etajac/etajac/internal/engine/arith/smallchar"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/vm"
)

// core runs the formulas of one curve on one field, with one lane or several.
type core struct {
	*vm.Machine
	genus, lanes int
	n            int // the words of a field element
	kernels      [formula.Count]func() vm.Kernel
	scan         kernel.Scan
}

func newCore(f arith.Field, lanes int, eta formula.Endomorphism, compiled kernel.Set, scan kernel.Scan) *core {
	c := &core{Machine: vm.New(f, eta.Curve().Field()), genus: eta.Curve().Genus(), lanes: lanes, n: f.Words(), scan: scan}
	for id := range formula.Count {
		if k := compiled[id]; k != nil {
			c.kernels[id] = func() vm.Kernel { return k }
		} else {
			c.kernels[id] = sync.OnceValue(func() vm.Kernel { return c.Load(formula.Build(id, eta)) })
		}
	}
	return c
}

// chooseField returns the fastest representation of k, and its vector form or nil.
func chooseField(k *field.Field, features cpufeature.Set) (arith.Field, arith.Vector) {
	p := k.Characteristic()
	if k.Degree() > 1 {
		if f, ok := smallchar.New(p, k.Modulus(), features); ok {
			return f, nil
		}
		return extension.New(p, k.Modulus()), nil
	}
	isNear := func(power uint, offset int64) bool {
		n := new(big.Int).Lsh(big.NewInt(1), power)
		return n.Add(n, big.NewInt(offset)).Cmp(p) == 0
	}
	switch {
	case isNear(127, -1):
		return p127.New(features), p127.NewVector(features)
	case isNear(128, 573):
		return p129.Field{}, nil
	}
	return prime.New(p), nil
}

func (c *core) run(w *vm.Work, id formula.ID, out, a, b []uint64) { c.kernels[id]()(w, out, a, b) }

// The sizes of the layouts, in words. A fraction is as long as a point.
func (c *core) entryWords() int { return 2 * c.genus * c.n }
func (c *core) classWords() int { return c.entryWords() + c.n }
func (c *core) pointWords() int { return c.entryWords() + 2*c.n }

// at returns field element i of x.
func (c *core) at(x []uint64, i int) []uint64 { return x[i*c.n:][:c.n] }

func (c *core) allLanes() uint64 { return 1<<c.lanes - 1 }

// failed returns the lanes in which a fast formula has failed on the way to p.
func (c *core) failed(p []uint64) uint64 {
	return (c.IsZero(c.at(p, 2*c.genus)) | c.IsZero(c.at(p, 2*c.genus+1))) & c.allLanes()
}

// complete sets the class z to the result of a formula that yields a fraction,
// and returns the lanes in which that failed.
func (c *core) complete(w *vm.Work, id formula.ID, z, a, b []uint64) (failed uint64) {
	mark := w.Mark()
	fraction := w.Take(c.pointWords())
	c.run(w, id, fraction, a, b)
	failed = c.IsZero(c.at(fraction, 2*c.genus+1)) & c.allLanes()
	c.run(w, formula.Normalize, z, fraction, nil)
	w.Rewind(mark)
	return failed
}

// negate negates in place the v that starts at element first of x.
func (c *core) negate(w *vm.Work, x []uint64, first int) {
	mark := w.Mark()
	zero := w.Zeros(c.n)
	for i := range c.genus {
		c.Sub(c.at(x, first+i), zero, c.at(x, first+i))
	}
	w.Rewind(mark)
}

func (c *core) negateClass(w *vm.Work, x []uint64) { c.negate(w, x, c.genus+1) }

// negatePoint negates a point or an entry.
func (c *core) negatePoint(w *vm.Work, x []uint64) { c.negate(w, x, c.genus) }

// wideCore is a core on a vector field, with the moves between it and single
// elements of singleWords words.
type wideCore struct {
	*core
	vector      arith.Vector
	singleWords int
}

// setLane sets one lane of z to the run of single elements x.
func (c *wideCore) setLane(z []uint64, lane int, x []uint64) {
	for i := range len(x) / c.singleWords {
		c.vector.SetLane(c.at(z, i), lane, x[i*c.singleWords:][:c.singleWords])
	}
}

// lane fills the run of single elements z from one lane of x.
func (c *wideCore) lane(z, x []uint64, lane int) {
	for i := range len(z) / c.singleWords {
		c.vector.Lane(z[i*c.singleWords:][:c.singleWords], c.at(x, i), lane)
	}
}

// broadcast returns the run of single elements x in every lane.
func (c *wideCore) broadcast(x []uint64) []uint64 {
	z := make([]uint64, len(x)/c.singleWords*c.n)
	for lane := range c.lanes {
		c.setLane(z, lane, x)
	}
	return z
}
