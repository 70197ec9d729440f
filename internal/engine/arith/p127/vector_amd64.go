//go:build !purego

package p127

import (
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

// NewVector returns the widest vector field that features allow, or nil. It is
// an arith.Rooter and an arith.RunRooter too.
func NewVector(features cpufeature.Set) arith.Vector {
	switch {
	case features.Has(cpufeature.IFMA):
		return &ifmaField{byLane{ifmaLanes, ifmaLane, setIFMALane}}
	case features.Has(cpufeature.AVX2):
		return &avx2Field{byLane{avx2Lanes, avx2Lane, setAVX2Lane}}
	}
	return nil
}

// byLane is the part of arith.Vector that works on one lane at a time.
type byLane struct {
	lanes int
	get   func(x []uint64, lane int) Element
	set   func(z []uint64, lane int, x Element)
}

func (f *byLane) Lanes() int                               { return f.lanes }
func (f *byLane) SetLane(z []uint64, lane int, x []uint64) { f.set(z, lane, Load(x)) }
func (f *byLane) Lane(z, x []uint64, lane int)             { Store(z, f.get(x, lane)) }
func (f *byLane) Int(n, x []uint64)                        { Store(n, canonical(f.get(x, 0))) }

func (f *byLane) IsZero(x []uint64) (lanes uint64) {
	for lane := range f.lanes {
		lanes |= isZero(f.get(x, lane)) << lane
	}
	return lanes
}

func (f *byLane) Sgn0(x []uint64) (lanes uint64) {
	for lane := range f.lanes {
		lanes |= canonical(f.get(x, lane)).lo & 1 << lane
	}
	return lanes
}

func (f *byLane) SetInt(z, n []uint64) {
	for lane := range f.lanes {
		f.SetLane(z, lane, n)
	}
}
