package formula

import (
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
)

// Quads is arithmetic on four field elements at once, of type Q, with truth
// values of type C. The interpreter and each vector back end supply their own,
// so that all run the one [ChainStep].
type Quads[Q, C any] interface {
	// Hadamard takes (x, y, z, t) to
	// (x + y + z + t, x + y - z - t, x - y + z - t, x - y - z + t).
	Hadamard(x Q) Q
	// SquaredHadamard is the square of Hadamard, and so is free in its signs.
	SquaredHadamard(x Q) Q
	Mul(x, y Q) Q
	Square(x Q) Q
	Scale(x Q, by [4]int64) Q
	// Select returns x if c holds, else y.
	Select(c C, x, y Q) Q
}

// Triangle is the images of [a]P + [b]Q at three corners (a, b) of a unit
// square: where both are even, where they are mixed, and where both are odd.
type Triangle[Q any] struct{ E, M, O Q }

// The secret choices of a step, in the order that it takes them.
const (
	AddsO       = iota // the new M is M + O, not M + E
	DoublesM           // the new E is twice M, not twice M's other summand
	DiffersByP         // M and that summand differ by P, not Q
	DiffersLess        // E and O differ by P - Q, not P + Q
	Choices            // their number
)

// ChainConstants are coprime integers in the ratios 1/Theta and 1/H(Theta).
type ChainConstants struct{ Outer, Inner [4]int64 }

// ChainConstants returns what ChainStep multiplies by.
func (s *Surface) ChainConstants() ChainConstants {
	x, y, z, t := s.Theta[0], s.Theta[1], s.Theta[2], s.Theta[3]
	return ChainConstants{reciprocalRatio(s.Theta), reciprocalRatio([4]int64{x + y + z + t, x + y - z - t, x - y + z - t, x - y - z + t})}
}

func reciprocalRatio(x [4]int64) (r [4]int64) {
	multiple := big.NewInt(1)
	for _, entry := range x {
		n := big.NewInt(entry)
		multiple.Mul(multiple, n.Abs(n.Quo(n, new(big.Int).GCD(nil, nil, multiple, n))))
	}
	for i, entry := range x {
		r[i] = multiple.Int64() / entry
	}
	return r
}

// ChainStep is a step of Bernstein's two-dimensional chain ("Differential
// addition chains", 2006): one doubling and two additions, each by
//
//	A + B = H(H(A) H(B) / H(Theta))^2 / (A - B).
//
// That holds for all A and B when no coordinate of A - B is 0. The additions
// share an operand, which is scaled once. In all: 16 products, 16 squares, and
// 12 products by small integers.
func ChainStep[Q, C any](q Quads[Q, C], k ChainConstants, t Triangle[Q], differences [4]Q, choices [Choices]C) Triangle[Q] {
	e, o := q.Hadamard(t.E), q.Hadamard(t.O)
	shared, other := q.Select(choices[AddsO], o, e), q.Select(choices[AddsO], e, o)
	scaled := q.Scale(shared, k.Inner)
	m := q.Hadamard(t.M)

	e = q.Square(q.Select(choices[DoublesM], m, shared))
	o, m = q.Mul(other, scaled), q.Mul(m, scaled)
	e = q.Scale(e, k.Inner)
	o, m, e = q.SquaredHadamard(o), q.SquaredHadamard(m), q.SquaredHadamard(e)

	o = q.Mul(o, q.Select(choices[DiffersLess], differences[3], differences[2]))
	e = q.Scale(e, k.Outer)
	m = q.Mul(m, q.Select(choices[DiffersByP], differences[0], differences[1]))
	return Triangle[Q]{e, m, o}
}

// quad is four coordinates, up to a common factor.
type quad [4]slp.Value

// quads is Quads on a builder's values.
type quads struct{ *curve }

func (quads) Hadamard(x quad) quad {
	a, b, c, d := x[0].Add(x[1]), x[0].Sub(x[1]), x[2].Add(x[3]), x[2].Sub(x[3])
	return quad{a.Add(c), a.Sub(c), b.Add(d), b.Sub(d)}
}

func (q quads) SquaredHadamard(x quad) quad { return q.Square(q.Hadamard(x)) }

func (quads) Mul(x, y quad) quad {
	return quad(tabulate(len(x), func(i int) slp.Value { return x[i].Mul(y[i]) }))
}

func (q quads) Square(x quad) quad { return q.Mul(x, x) }

func (q quads) Scale(x quad, by [4]int64) quad { return q.Mul(x, q.integers(by)) }

func (quads) Select(c slp.Cond, x, y quad) quad { return quad(choose(c, x[:], y[:])) }

func (c *curve) integers(x [4]int64) quad {
	return quad(tabulate(len(x), func(i int) slp.Value { return c.b.Const(c.eta.Curve().Field().FromInt64(x[i])) }))
}

func (c *curve) quadInput(operand int) quad { return quad(c.b.Inputs(operand, 4)) }

func (s surface) stepFormula() []slp.Value {
	t := Triangle[quad]{s.quadInput(0), s.quadInput(0), s.quadInput(0)}
	differences := [4]quad{s.quadInput(1), s.quadInput(1), s.quadInput(1), s.quadInput(1)}
	var choices [Choices]slp.Cond
	for i := range choices {
		choices[i] = s.b.InputCond(1)
	}
	t = ChainStep(quads{s.curve}, s.ChainConstants(), t, differences, choices)
	return slices.Concat(t.E[:], t.M[:], t.O[:])
}
