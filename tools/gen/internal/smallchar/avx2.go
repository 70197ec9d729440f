package smallchar

import (
	"slices"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The method is that of the VNNI path, with VPMADDUBSW and VPADDW for the dot
// product. An accumulator holds 8 coefficients, each as the sum of two 16-bit
// lanes. There are too few registers for all of c, so the high half comes
// first and waits on the stack, reduced to bytes.
const (
	avx2Lanes     = 8
	avx2Registers = 16
)

type avx2 struct {
	path
	operand map[string]Mem
	c       []reg.VecVirtual // nil until something is added
}

func writeAVX2(a path) {
	a.out.line("\ntype %s struct{ portable }", a.typeName())
	writeBytewise(a, 32)
	v := &avx2{path: a, operand: a.begin("Mul", "z", "x", "y")}
	v.mul()
	a.out.line("\nfunc (f *%s) Square(z, x []uint64) { f.Mul(z, x, x) }", a.typeName())
}

func (v *avx2) mul() {
	// Neither VPMADDUBSW nor a sum saturates or wraps.
	require(v.foldedBound() < 1<<15, v.field, "sums that fit a signed word")
	v.c = make([]reg.VecVirtual, ceilDiv(2*v.n-1, avx2Lanes))
	firstHigh, lows := v.n/avx2Lanes, ceilDiv(v.n, avx2Lanes)

	asm.Comment("The high half.")
	v.multiply(firstHigh, len(v.c), len(v.c)-firstHigh)
	high := asm.AllocLocal(32 * ceilDiv(len(v.c)-firstHigh, 4))
	v.store(high, v.c[firstHigh:], 2*v.n-1-avx2Lanes*firstHigh, v.productBound())

	asm.Comment("The low half.")
	v.multiply(0, firstHigh, lows)

	asm.Comment("Fold.")
	for r := range lows {
		lanes := v.foldTerms(avx2Lanes*r, avx2Lanes)
		for lowestSource(lanes) != none {
			sources, weights := takeLayer(lanes, lowestSource(lanes)&^7+16)
			for i := range sources {
				if sources[i] != none {
					sources[i] -= avx2Lanes * firstHigh
				}
			}
			window := gatherAVX2(sources, high)
			asm.VPMADDUBSW(constant(weights), window, window)
			v.accumulate(r, window)
		}
	}

	asm.Commentf("Reduce sums of at most %d.", v.foldedBound())
	v.store(v.operand["z"], v.c[:lows], v.n, v.foldedBound())
	end()
}

func (v *avx2) accumulate(r int, product reg.VecVirtual) {
	if v.c[r] == nil {
		v.c[r] = product
	} else {
		asm.VPADDW(product, v.c[r], v.c[r])
	}
}

// multiply computes the accumulators in [from, to), while live registers are
// taken. It keeps as many windows in the others as fit. A window meets every
// second group, so windows eight bytes apart share their broadcasts.
func (v *avx2) multiply(from, to, live int) {
	groups := ceilDiv(v.n, 4)
	uses := func(g, offset int) bool {
		first := offset + 4*g
		return first%avx2Lanes == 0 && from*avx2Lanes <= first && first < to*avx2Lanes && v.meets(g, first, avx2Lanes)
	}
	for parity := range 2 {
		var offsets []int
		for offset := -4 * parity; offset < v.n+3; offset += avx2Lanes {
			for g := range groups {
				if uses(g, offset) && !slices.Contains(offsets, offset) {
					offsets = append(offsets, offset)
				}
			}
		}
		for batch := range slices.Chunk(offsets, avx2Registers-live-2) {
			windows := map[int]reg.VecVirtual{}
			for g := parity; g < groups; g += 2 {
				var group reg.VecVirtual
				for _, offset := range batch {
					if !uses(g, offset) {
						continue
					}
					if windows[offset] == nil {
						windows[offset] = gatherAVX2(v.window(offset, avx2Lanes), v.operand["y"])
					}
					if group == nil {
						group = asm.YMM()
						asm.VPBROADCASTD(v.operand["x"].Offset(4*g), group)
					}
					product := asm.YMM()
					asm.VPMADDUBSW(group, windows[offset], product)
					v.accumulate((offset+4*g)/avx2Lanes, product)
				}
			}
		}
	}
}

// gatherAVX2 returns the bytes at indices, which lie in two adjacent words of
// memory. No load spans two 32-byte stores, which could not be forwarded.
func gatherAVX2(indices []int, from Mem) reg.VecVirtual {
	start := slices.Max(indices) &^ 7
	spansTwo := slices.ContainsFunc(indices, func(j int) bool { return j != none && j < start })
	if spansTwo || start%16 != 0 {
		start -= 8
	}
	out := asm.YMM()
	if start%32 == 24 {
		upper := asm.YMM()
		asm.VPBROADCASTQ(from.Offset(start), out)
		asm.VPBROADCASTQ(from.Offset(start+8), upper)
		asm.VPBLENDD(U8(0b11001100), upper, out, out)
	} else {
		asm.VBROADCASTI128(from.Offset(start), out)
	}
	shuffle := slices.Clone(indices)
	for i, j := range shuffle {
		if j != none { // none is byte 255, which selects 0
			shuffle[i] -= start
		}
	}
	asm.VPSHUFB(constant(shuffle), out, out)
	return out
}

// store writes the first count coefficients of c as reduced bytes, and zeros
// up to a multiple of 32.
func (v *avx2) store(to Mem, c []reg.VecVirtual, count, bound int) {
	var words []reg.VecVirtual
	for pair := range slices.Chunk(c, 2) {
		// VPHADDW leaves runs of four in this order. A factor of 0 in place of
		// p clears a lane.
		var factors []int
		for _, run := range []int{0, 8, 4, 12} {
			for lane := range 4 {
				factor := 0
				if 16*len(words)+run+lane < count {
					factor = v.p
				}
				factors = append(factors, factor, 0)
			}
		}
		w := asm.YMM()
		asm.VPHADDW(pair[len(pair)-1], pair[0], w)
		asm.VPMULLW(constant(repeatWord(v.reciprocal(bound), 16)), w, w)
		asm.VPMULHUW(constant(factors), w, w)
		words = append(words, w)
	}
	if len(words)%2 == 1 {
		zero := asm.YMM()
		asm.VPXOR(zero, zero, zero)
		words = append(words, zero)
	}
	var runs []int
	for _, run := range []int{0, 4, 1, 5, 2, 6, 3, 7} {
		runs = append(runs, run, 0, 0, 0)
	}
	order := asm.YMM()
	asm.VMOVDQU(constant(runs), order)
	for i := 0; i < len(words); i += 2 {
		asm.VPACKUSWB(words[i+1], words[i], words[i])
		asm.VPERMD(words[i], order, words[i])
		asm.VMOVDQU(words[i], to.Offset(16*i))
	}
}
