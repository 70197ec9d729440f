package p127

import (
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// itemQuads holds a quad as four elements in memory, with another item in each
// lane. Each operation is a subroutine: inline, a step is too long for the
// processor's cache of decoded instructions, and takes a sixth longer.
type itemQuads struct {
	caller
	layout chainLayout
	used   int // the quads of the frame
}

// itemQuad's signs are known when it is compiled, and cost nothing in a sum.
type itemQuad struct {
	stored
	negated [4]bool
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

// coordinate returns one of the elements whose limbs follow each other in x.
func (c *itemQuads) coordinate(x element, i int) element { return x[i*len(c.Widths):][:len(c.Widths)] }

func (c *itemQuads) compute(inputs []stored, build func(b lanes, x []element) element) stored {
	c.used++
	return c.call(c.layout.quadAt(c.used-1), inputs, build)
}

// byCoordinate returns the builder that applies one function to each coordinate.
func byCoordinate(each func(b lanes, x []element, i int) element) func(b lanes, x []element) element {
	return func(b lanes, x []element) element {
		return slices.Concat(each(b, x, 0), each(b, x, 1), each(b, x, 2), each(b, x, 3))
	}
}

// Hadamard adds a multiple of p to the first coordinate, and so to every result.
func (c *itemQuads) Hadamard(q itemQuad) itemQuad {
	z := c.compute([]stored{q.stored}, func(b lanes, x []element) element {
		limb := func(coordinate, i int) vector.Value { return c.coordinate(x[0], coordinate)[i] }
		m := c.cover(func(i int) *big.Int { return limb(1, i).Plus(limb(2, i).Range).Plus(limb(3, i).Range).Negated().Lo })
		butterfly := func(x, y vector.Value, negated bool) (vector.Value, vector.Value) {
			if negated {
				return b.Sub(x, y), b.Add(x, y)
			}
			return b.Add(x, y), b.Sub(x, y)
		}
		z, n := make(element, len(x[0])), len(c.Widths)
		for i := range n {
			s, t := butterfly(b.Add(limb(0, i), b.Const(c.multipleOfP(m, i))), limb(1, i), q.negated[0] != q.negated[1])
			u, v := butterfly(limb(2, i), limb(3, i), q.negated[2] != q.negated[3])
			z[i], z[n+i] = butterfly(s, u, q.negated[0] != q.negated[2])
			z[2*n+i], z[3*n+i] = butterfly(t, v, q.negated[0] != q.negated[2])
		}
		return z
	})
	return itemQuad{z, [4]bool(slices.Repeat(q.negated[:1], 4))}
}

func (c *itemQuads) SquaredHadamard(q itemQuad) itemQuad { return c.Square(c.Hadamard(q)) }

func (c *itemQuads) Square(q itemQuad) itemQuad { return c.Mul(q, q) }

func (c *itemQuads) Mul(p, q itemQuad) (z itemQuad) {
	for i := range z.negated {
		z.negated[i] = p.negated[i] != q.negated[i]
	}
	z.stored = c.compute([]stored{p.stored, q.stored}, byCoordinate(func(b lanes, x []element, i int) element {
		return b.mul(c.coordinate(x[0], i), c.coordinate(x[1], i))
	}))
	return z
}

func (c *itemQuads) Scale(q itemQuad, by [4]int64) itemQuad { return c.Mul(c.integers(by), q) }

func (c *itemQuads) Select(choice int, p, q itemQuad) itemQuad {
	if p.negated != q.negated {
		panic("a choice between quads of unlike signs")
	}
	cond := stored{frameChoices.Plus(choice * c.isa.Bytes()), []interval.Range{interval.Word}}
	p.stored = c.compute([]stored{cond, p.stored, q.stored}, func(b lanes, x []element) element { return b.choose(x[0][0], x[1], x[2]) })
	return p
}

func (c *itemQuads) integers(x [4]int64) (z itemQuad) {
	var magnitudes []*big.Int
	for i, n := range x {
		magnitudes, z.negated[i] = append(magnitudes, magnitude(n)), n < 0
	}
	z.stored = c.constants(magnitudes...)
	return z
}

func (c *itemQuads) read(at vector.Address) itemQuad {
	return itemQuad{stored: stored{at, slices.Repeat(c.contract(), 4)}}
}

func (c *itemQuads) write(at vector.Address, q itemQuad) {
	if c.save(at, q).negated != [4]bool{} {
		panic("a result of the chain has a sign")
	}
}

func (c *itemQuads) save(at vector.Address, q itemQuad) saved {
	z := c.call(at, []stored{q.stored}, byCoordinate(func(b lanes, x []element, i int) element {
		return b.fit(c.coordinate(x[0], i), c.carried())
	}))
	for i, limit := range c.restore(saved{}).ranges {
		interval.Require(z.ranges[i], limit, "a saved limb")
	}
	return saved{at, q.negated}
}

func (c *itemQuads) restore(s saved) itemQuad {
	return itemQuad{stored{s.at, slices.Repeat(c.carried(), 4)}, s.negated}
}
