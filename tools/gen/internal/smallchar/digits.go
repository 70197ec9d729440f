package smallchar

import (
	"slices"

	. "github.com/mmcloughlin/avo/operand"
)

// For p = 5, the AVX2 path stores the odd bytes of an element times 8. Each
// 16-bit word is then a digit a_0 + 2^11 a_1, and the product of two digits has
// three coefficients, in slots of 11, 11 and 10 bits. So VPMADDWD takes 64
// products of coefficients where VPMADDUBSW takes 32. A larger p would leave no
// room for a sum of products.
//
// The bounds of an element's bytes here are those of its coefficients.
const (
	slotBits     = 11
	oddByteScale = 1 << (slotBits - 8)
)

// digitProducts returns how many products the slots have room for. The middle
// slot of the middle digit is the fullest.
func (f field) digitProducts() int { return (1<<slotBits - 1) / (f.n &^ 1 * (f.p - 1) * (f.p - 1)) }

func (f field) hasDigits() bool { return f.digitProducts() > 1 }

// slotted is a register of 32-bit lanes, with the bounds of their slots.
type slotted struct {
	op   Op
	most [3][]int
}

// digits multiplies as the other paths do, with a group of two digits of x and
// windows of digits of y. Lane m of c has parts of c_2m, c_(2m+1) and c_(2m+2).
type digits struct {
	*routine
	c []*slotted // nil until something is added
}

func (v *digits) count() int { return ceilDiv(v.n, 2) }

func (v *digits) mul(each products, _ func() Mem) []*vector {
	v.c = make([]*slotted, ceilDiv(2*v.count()-1, avx2Lanes))
	each(v.multiply)
	c := v.split()
	low := c[:ceilDiv(v.n, 16)]
	v.fold(c, len(low))

	asm.Comment("Reduce.")
	scale := v.scale(low...)
	for i, words := range low {
		v.reduceWords(words, scale, func(lane int) bool { return 16*i+lane < v.n })
	}
	if len(low)%2 == 1 {
		low = append(slices.Clone(low), zeros(2, 32))
	}
	return tabulate(len(low)/2, func(i int) *vector {
		z := v.pack(low[2*i], low[2*i+1])
		if slices.Max(z.most[8:24]) > 0 {
			asm.VPERMQ(U8(0b11_01_10_00), z.op, z.op)
			z.most = slices.Concat(z.most[:8], z.most[16:24], z.most[8:16], z.most[24:])
		}
		return v.times(z, v.inverse(scale))
	})
}

// transform needs a matrix whose odd columns make up for the scale of x.
func (v *digits) transform(matrix, x memory) []*vector {
	x.most = tabulate(len(x.most), func(i int) int { return x.most[i] * v.byteScale(i) })
	return newAVX2(v.routine).transform(matrix, x)
}

// multiply adds xy to c. Group g meets the windows at offsets of -2g modulo 8,
// so the groups come in four classes. Two classes share their loads of y, if
// there are registers for the groups of both.
func (v *digits) multiply(x, y memory) {
	groups, classes := ceilDiv(v.count(), 2), 2
	if len(v.c)+2*ceilDiv(groups, 4)+3 > avx2Registers {
		classes = 1
	}
	for class := 0; class < 4; class += classes {
		broadcasts := map[int]*vector{}
		for word := -1; word <= v.usedWords(); word++ {
			var source *vector
			for _, offset := range []int{4*word - 2, 4 * word} {
				var window *vector
				for g := range groups {
					first := offset + 2*g
					if g%4 < class || g%4 >= class+classes || first%avx2Lanes != 0 || first < 0 || first/avx2Lanes >= len(v.c) ||
						offset >= v.count()+min(1, v.count()-1-2*g) {
						continue
					}
					if source == nil {
						source = v.around(y, word)
					}
					if window == nil {
						window = v.window(source, offset)
					}
					if broadcasts[g] == nil {
						broadcasts[g] = broadcast(x.at(4*g, 4), 32)
					}
					v.addDot(first/avx2Lanes, window, broadcasts[g])
				}
			}
		}
	}
}

// around returns words i-1 and i of y in the low half, and i and i+1 in the high
// one. In each, the even word is first. Words that y lacks are arbitrary.
func (v *digits) around(y memory, i int) *vector {
	var all *vector
	for _, word := range []int{i &^ 1, i - 1 + i&1*2} {
		if word < 0 || word >= v.usedWords() {
			continue
		}
		pair := fresh(1, slices.Repeat(y.at(8*(word&^1), 16).most, 2))
		asm.VBROADCASTI128(y.Offset(8*(word&^1)), pair.op)
		if all == nil {
			all = pair
			continue
		}
		// The other word is the first of the high half, or the second of the low.
		at := []int{1, 2}[i&1]
		asm.VPBLENDD(U8(3<<(2*at)), pair.op, all.op, all.op)
		copy(all.most[8*at:][:8], pair.most[8*at:])
	}
	return all
}

// window returns digits offset+l and offset+l-1 of y in each lane l.
func (v *digits) window(source *vector, offset int) *vector {
	out, shuffle := fresh(1, make([]int, 32)), slices.Repeat([]int{none}, 32)
	for i := range shuffle {
		if digit := offset + i/4 - i/2%2; 0 <= digit && digit < v.count() {
			shuffle[i] = (2*digit + i%2) % 16
			out.most[i] = source.most[i&16+shuffle[i]]
		}
	}
	asm.VPSHUFB(static(shuffle).op, source.op, out.op)
	return out
}

// addDot adds the products of digits to accumulator r. VPMADDWD reads them as
// signed, and keeps the low 32 bits.
func (v *digits) addDot(r int, x, y *vector) {
	product := &slotted{op: asm.YMM()}
	asm.VPMADDWD(y.op, x.op, product.op)
	for _, factor := range []*vector{x, y} {
		v.fit([]int{slices.Max(everyOther(factor.most, 0)) + slices.Max(everyOther(factor.most, 1))<<slotBits}, 16, 1<<15-1, "a digit")
	}
	part := func(i, j int) []int { return dotBounds(everyOther(x.most, i), everyOther(y.most, j), 2) }
	product.most = [3][]int{part(0, 0), addBounds(part(0, 1), part(1, 0)), part(1, 1)}
	if sum := v.c[r]; sum == nil {
		v.c[r] = product
	} else {
		asm.VPADDD(product.op, sum.op, sum.op)
		for slot := range sum.most {
			sum.most[slot] = addBounds(sum.most[slot], product.most[slot])
		}
	}
	for slot, most := range v.c[r].most {
		v.fitLanes(most, min(slotBits, 32-slot*slotBits), "a slot")
	}
}

// split returns the coefficients of c in order, in 16-bit lanes.
func (v *digits) split() []*vector {
	asm.Comment("Split the slots.")
	mask := v.load(static(repeatWord(1<<slotBits-1, 16)))
	var previous *vector
	c := tabulate(len(v.c), func(r int) *vector {
		sum := v.c[r]
		words, tops := fresh(2, interleave(sum.most[0], sum.most[1], 1)), fresh(2, interleave(sum.most[2], make([]int, 8), 1))
		asm.VPSLLD(U8(16-slotBits), sum.op, words.op)
		asm.VPBLENDW(U8(0b01010101), sum.op, words.op, words.op)
		asm.VPAND(mask.op, words.op, words.op)
		asm.VPSRLD(U8(2*slotBits), sum.op, tops.op)
		v.addTo(words, newSeam(previous, tops).from(14))
		previous = tops
		return words
	})
	v.require(previous.most[14] == 0, "no slot past the last accumulator")
	return c
}

// fold adds the high half of c to its first lows registers. It goes from the
// top, so what it adds at z^n and above is folded in its turn.
func (v *digits) fold(c []*vector, lows int) {
	asm.Comment("Fold.")
	top := v.n / 16
	v.require(top == lows-1 && len(v.tail) <= v.n%16+1 && v.n%16+len(v.tail) <= 16, "a fold whose sources are in two registers")
	for r := top; r >= 0; r-- {
		// Lane k gets c_(n+k-i) for each term z^i of the tail.
		low, high := c[top+r], (*vector)(nil)
		if top+r+1 < len(c) {
			high = c[top+r+1]
		}
		if r == 0 {
			keep := tabulate(32, func(i int) int { return min(max(i/2-v.n%16+1, 0), 1) * 255 })
			low = fresh(2, tabulate(16, func(i int) int { return min(keep[2*i], 1) * low.most[i] }))
			asm.VPAND(static(keep).op, c[top].op, low.op)
		}
		sources := newSeam(low, high)
		for weight := 1; weight < v.p; weight++ {
			var sum *vector
			for i, t := range v.tail {
				switch {
				case t != weight:
				case sum == nil:
					sum = sources.from(v.n%16 - i)
				default:
					sum = v.plus(sum, sources.from(v.n%16-i))
				}
			}
			if sum == nil {
				continue
			}
			v.require(weight&(weight-1) == 0, "weights that are powers of 2")
			for w := weight; w > 1; w /= 2 {
				sum = v.plus(sum, sum)
			}
			v.addTo(c[r], sum)
		}
	}
}

// seam is two registers of words laid end to end, of which one may be nil, for 0.
type seam struct {
	halves [3]*vector // the low register, the 256 bits in the middle, the high one
	most   []int
}

func newSeam(low, high *vector) seam {
	s := seam{[3]*vector{low, nil, high}, make([]int, 32)}
	selector := 0x21
	if low == nil {
		low, selector = high, 0x28
	} else {
		copy(s.most, low.most)
	}
	if high == nil {
		high, selector = low, 0x81
	} else {
		copy(s.most[16:], high.most)
	}
	s.halves[1] = fresh(2, s.most[8:24])
	asm.VPERM2I128(U8(selector), high.op, low.op, s.halves[1].op)
	return s
}

// from returns 16 words, from the given one on.
func (s seam) from(word int) *vector {
	low, high := s.halves[word/8], s.halves[word/8+1]
	if word%8 == 0 {
		return low
	}
	if high == nil {
		high = zeros(2, 32)
	}
	out := fresh(2, s.most[word:][:16])
	asm.VPALIGNR(U8(2*(word%8)), low.op, high.op, out.op)
	return out
}
