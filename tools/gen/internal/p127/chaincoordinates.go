package p127

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// coordinateQuads holds a quad as one element, with a coordinate in each of
// four lanes, as Bernstein, Chuengsatiansup, Lange and Schwabe do ("Kummer
// strikes back", 2014).
type coordinateQuads struct {
	lanes
	file   *vector.File
	layout chainLayout
}

// coordinateQuad's order and signs are known when it is compiled.
type coordinateQuad struct {
	limbs   element
	pairs   element // the same limbs packed two by two, or nil
	order   [4]int  // the coordinate in each lane
	negated [4]bool // by lane
}

// callerOrder is what splitting four two-word elements into words leaves.
var callerOrder = [4]int{0, 2, 1, 3}

func writeCoordinateChain(file *vector.File, name string, r *radix, s *formula.Surface) {
	isa := vector.ISA{Lanes: 4, EVEX: r.isa.EVEX}
	if isa.EVEX {
		isa.Kept = 3 * len(r.Widths)
	}
	l := chainLayout{isa, 1, 8, len(r.Widths) * isa.Bytes()}
	writeChain(file, name, "No value overflows. Operands are at most p, and results below 2^127 + 2^120.",
		s, l, &coordinateQuads{lanes{file.NewBlock(isa), r}, file, l})
}

func (c *coordinateQuads) flush() (lines []string, frame int) {
	c.Overlap()
	spills := c.layout.quadAt(savedQuads)
	lines, used := c.Compile(spills)
	c.Block = c.file.NewBlock(c.ISA)
	return lines, spills.Offset + used
}

func (c *coordinateQuads) Square(q coordinateQuad) coordinateQuad { return c.Mul(q, q) }

func (c *coordinateQuads) Mul(p, q coordinateQuad) coordinateQuad {
	if p.order != q.order {
		panic("a product of quads in different orders")
	}
	z := coordinateQuad{limbs: c.mul(p.limbs, q.limbs), order: p.order}
	for lane := range z.negated {
		z.negated[lane] = p.negated[lane] != q.negated[lane]
	}
	return z
}

func (c *coordinateQuads) Scale(q coordinateQuad, by [4]int64) coordinateQuad {
	return c.Mul(c.integersIn(q.order, by), q)
}

func (c *coordinateQuads) Select(choice int, p, q coordinateQuad) coordinateQuad {
	if p.order != q.order || p.negated != q.negated {
		panic("a choice between quads of unlike orders or signs")
	}
	if cond := c.Broadcast(frameChoices.Plus(8 * choice)); p.pairs != nil && q.pairs != nil {
		p.pairs = c.choose(cond, p.pairs, q.pairs)
		p.limbs = c.unpack(p.pairs)
	} else {
		p.limbs, p.pairs = c.choose(cond, p.limbs, q.limbs), nil
	}
	return p
}

func (c *coordinateQuads) unpack(pairs element) (limbs element) {
	for _, pair := range pairs {
		low, high := c.Unpack(pair)
		limbs = append(limbs, low, high)
	}
	return limbs[:len(c.Widths)]
}

func (c *coordinateQuads) integers(x [4]int64) coordinateQuad { return c.integersIn(callerOrder, x) }

func (c *coordinateQuads) integersIn(order [4]int, x [4]int64) coordinateQuad {
	z := coordinateQuad{limbs: c.constant(new(big.Int)), order: order}
	var words [4]uint64
	for lane, i := range order {
		words[lane], z.negated[lane] = magnitude(x[i]).Uint64(), x[i] < 0
	}
	z.limbs[0] = c.Const(words[:]...)
	return z
}

func (c *coordinateQuads) read(at vector.Address) coordinateQuad {
	low, high := c.Interleave(c.Load(at, interval.Word), c.Load(at.Plus(c.Bytes()), interval.Word), interval.Word, interval.UpTo(1<<63-1))
	return coordinateQuad{order: callerOrder, limbs: c.each(func(i int) vector.Value {
		if from := c.offset(i); from >= 64 {
			return c.Low(c.ShiftRight(high, from-64), c.Widths[i])
		} else if from+c.Widths[i] > 64 {
			return c.Low(c.Add(c.ShiftRight(low, from), c.ShiftLeft(high, 64-from)), c.Widths[i])
		}
		return c.Low(c.ShiftRight(low, c.offset(i)), c.Widths[i])
	})}
}

func (c *coordinateQuads) write(at vector.Address, q coordinateQuad) {
	if q.negated != [4]bool{} {
		panic("a result of the chain has a sign")
	}
	// The limbs do not overlap, so no sum carries.
	low, high := c.Const(0), c.Const(0)
	for i, limb := range c.spell(q.limbs) {
		if from := c.offset(i); from < 64 {
			low, high = c.Add(low, c.ShiftLeft(limb, from)), c.Add(high, c.ShiftRight(limb, min(63, 64-from)))
		} else {
			high = c.Add(high, c.ShiftLeft(limb, from-64))
		}
	}
	interval.Require(high.Range, interval.Word, "a result's high word")
	first, second := c.Interleave(c.Low(low, 64), high, interval.Word, interval.Word)
	c.Store(at, first, interval.Word)
	c.Store(at.Plus(c.Bytes()), second, interval.Word)
}

func (c *coordinateQuads) save(at vector.Address, q coordinateQuad) saved {
	if q.order != callerOrder {
		panic("a step of the chain changes the order of its state")
	}
	c.store(at, q.limbs, c.carried())
	return saved{at, q.negated}
}

func (c *coordinateQuads) restore(s saved) coordinateQuad {
	return coordinateQuad{limbs: c.load(s.at, c.carried()), order: callerOrder, negated: s.negated}
}
