//go:build !purego

package p127

import (
	"math/bits"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

func (f *Field) InvSqrt(z, x []uint64) {
	if f.mulx {
		invSqrtMULX((*[2]uint64)(z), (*[2]uint64)(x), nil)
	} else {
		Store(z, invSqrt(Load(x)))
	}
}

// vector is eight elements in radix 2^43, limb by limb. Between operations
// every limb is at most 2^44 - 8.
type vector = [3 * arith.Lanes]uint64

const (
	limbBits = 43
	limbMask = 1<<limbBits - 1
)

// vectorField is arith.Vector and arith.Rooter on AVX-512 IFMA.
type vectorField struct{}

// NewVector returns the eight-lane field, or nil without IFMA.
func NewVector(features cpufeature.Set) arith.Vector {
	if !features.Has(cpufeature.IFMA) {
		return nil
	}
	return &vectorField{}
}

func (*vectorField) Words() int           { return len(vector{}) }
func (*vectorField) Add(z, x, y []uint64) { addIFMA((*vector)(z), (*vector)(x), (*vector)(y)) }
func (*vectorField) Sub(z, x, y []uint64) { subIFMA((*vector)(z), (*vector)(x), (*vector)(y)) }
func (*vectorField) Mul(z, x, y []uint64) { mulIFMA((*vector)(z), (*vector)(x), (*vector)(y)) }
func (*vectorField) Square(z, x []uint64) { squareTimesIFMA((*vector)(z), (*vector)(x), 1) }

func (*vectorField) Select(z, x, y []uint64, cond uint64) {
	selectIFMA((*vector)(z), (*vector)(x), (*vector)(y), cond)
}

func (*vectorField) InvSqrt(z, x []uint64) {
	var powers [len(RootChain) + 1]vector
	powers[0] = vector(x)
	for j, step := range RootChain {
		squareTimesIFMA(&powers[j+1], &powers[j], step.Squarings)
		mulIFMA(&powers[j+1], &powers[j+1], &powers[step.Factor])
	}
	copy(z, powers[len(RootChain)][:])
}

func (*vectorField) SetLane(z []uint64, lane int, x []uint64) {
	e := Load(x)
	z[lane+2*arith.Lanes] = e.hi >> (2*limbBits - 64)
	z[lane+arith.Lanes] = (e.lo>>limbBits | e.hi<<(64-limbBits)) & limbMask
	z[lane] = e.lo & limbMask
}

func element(x []uint64, lane int) Element {
	l0, l1, l2 := x[lane], x[lane+arith.Lanes], x[lane+2*arith.Lanes]
	// The top limb's bits from 41 up have weight 2^127 = 1. The rest of the sum
	// is below 2^127 + 2^88.
	const topBits = 127 - 2*limbBits
	lo, carry := bits.Add64(l0+l2>>topBits, l1<<limbBits, 0)
	return fold(lo, l1>>(64-limbBits)+l2&(1<<topBits-1)<<(2*limbBits-64)+carry)
}

func (*vectorField) Lane(z, x []uint64, lane int) { Store(z, element(x, lane)) }

func (*vectorField) IsZero(x []uint64) (lanes uint64) {
	for lane := range arith.Lanes {
		lanes |= isZero(element(x, lane)) << lane
	}
	return lanes
}

func (*vectorField) Sgn0(x []uint64) (lanes uint64) {
	for lane := range arith.Lanes {
		lanes |= canonical(element(x, lane)).lo & 1 << lane
	}
	return lanes
}

func (f *vectorField) SetInt(z, n []uint64) {
	for lane := range arith.Lanes {
		f.SetLane(z, lane, n)
	}
}

func (*vectorField) Int(n, x []uint64) { Store(n, canonical(element(x, 0))) }

func (*vectorField) Lanes() int { return arith.Lanes }
