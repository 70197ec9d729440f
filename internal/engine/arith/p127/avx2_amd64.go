//go:build !purego

package p127

import "math/bits"

const avx2Lanes = 4

// avx2Vector is elements in AVX2Radix, limb by limb.
type avx2Vector = [5 * avx2Lanes]uint64

type avx2Field struct{ byLane }

func (*avx2Field) Words() int { return len(avx2Vector{}) }
func (*avx2Field) Add(z, x, y []uint64) {
	addAVX2((*avx2Vector)(z), (*avx2Vector)(x), (*avx2Vector)(y))
}
func (*avx2Field) Sub(z, x, y []uint64) {
	subAVX2((*avx2Vector)(z), (*avx2Vector)(x), (*avx2Vector)(y))
}
func (*avx2Field) Mul(z, x, y []uint64) {
	mulAVX2((*avx2Vector)(z), (*avx2Vector)(x), (*avx2Vector)(y))
}
func (*avx2Field) Square(z, x []uint64)  { squareAVX2((*avx2Vector)(z), (*avx2Vector)(x), nil) }
func (*avx2Field) InvSqrt(z, x []uint64) { invSqrtAVX2((*avx2Vector)(z), (*avx2Vector)(x), nil) }

func (*avx2Field) Select(z, x, y []uint64, cond uint64) {
	selectAVX2((*avx2Vector)(z), (*avx2Vector)(x), (*avx2Vector)(y), &[1]uint64{cond})
}

func (f *avx2Field) InvSqrtRun(z, x []uint64) {
	type two = [2 * len(avx2Vector{})]uint64
	type three = [3 * len(avx2Vector{})]uint64
	inThrees(z, x, f.Words(), f.InvSqrt,
		func(z, x []uint64) { twoInvSqrtsAVX2((*two)(z), (*two)(x), nil) },
		func(z, x []uint64) { threeInvSqrtsAVX2((*three)(z), (*three)(x), nil) })
}

func setAVX2Lane(z []uint64, lane int, x Element) {
	z[lane+4*avx2Lanes] = x.hi >> (102 - 64)
	z[lane+3*avx2Lanes] = x.hi >> (77 - 64) & (1<<25 - 1)
	z[lane+2*avx2Lanes] = (x.lo>>51 | x.hi<<(64-51)) & (1<<26 - 1)
	z[lane+avx2Lanes] = x.lo >> 26 & (1<<25 - 1)
	z[lane] = x.lo & (1<<26 - 1)
}

func avx2Lane(x []uint64, lane int) Element {
	l4, l3, l2 := x[lane+4*avx2Lanes], x[lane+3*avx2Lanes], x[lane+2*avx2Lanes]
	// The top limb's bits from 25 up have weight 2^127 = 1. The rest of the sum
	// is below 2^127 + 2^105.
	lo, carry := bits.Add64(x[lane]+x[lane+avx2Lanes]<<26+l4>>25, l2<<51, 0)
	return fold(lo, l2>>(64-51)+l3<<(77-64)+l4&(1<<25-1)<<(102-64)+carry)
}
