package p127

import (
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// itemQuads holds a quad as four elements, with another item in each lane. The
// work is in subroutines: inline, a step is too long for the processor's cache
// of decoded instructions.
type itemQuads struct {
	caller
	layout chainLayout
	used   int // the quads of the frame
}

// itemQuad is a quad that has been described, and is computed when it must be
// in memory. Its signs are known when it is compiled, and cost nothing in a sum.
type itemQuad struct {
	inputs     []stored
	coordinate func(b lanes, inputs []element, i int) element // nil if the one input is the quad
	isProduct  bool
	negated    [4]bool
}

func writeItemChain(file *vector.File, name string, r *radix, s *formula.Surface) {
	l := chainLayout{r.isa, r.isa.Lanes, 4 * r.words(), 32 * r.words()}
	spills := l.quadAt(savedQuads)
	writeChain(file, name, r.bounds(), s, l, &itemQuads{caller{laneKernel: laneKernel{radix: r, file: file}, spills: spills}, l, savedQuads + 1})
}

func (c *itemQuads) flush() (lines []string, frame int) {
	lines, frame = c.lines, c.layout.quadAt(c.used).Offset
	c.lines, c.used = nil, savedQuads+1
	return lines, frame
}

func (c *itemQuads) temporary() vector.Address {
	c.used++
	return c.layout.quadAt(c.used - 1)
}

func (q *itemQuad) at(b lanes, inputs []element, i int) element {
	if q.coordinate == nil {
		return inputs[0][i*len(b.Widths):][:len(b.Widths)]
	}
	return q.coordinate(b, inputs, i)
}

// compute stores q, with carried limbs.
func (c *itemQuads) compute(to vector.Address, q *itemQuad) {
	z := c.call(to, q.inputs, func(b lanes, inputs []element) (z element) {
		for i := range 4 {
			z = append(z, b.fit(q.at(b, inputs, i), c.carried())...)
		}
		return z
	})
	*q = itemQuad{inputs: []stored{z}, negated: q.negated}
}

// Hadamard adds a multiple of p to the first coordinate, and so to every result.
func (c *itemQuads) Hadamard(q *itemQuad) *itemQuad {
	if q.coordinate != nil {
		c.compute(c.temporary(), q)
	}
	z := c.call(c.temporary(), q.inputs, func(b lanes, inputs []element) element {
		limb := func(coordinate, i int) vector.Value { return q.at(b, inputs, coordinate)[i] }
		m := c.cover(func(i int) *big.Int { return limb(1, i).Plus(limb(2, i).Range).Plus(limb(3, i).Range).Negated().Lo })
		butterfly := func(x, y vector.Value, negated bool) (vector.Value, vector.Value) {
			if negated {
				return b.Sub(x, y), b.Add(x, y)
			}
			return b.Add(x, y), b.Sub(x, y)
		}
		z, n := make(element, len(inputs[0])), len(c.Widths)
		for i := range n {
			s, t := butterfly(b.Add(limb(0, i), b.Const(c.multipleOfP(m, i))), limb(1, i), q.negated[0] != q.negated[1])
			u, v := butterfly(limb(2, i), limb(3, i), q.negated[2] != q.negated[3])
			z[i], z[n+i] = butterfly(s, u, q.negated[0] != q.negated[2])
			z[2*n+i], z[3*n+i] = butterfly(t, v, q.negated[0] != q.negated[2])
		}
		return z
	})
	return &itemQuad{inputs: []stored{z}, negated: [4]bool(slices.Repeat(q.negated[:1], 4))}
}

func (c *itemQuads) SquaredHadamard(q *itemQuad) *itemQuad { return c.Square(c.Hadamard(q)) }

func (c *itemQuads) Square(q *itemQuad) *itemQuad {
	x := *q
	return &itemQuad{inputs: x.inputs, coordinate: func(b lanes, inputs []element, i int) element {
		factor := x.at(b, inputs, i)
		return b.mul(factor, factor)
	}}
}

// Mul first stores a factor that is a product, since that may be used again.
func (c *itemQuads) Mul(p, q *itemQuad) *itemQuad {
	for _, factor := range []*itemQuad{p, q} {
		if factor.isProduct {
			c.compute(c.temporary(), factor)
		}
	}
	z := join(*p, *q, nil, func(b lanes, _ []element, x, y element) element { return b.mul(x, y) })
	z.isProduct = true
	for i := range z.negated {
		z.negated[i] = p.negated[i] != q.negated[i]
	}
	return z
}

// join describes a function of the coordinates of p and q, and of more inputs.
func join(p, q itemQuad, more []stored, apply func(b lanes, more []element, x, y element) element) *itemQuad {
	return &itemQuad{inputs: slices.Concat(p.inputs, q.inputs, more), coordinate: func(b lanes, inputs []element, i int) element {
		rest := inputs[len(p.inputs):]
		return apply(b, rest[len(q.inputs):], p.at(b, inputs, i), q.at(b, rest, i))
	}}
}

func (c *itemQuads) Scale(q *itemQuad, by [4]int64) *itemQuad { return c.Mul(c.integers(by), q) }

func (c *itemQuads) Select(choice int, p, q *itemQuad) *itemQuad {
	if p.negated != q.negated {
		panic("a choice between quads of unlike signs")
	}
	cond := stored{frameChoices.Plus(choice * c.isa.Bytes()), []interval.Range{interval.Word}}
	z := join(*p, *q, []stored{cond}, func(b lanes, cond []element, x, y element) element { return b.choose(cond[0][0], x, y) })
	z.negated = p.negated
	return z
}

func (c *itemQuads) integers(x [4]int64) *itemQuad {
	var magnitudes []*big.Int
	var negated [4]bool
	for i, n := range x {
		magnitudes, negated[i] = append(magnitudes, magnitude(n)), n < 0
	}
	return &itemQuad{inputs: []stored{c.constants(magnitudes...)}, negated: negated}
}

func (c *itemQuads) read(at vector.Address) *itemQuad {
	return &itemQuad{inputs: []stored{{at, slices.Repeat(c.contract(), 4)}}}
}

func (c *itemQuads) write(at vector.Address, q *itemQuad) {
	if c.save(at, q).negated != [4]bool{} {
		panic("a result of the chain has a sign")
	}
}

func (c *itemQuads) save(at vector.Address, q *itemQuad) saved {
	c.compute(at, q)
	for i, limit := range slices.Repeat(c.carried(), 4) {
		interval.Require(q.inputs[0].ranges[i], limit, "a saved limb")
	}
	return saved{at, q.negated}
}

func (c *itemQuads) restore(s saved) *itemQuad {
	return &itemQuad{inputs: []stored{{s.at, slices.Repeat(c.carried(), 4)}}, negated: s.negated}
}
