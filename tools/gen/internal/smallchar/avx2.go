package smallchar

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/arith"
	. "github.com/mmcloughlin/avo/operand"
)

// The method is that of the VNNI path, with VPMADDUBSW and VPADDW for the dot
// product. An accumulator holds 8 coefficients, each as the sum of two 16-bit
// lanes. There are too few registers for all of c, so the high half comes
// first and waits in memory, reduced to bytes.
const (
	avx2Lanes     = 8
	avx2Registers = 16
)

type avx2 struct {
	*routine
	c []*vector // nil until something is added
}

func newAVX2(r *routine) *avx2 { return &avx2{r, make([]*vector, ceilDiv(2*r.n-1, avx2Lanes))} }

func avx2Path(f field) path {
	a := path{field: f, feature: "AVX2", width: 32, products: arith.MaxOffsets}
	if f.hasDigits() {
		a.inDigits, a.products = true, f.digitProducts()
	}
	return a
}

func (a path) writeAVX2() {
	form, on := "portable", func(r *routine) multiplier { return newAVX2(r) }
	if a.inDigits {
		form, on = "digits", func(r *routine) multiplier { return &digits{routine: r} }
	}
	a.out.line("\ntype %s struct{ %s }", a.typeName(), form)
	a.writeBytewise()
	a.writeProducts(avx2Lanes, on)
	a.out.line("\nfunc (f *%s) Square(z, x []uint64) { f.Mul(z, x, x) }", a.typeName())
}

func (v *avx2) mul(each products, scratch func() Mem) []*vector {
	firstHigh, lows := v.n/avx2Lanes, ceilDiv(v.n, avx2Lanes)
	asm.Comment("The high half.")
	each(func(x, y memory) { v.multiply(x, y, firstHigh, len(v.c), len(v.c)-firstHigh) })
	bytes, scale := v.reduce(v.c[firstHigh:], 2*v.n-1-avx2Lanes*firstHigh)
	high := memory{Mem: scratch()}
	for _, part := range bytes {
		v.move(part.op, high.Offset(len(high.most)))
		high.most = append(high.most, part.most...)
	}
	v.require(len(high.most) <= 8*arith.ScratchWords, "a high half that fits the scratch space")

	asm.Comment("The low half.")
	each(func(x, y memory) { v.multiply(x, y, 0, firstHigh, lows) })

	asm.Comment("Fold.")
	for r := range lows {
		lanes := v.foldTerms(avx2Lanes*r, avx2Lanes, scale)
		for lowestSource(lanes) != none {
			sources, weights := takeLayer(lanes, lowestSource(lanes)&^7+16)
			for i := range sources {
				if sources[i] != none {
					sources[i] -= avx2Lanes * firstHigh
				}
			}
			v.addDot(r, gatherAVX2(sources, high), v.constant(weights))
		}
	}
	return v.result()
}

func (v *avx2) transform(matrix, x memory) []*vector {
	lows := ceilDiv(v.n, avx2Lanes)
	for g := range ceilDiv(v.n, 4) {
		group := broadcast(x.at(4*g, 4), 32)
		for r := range lows {
			v.addDot(r, group, matrix.at(32*(g*lows+r), 32))
		}
	}
	return v.result()
}

// result reduces the low half.
func (v *avx2) result() []*vector {
	asm.Comment("Reduce.")
	z, scale := v.reduce(v.c[:ceilDiv(v.n, avx2Lanes)], v.n)
	return tabulate(len(z), func(i int) *vector { return v.times(z[i], v.inverse(scale)) })
}

// addDot adds the products of bytes to accumulator r. VPMADDUBSW reads y as
// signed, and saturates.
func (v *avx2) addDot(r int, x, y *vector) {
	v.fit(y.most, 8, 127, "a signed byte")
	product := fresh(2, v.fit(dotBounds(x.most, y.most, 2), 16, 1<<15-1, "a pair of products"))
	asm.VPMADDUBSW(y.op, x.op, product.op)
	if v.c[r] == nil {
		v.c[r] = product
	} else {
		v.addTo(v.c[r], product)
	}
}

// multiply adds xy to the accumulators in [from, to), while live registers are
// taken. It keeps as many windows in the others as fit. A window meets every
// second group, so windows eight bytes apart share their broadcasts.
func (v *avx2) multiply(x, y memory, from, to, live int) {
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
			windows := map[int]*vector{}
			for g := parity; g < groups; g += 2 {
				var group *vector
				for _, offset := range batch {
					if !uses(g, offset) {
						continue
					}
					if windows[offset] == nil {
						windows[offset] = gatherAVX2(v.window(offset, avx2Lanes), y)
					}
					if group == nil {
						group = broadcast(x.at(4*g, 4), 32)
					}
					v.addDot((offset+4*g)/avx2Lanes, windows[offset], group)
				}
			}
		}
	}
}

// gatherAVX2 returns the bytes at indices, which lie in two adjacent words of
// memory. No load spans two 32-byte stores, which could not be forwarded.
func gatherAVX2(indices []int, from memory) *vector {
	start := slices.Max(indices) &^ 7
	spansTwo := slices.ContainsFunc(indices, func(j int) bool { return j != none && j < start })
	if spansTwo || start%16 != 0 {
		start -= 8
	}
	source, out := from.at(start, 16), fresh(1, make([]int, 32))
	if start%32 == 24 {
		upper := asm.YMM()
		asm.VPBROADCASTQ(source.op, out.op)
		asm.VPBROADCASTQ(from.Offset(start+8), upper)
		asm.VPBLENDD(U8(0b11001100), upper, out.op, out.op)
	} else {
		asm.VBROADCASTI128(source.op, out.op)
	}
	shuffle := slices.Clone(indices)
	for i, j := range shuffle {
		if j != none { // none is byte 255, which selects 0
			shuffle[i] -= start
			out.most[i] = source.most[shuffle[i]]
		}
	}
	asm.VPSHUFB(static(shuffle).op, out.op, out.op)
	return out
}

// reduce returns the first count coefficients of c, times scale, as reduced
// bytes, and zeros up to a multiple of 32.
func (v *avx2) reduce(c []*vector, count int) (bytes []*vector, scale int) {
	var words []*vector
	for pair := range slices.Chunk(c, 2) {
		words = append(words, v.addPairs(pair[0], pair[len(pair)-1]))
	}
	scale = v.scale(words...)
	for i, w := range words {
		// addPairs leaves runs of four in this order.
		v.reduceWords(w, scale, func(lane int) bool { return 16*i+[]int{0, 8, 4, 12}[lane/4]+lane%4 < count })
	}
	if len(words)%2 == 1 {
		words = append(words, zeros(2, 32))
	}
	runs := []int{0, 4, 1, 5, 2, 6, 3, 7}
	var indices []int
	for _, run := range runs {
		indices = append(indices, run, 0, 0, 0)
	}
	order := v.load(static(indices))
	for pair := range slices.Chunk(words, 2) {
		packed := v.pack(pair[0], pair[1])
		asm.VPERMD(packed.op, order.op, packed.op)
		bytes = append(bytes, &vector{packed.op, 1, tabulate(32, func(i int) int { return packed.most[4*runs[i/4]+i%4] })})
	}
	return bytes, scale
}

// addPairs returns the sums of adjacent words: in each 128 bits, those of x and
// then those of y.
func (v *avx2) addPairs(x, y *vector) *vector {
	ones := slices.Repeat([]int{1}, 16)
	sums := fresh(2, v.fitLanes(interleave(dotBounds(x.most, ones, 2), dotBounds(y.most, ones, 2), 4), 16, "a sum"))
	asm.VPHADDW(y.op, x.op, sums.op)
	return sums
}
