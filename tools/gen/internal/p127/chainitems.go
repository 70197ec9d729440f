package p127

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// itemQuads holds a quad as four elements, with another item in each lane.
type itemQuads struct{ lanes }

// itemQuad's signs are known when it is compiled, and cost nothing in a sum.
type itemQuad struct {
	x       [4]element
	negated [4]bool
}

func writeItemChain(file *vector.File, name string, r *radix, s *formula.Surface) {
	l := chainLayout{r.isa, r.isa.Lanes, 4 * r.words(), 32 * r.words()}
	writeChain(file, name, r, s, l, func(c lanes) quadForm[itemQuad] { return itemQuads{c} })
}

func (c itemQuads) coordinates(each func(i int) (element, bool)) (z itemQuad) {
	for i := range z.x {
		z.x[i], z.negated[i] = each(i)
	}
	return z
}

// Hadamard adds a multiple of p to the first coordinate, and so to every result.
// It works limb by limb, in few registers.
func (c itemQuads) Hadamard(q itemQuad) (z itemQuad) {
	m := c.cover(func(i int) *big.Int {
		sum := new(big.Int)
		for _, x := range q.x[1:] {
			sum.Sub(sum, x[i].High)
		}
		return sum
	})
	butterfly := func(x, y vector.Value, negated bool) (vector.Value, vector.Value) {
		if negated {
			return c.Sub(x, y), c.Add(x, y)
		}
		return c.Add(x, y), c.Sub(x, y)
	}
	for i := range c.Widths {
		var r [4]vector.Value
		a, b := butterfly(c.Add(q.x[0][i], c.Const(c.multipleOfP(m, i))), q.x[1][i], q.negated[0] != q.negated[1])
		d, e := butterfly(q.x[2][i], q.x[3][i], q.negated[2] != q.negated[3])
		r[0], r[1] = butterfly(a, d, q.negated[0] != q.negated[2])
		r[2], r[3] = butterfly(b, e, q.negated[0] != q.negated[2])
		for j := range r {
			z.x[j], z.negated[j] = append(z.x[j], r[j]), q.negated[0]
		}
	}
	return z
}

func (c itemQuads) SquaredHadamard(q itemQuad) itemQuad { return c.Square(c.Hadamard(q)) }

func (c itemQuads) Square(q itemQuad) itemQuad { return c.Mul(q, q) }

func (c itemQuads) Mul(p, q itemQuad) itemQuad {
	return c.coordinates(func(i int) (element, bool) { return c.mul(p.x[i], q.x[i]), p.negated[i] != q.negated[i] })
}

func (c itemQuads) Scale(q itemQuad, by [4]int64) itemQuad { return c.Mul(c.integers(by), q) }

func (c itemQuads) Select(choice int, p, q itemQuad) itemQuad {
	if p.negated != q.negated {
		panic("a choice between quads of unlike signs")
	}
	cond := c.Load(frameChoices.Plus(choice*c.Bytes()), vector.UpTo(1<<64-1))
	return c.coordinates(func(i int) (element, bool) { return c.choose(cond, p.x[i], q.x[i]), p.negated[i] })
}

func (c itemQuads) integers(x [4]int64) itemQuad {
	return c.coordinates(func(i int) (element, bool) { return c.constant(magnitude(x[i])), x[i] < 0 })
}

func (c itemQuads) read(at vector.Address) itemQuad {
	return c.coordinates(func(i int) (element, bool) { return c.load(at.Plus(8*c.words()*i), c.contract()), false })
}

func (c itemQuads) write(at vector.Address, q itemQuad) {
	if c.save(at, q).negated != [4]bool{} {
		panic("a result of the chain has a sign")
	}
}

func (c itemQuads) save(at vector.Address, q itemQuad) saved {
	for i, x := range q.x {
		c.store(at.Plus(8*c.words()*i), c.fit(x, c.carried()), c.carried())
	}
	return saved{at, q.negated}
}

func (c itemQuads) restore(s saved) itemQuad {
	return c.coordinates(func(i int) (element, bool) { return c.load(s.at.Plus(8*c.words()*i), c.carried()), s.negated[i] })
}
