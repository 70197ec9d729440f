// Package lanes makes a vector field out of any field, in plain Go, so that the
// code around the lanes is tested on every machine and on tiny curves.
package lanes

import (
	"sync"

	"github.com/etajac/etajac/internal/engine/arith"
)

// Field is an arith.Vector that computes one lane after another.
type Field struct {
	single  arith.Field
	lanes   int
	scratch sync.Pool
}

// operands is single elements.
type operands struct{ z, x, y []uint64 }

// New returns single in that many lanes.
func New(single arith.Field, lanes int) *Field {
	f, n := &Field{single: single, lanes: lanes}, single.Words()
	f.scratch.New = func() any { return &operands{make([]uint64, n), make([]uint64, n), make([]uint64, n)} }
	return f
}

var _ arith.Vector = (*Field)(nil)

func (f *Field) Lanes() int { return f.lanes }
func (f *Field) Words() int { return f.lanes * f.single.Words() }

func (f *Field) SetLane(z []uint64, lane int, x []uint64) {
	for i := range f.single.Words() {
		z[i*f.lanes+lane] = x[i]
	}
}

func (f *Field) Lane(z, x []uint64, lane int) {
	for i := range f.single.Words() {
		z[i] = x[i*f.lanes+lane]
	}
}

// each calls do on each lane of x and y, and stores its result unless z is nil.
func (f *Field) each(z, x, y []uint64, do func(lane int, o *operands)) {
	o := f.scratch.Get().(*operands)
	for lane := range f.lanes {
		f.Lane(o.x, x, lane)
		f.Lane(o.y, y, lane)
		if do(lane, o); z != nil {
			f.SetLane(z, lane, o.z)
		}
	}
	f.scratch.Put(o)
}

func (f *Field) Add(z, x, y []uint64) {
	f.each(z, x, y, func(_ int, o *operands) { f.single.Add(o.z, o.x, o.y) })
}

func (f *Field) Sub(z, x, y []uint64) {
	f.each(z, x, y, func(_ int, o *operands) { f.single.Sub(o.z, o.x, o.y) })
}

func (f *Field) Mul(z, x, y []uint64) {
	f.each(z, x, y, func(_ int, o *operands) { f.single.Mul(o.z, o.x, o.y) })
}

func (f *Field) Square(z, x []uint64) { f.Mul(z, x, x) }

func (f *Field) Select(z, x, y []uint64, cond uint64) {
	f.each(z, x, y, func(lane int, o *operands) { f.single.Select(o.z, o.x, o.y, cond>>lane) })
}

func (f *Field) IsZero(x []uint64) (lanes uint64) {
	f.each(nil, x, x, func(lane int, o *operands) { lanes |= f.single.IsZero(o.x) & 1 << lane })
	return lanes
}

func (f *Field) Sgn0(x []uint64) (lanes uint64) {
	f.each(nil, x, x, func(lane int, o *operands) { lanes |= f.single.Sgn0(o.x) & 1 << lane })
	return lanes
}

func (f *Field) SetInt(z, n []uint64) {
	f.each(z, z, z, func(_ int, o *operands) { f.single.SetInt(o.z, n) })
}

func (f *Field) Int(n, x []uint64) {
	f.each(nil, x, x, func(lane int, o *operands) {
		if lane == 0 {
			f.single.Int(n, o.x)
		}
	})
}

// Scan is a kernel.Scan for f. It indexes the table, so it is not constant-time.
func (f *Field) Scan(dst, table, indexes []uint64) {
	for i := range dst {
		dst[i] = table[int(indexes[i%f.lanes])*len(dst)+i]
	}
}
