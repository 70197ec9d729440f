package smallchar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An accumulator holds 16 consecutive coefficients of c, one in each 32-bit
// lane. VPDPBUSD adds to it four coefficients of x, a group, broadcast to every
// lane, times a window of y that VPERMB has laid out to match. Folding is more
// of the same, with windows of the high half and constant weights.
const vnniLanes = 16

// longestChain is the most dot products that wait for each other.
const longestChain = 8

type vnni struct {
	path
	first   int      // the index in c of the first lane, at most 0
	rows    []string // the table of 64-byte constants
	operand map[string]Mem
}

func writeVNNI(a path) {
	v := &vnni{path: a}
	// Start the high half on a fresh accumulator, unless that takes one more.
	if v.first = a.n - vnniLanes*ceilDiv(a.n, vnniLanes); v.accumulators() > ceilDiv(2*a.n-1, vnniLanes) {
		v.first = 0
	}
	a.out.line("\ntype %s struct {\nportable\ntable *byte\n}", a.typeName())
	writeBytewise(a, 8*a.words())

	v.operand = a.begin("Mul", "z", "x", "y", "table")
	v.finish(v.multiply(v.productSteps(), v.load("y")))

	v.operand = a.begin("Square", "z", "x", "table")
	x, twice := v.load("x"), asm.ZMM()
	asm.VPADDB(x, x, twice)
	v.finish(v.multiply(v.squareSteps(), x, twice))

	a.out.line("\nconst vnniTable%s = \"\" +", a.name())
	for _, row := range v.rows {
		a.out.line("\"%s\" +", escape(row))
	}
	a.out.line(`""`)
}

// escape writes every byte of row as \xNN.
func escape(row string) string { return strings.ReplaceAll(fmt.Sprintf(" % x", row), " ", `\x`) }

func (v *vnni) accumulators() int { return ceilDiv(2*v.n-1-v.first, vnniLanes) }

// row returns the place in the table of a 64-byte constant.
func (v *vnni) row(values []int) Mem {
	row := string(toBytes(values))
	if !slices.Contains(v.rows, row) {
		v.rows = append(v.rows, row)
	}
	return v.operand["table"].Offset(64 * slices.Index(v.rows, row))
}

func (v *vnni) load(name string) reg.VecVirtual {
	x := asm.ZMM()
	if v.words() == 4 {
		asm.VMOVDQU64(v.operand[name], x.AsY())
	} else {
		asm.VMOVDQU64(v.operand[name], x)
	}
	return x
}

// gather returns the bytes at indices in one or two registers, laid end to
// end. An index of none gives the last byte of one of them: that is 0 in an
// element and in reduced words, and folding gives it no weight.
func (v *vnni) gather(indices []int, from ...reg.VecVirtual) reg.VecVirtual {
	uses := func(i int) bool {
		return slices.ContainsFunc(indices, func(j int) bool { return j != none && j/64 == i })
	}
	out := asm.ZMM()
	asm.VMOVDQU64(v.row(indices), out) // none is byte 255, which selects the last
	switch {
	case !uses(1):
		asm.VPERMB(from[0], out, out)
	case !uses(0):
		asm.VPERMB(from[1], out, out)
	default:
		asm.VPERMI2B(from[1], from[0], out)
	}
	return out
}

// step is one dot product.
type step struct {
	accumulator, group int
	window             []int
}

// offset is where the step's window starts in y.
func (s step) offset() int { return vnniLanes*s.accumulator - 4*s.group }

// productSteps lists the steps of xy, with the uses of each window together.
func (v *vnni) productSteps() (steps []step) {
	for r := range v.accumulators() {
		for g := range ceilDiv(v.n, 4) {
			if first := v.first + vnniLanes*r; v.meets(g, first, vnniLanes) {
				steps = append(steps, step{r, g, v.window(first-4*g, vnniLanes)})
			}
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int {
		return cmp.Or(b.offset()-a.offset(), b.accumulator-a.accumulator)
	})
	return steps
}

// squareSteps takes each x_i x_j once, for i <= j. Its windows read x_j from x
// if i = j, and otherwise from 2x, which follows x.
func (v *vnni) squareSteps() (steps []step) {
	for _, s := range v.productSteps() {
		for at, j := range s.window {
			if i := 4*s.group + at%4; j > i {
				s.window[at] += 64
			} else if j < i {
				s.window[at] = none
			}
		}
		if slices.Max(s.window) != none {
			steps = append(steps, s)
		}
	}
	return steps
}

// multiply returns the accumulators of c, each lane at most productBound.
func (v *vnni) multiply(steps []step, y ...reg.VecVirtual) []reg.VecVirtual {
	length := make([]int, v.accumulators())
	for _, s := range steps {
		length[s.accumulator]++
	}
	groups := map[int]reg.VecVirtual{}
	windows := map[string]reg.VecVirtual{}
	chains := make([][]reg.VecVirtual, len(length))
	done := make([]int, len(length))
	for _, s := range steps {
		r, key := s.accumulator, string(toBytes(s.window))
		if groups[s.group] == nil {
			groups[s.group] = asm.ZMM()
			asm.VPBROADCASTD(v.operand["x"].Offset(4*s.group), groups[s.group])
		}
		if windows[key] == nil {
			windows[key] = v.gather(s.window, y...)
		}
		chain := done[r] % ceilDiv(length[r], longestChain)
		if chain == len(chains[r]) {
			zero := asm.ZMM()
			asm.VPXORD(zero, zero, zero)
			chains[r] = append(chains[r], zero)
		}
		asm.VPDPBUSD(groups[s.group], windows[key], chains[r][chain])
		if done[r]++; done[r] == length[r] {
			for _, other := range chains[r][1:] {
				asm.VPADDD(other, chains[r][0], chains[r][0])
			}
		}
	}
	c := make([]reg.VecVirtual, len(chains))
	for r := range c {
		c[r] = chains[r][0]
	}
	return c
}

// packWords narrows up to four accumulators to 16-bit lanes, in two registers.
func packWords(c []reg.VecVirtual) (packed []reg.VecVirtual) {
	for pair := range slices.Chunk(c, 2) {
		words := asm.ZMM()
		asm.VPACKUSDW(pair[len(pair)-1], pair[0], words)
		packed = append(packed, words)
	}
	return packed
}

// packedByte is where packWords puts the low byte of its i-th lane.
func packedByte(i int) int {
	r, lane := i/vnniLanes, i%vnniLanes
	return 64*(r/2) + 16*(lane/4) + 8*(r%2) + 2*(lane%4)
}

func (v *vnni) reduceWords(packed []reg.VecVirtual, bound int) {
	for _, words := range packed {
		asm.VPMULLW(v.row(repeatWord(v.reciprocal(bound), 32)), words, words)
		asm.VPMULHUW(v.row(repeatWord(v.p, 32)), words, words)
	}
}

// finish folds c, reduces it and stores it in z.
func (v *vnni) finish(c []reg.VecVirtual) {
	firstHigh := (v.n - v.first) / vnniLanes
	require(len(c)-firstHigh <= 4, v.field, "a high half in four accumulators")
	high, bound := packWords(c[firstHigh:]), v.foldedBound()

	// With a tail of two terms, a dot product has room for both bytes of each
	// unreduced word.
	unreduced := len(v.tail) <= 2
	if unreduced {
		bound = v.productBound() + len(v.tail)*(v.p-1)*(255+v.productBound()>>8)
	} else {
		v.reduceWords(high, v.productBound())
	}

	asm.Comment("Fold.")
	low := c[:ceilDiv(v.n-v.first, vnniLanes)]
	for r, accumulator := range low {
		lanes := v.foldTerms(v.first+vnniLanes*r, vnniLanes)
		for lane, terms := range lanes {
			lanes[lane] = nil
			for _, t := range terms {
				at := packedByte(t.source - v.first - vnniLanes*firstHigh)
				lanes[lane] = append(lanes[lane], term{at, t.weight})
				if unreduced && (2*v.n-1-t.source)*(v.p-1)*(v.p-1) > 255 {
					lanes[lane] = append(lanes[lane], term{at + 1, t.weight * 256 % v.p})
				}
			}
		}
		for lowestSource(lanes) != none {
			sources, weights := takeLayer(lanes, 128)
			asm.VPDPBUSD(v.row(weights), v.gather(sources, high...), accumulator)
		}
	}

	asm.Commentf("Reduce sums of at most %d.", bound)
	packed := packWords(low)
	v.reduceWords(packed, bound)
	order := slices.Repeat([]int{none}, 64)
	for k := range v.n {
		order[k] = packedByte(k - v.first)
	}
	if z := v.gather(order, packed...); v.words() == 4 {
		asm.VMOVDQU64(z.AsY(), v.operand["z"])
	} else {
		asm.VMOVDQU64(z, v.operand["z"])
	}
	end()
}
