//go:build !purego

package p127

import "math/bits"

const ifmaLanes = 8

// ifmaVector is elements in IFMARadix, limb by limb.
type ifmaVector = [3 * ifmaLanes]uint64

type ifmaField struct{ byLane }

func (*ifmaField) Words() int { return len(ifmaVector{}) }
func (*ifmaField) Add(z, x, y []uint64) {
	addIFMA((*ifmaVector)(z), (*ifmaVector)(x), (*ifmaVector)(y))
}
func (*ifmaField) Sub(z, x, y []uint64) {
	subIFMA((*ifmaVector)(z), (*ifmaVector)(x), (*ifmaVector)(y))
}
func (*ifmaField) Mul(z, x, y []uint64) {
	mulIFMA((*ifmaVector)(z), (*ifmaVector)(x), (*ifmaVector)(y))
}
func (*ifmaField) Square(z, x []uint64)  { squareIFMA((*ifmaVector)(z), (*ifmaVector)(x), nil) }
func (*ifmaField) InvSqrt(z, x []uint64) { invSqrtIFMA((*ifmaVector)(z), (*ifmaVector)(x), nil) }

func (*ifmaField) Select(z, x, y []uint64, cond uint64) {
	selectIFMA((*ifmaVector)(z), (*ifmaVector)(x), (*ifmaVector)(y), &[1]uint64{cond})
}

func (f *ifmaField) InvSqrtRun(z, x []uint64) {
	type two = [2 * len(ifmaVector{})]uint64
	type three = [3 * len(ifmaVector{})]uint64
	inThrees(z, x, f.Words(), f.InvSqrt,
		func(z, x []uint64) { twoInvSqrtsIFMA((*two)(z), (*two)(x), nil) },
		func(z, x []uint64) { threeInvSqrtsIFMA((*three)(z), (*three)(x), nil) })
}

func setIFMALane(z []uint64, lane int, x Element) {
	const mask = 1<<43 - 1
	z[lane+2*ifmaLanes] = x.hi >> (86 - 64)
	z[lane+ifmaLanes] = (x.lo>>43 | x.hi<<(64-43)) & mask
	z[lane] = x.lo & mask
}

func ifmaLane(x []uint64, lane int) Element {
	l0, l1, l2 := x[lane], x[lane+ifmaLanes], x[lane+2*ifmaLanes]
	// The top limb's bits from 41 up have weight 2^127 = 1. The rest of the sum
	// is below 2^127 + 2^88.
	lo, carry := bits.Add64(l0+l2>>41, l1<<43, 0)
	return fold(lo, l1>>(64-43)+l2&(1<<41-1)<<(86-64)+carry)
}
