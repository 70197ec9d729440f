package smallchar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/arith"
	. "github.com/mmcloughlin/avo/operand"
)

// An accumulator holds 16 consecutive coefficients of c, one in each 32-bit
// lane. VPDPBUSD adds to it four coefficients of x, a group, broadcast to every
// lane, times a window of y that VPERMB has laid out to match. Folding is more
// of the same, with windows of the high half and constant weights.
const vnniLanes = 16

// longestChain is the most dot products that wait for each other.
const longestChain = 8

type vnni struct {
	*routine
	first int // the index in c of the first lane, at most 0
}

func newVNNI(r *routine) *vnni {
	v := &vnni{routine: r}
	// Start the high half on a fresh accumulator, unless that takes one more.
	if v.first = r.n - vnniLanes*ceilDiv(r.n, vnniLanes); v.accumulators() > ceilDiv(2*r.n-1, vnniLanes) {
		v.first = 0
	}
	return v
}

func vnniPath(f field) path {
	return path{field: f, feature: "VNNI", width: 8 * f.words(), products: arith.MaxOffsets, rows: new([]string)}
}

func (a path) writeVNNI() {
	a.out.line("\ntype %s struct {\nportable\ntable *byte\n}", a.typeName())
	a.writeBytewise()
	a.writeProducts(vnniLanes, func(r *routine) multiplier { return newVNNI(r) })

	v := newVNNI(a.begin("square", a.withTable("z", "x")...))
	x, steps := v.loadElement(v.operand("x")), v.squareSteps()
	twice, c := v.plus(x, x), v.newChains(steps)
	v.multiply(c, steps, v.operand("x"), x, twice)
	v.storeElement(v.operand("z"), v.finish(c))
	v.end("sets z = x^2")
	v.method("Square(z, x []uint64)")

	a.out.line("\nconst vnniTable%s = \"\" +", a.name())
	for _, row := range *a.rows {
		a.out.line("\"%s\" +", escape(row))
	}
	a.out.line(`""`)
}

// escape writes every byte of row as \xNN.
func escape(row string) string { return strings.ReplaceAll(fmt.Sprintf(" % x", row), " ", `\x`) }

func (v *vnni) accumulators() int { return ceilDiv(2*v.n-1-v.first, vnniLanes) }

func (v *vnni) mul(each products, _ func() Mem) []*vector {
	steps := v.productSteps()
	c := v.newChains(steps)
	each(func(x, y memory) { v.multiply(c, steps, x, v.loadElement(y)) })
	return v.finish(c)
}

func (v *vnni) transform(matrix, x memory) []*vector {
	c := tabulate(ceilDiv(v.n, vnniLanes), func(int) *vector { return zeros(4, 64) })
	for g := range ceilDiv(v.n, 4) {
		group := broadcast(x.at(4*g, 4), 64)
		for r := range c {
			v.addDot(c[r], group, matrix.at(64*(g*len(c)+r), 64))
		}
	}
	return v.result(c, 0)
}

// loadElement fills a whole register, with zeros after a short element.
func (v *vnni) loadElement(from memory) *vector {
	x := fresh(1, slices.Concat(from.most, make([]int, 64-v.width)))
	v.move(from.Mem, x.low(v.width).op)
	return x
}

// addDot adds the products of bytes to sum. VPDPBUSD reads y as signed.
func (v *vnni) addDot(sum, x, y *vector) {
	v.fit(y.most, 8, 127, "a signed byte")
	sum.most = v.fit(addBounds(sum.most, dotBounds(x.most, y.most, 4)), 32, 1<<31-1, "a sum")
	asm.VPDPBUSD(y.op, x.op, sum.op)
}

// gather returns the bytes at indices in one or two registers, laid end to
// end. An index of none gives the last byte of one of them: that is 0 in an
// element and in reduced words, and folding gives it no weight.
func (v *vnni) gather(indices []int, from ...*vector) *vector {
	uses := func(i int) bool {
		return slices.ContainsFunc(indices, func(j int) bool { return j != none && j/64 == i })
	}
	out := v.load(v.constant(indices)) // none is byte 255, which selects the last
	var source []int
	switch {
	case !uses(1):
		asm.VPERMB(from[0].op, out.op, out.op)
		source = from[0].bytes()
	case !uses(0):
		asm.VPERMB(from[1].op, out.op, out.op)
		source = from[1].bytes()
	default:
		asm.VPERMI2B(from[1].op, from[0].op, out.op)
		source = slices.Concat(from[0].bytes(), from[1].bytes())
	}
	return &vector{out.op, 1, tabulate(64, func(i int) int { return source[out.most[i]%len(source)] })}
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

// chains holds each accumulator as a sum of registers, which steps add to in turn.
type chains [][]*vector

func (v *vnni) newChains(steps []step) chains {
	length := make([]int, v.accumulators())
	for _, s := range steps {
		length[s.accumulator]++
	}
	return tabulate(len(length), func(r int) []*vector {
		return tabulate(ceilDiv(length[r], longestChain), func(int) *vector { return zeros(4, 64) })
	})
}

// multiply adds the steps to c.
func (v *vnni) multiply(c chains, steps []step, x memory, y ...*vector) {
	groups, windows := map[int]*vector{}, map[string]*vector{}
	done := make([]int, len(c))
	for _, s := range steps {
		r, key := s.accumulator, string(toBytes(s.window))
		if groups[s.group] == nil {
			groups[s.group] = broadcast(x.at(4*s.group, 4), 64)
		}
		if windows[key] == nil {
			windows[key] = v.gather(s.window, y...)
		}
		v.addDot(c[r][done[r]%len(c[r])], windows[key], groups[s.group])
		done[r]++
	}
}

// packWords narrows up to four accumulators to 16-bit lanes, in two registers.
func (v *vnni) packWords(c []*vector) (packed []*vector) {
	v.require(len(c) <= 4, "each half in four accumulators")
	for pair := range slices.Chunk(c, 2) {
		packed = append(packed, v.pack(pair[0], pair[len(pair)-1]))
	}
	return packed
}

// packedByte is where packWords puts the low byte of its i-th lane.
func packedByte(i int) int {
	r, lane := i/vnniLanes, i%vnniLanes
	return 64*(r/2) + 16*(lane/4) + 8*(r%2) + 2*(lane%4)
}

// reduce reduces packed words, times scale.
func (v *vnni) reduce(packed []*vector) (scale int) {
	scale = v.scale(packed...)
	for _, words := range packed {
		v.reduceWords(words, scale, func(int) bool { return true })
	}
	return scale
}

// finish folds and reduces a product.
func (v *vnni) finish(parts chains) []*vector {
	c := tabulate(len(parts), func(r int) *vector {
		for _, other := range parts[r][1:] {
			v.addTo(parts[r][0], other)
		}
		return parts[r][0]
	})
	firstHigh := (v.n - v.first) / vnniLanes
	high, scale := v.packWords(c[firstHigh:]), 1
	// With a tail of two terms, a dot product has room for both bytes of each
	// unreduced word.
	if len(v.tail) > 2 {
		scale = v.reduce(high)
	}

	asm.Comment("Fold.")
	low := c[:ceilDiv(v.n-v.first, vnniLanes)]
	for r, accumulator := range low {
		lanes := v.foldTerms(v.first+vnniLanes*r, vnniLanes, scale)
		for lane, terms := range lanes {
			lanes[lane] = nil
			for _, t := range terms {
				at := packedByte(t.source - v.first - vnniLanes*firstHigh)
				lanes[lane] = append(lanes[lane], term{at, t.weight})
				if high[at/64].bytes()[at%64+1] > 0 {
					lanes[lane] = append(lanes[lane], term{at + 1, t.weight * 256 % v.p})
				}
			}
		}
		for lowestSource(lanes) != none {
			sources, weights := takeLayer(lanes, 128)
			v.addDot(accumulator, v.gather(sources, high...), v.constant(weights))
		}
	}
	return v.result(low, v.first)
}

// result reduces the accumulators of the low half, which start at c_first.
func (v *vnni) result(low []*vector, first int) []*vector {
	asm.Comment("Reduce.")
	packed := v.packWords(low)
	scale := v.reduce(packed)
	order := slices.Repeat([]int{none}, 64)
	for k := range v.n {
		order[k] = packedByte(k - first)
	}
	return []*vector{v.times(v.gather(order, packed...).low(v.width), v.inverse(scale))}
}
