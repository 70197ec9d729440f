package formula

import "github.com/etajac/etajac/internal/engine/slp"

// A class is a double exactly if (-1)^deg(u) u(e) is a square at each root e of
// f, by the 2-descent. The five values multiply to a square, so any four that
// are not 0 decide. A u with two roots of f has order 2.

// descent returns the four values that decide, and whether u has at most one root of f.
func (s surface) descent(u poly) (values poly, possible slp.Cond) {
	u = choose(u[2].IsZero().And(u[1].NonZero()), u.neg(), u)
	at := func(i int) slp.Value { return u.eval(s.b.Const(s.Roots[i])) }
	spare, once, twice := at(4), s.b.False(), s.b.False()
	for i := range 4 {
		isRoot := at(i).IsZero()
		values = append(values, isRoot.Select(spare, at(i)))
		once, twice = once.Or(isRoot), twice.Or(once.And(isRoot))
	}
	return values, twice.Not()
}

// areSquares returns whether each value is a square other than 0, given its InvSqrt.
func areSquares(values, roots poly) slp.Cond {
	return tabulate(len(values), func(i int) slp.Value {
		return roots[i].Square().Mul(values[i]).Sub(values.builder().One)
	}).isZero()
}

func (s surface) isDoubleFormula() []slp.Value {
	values, possible := s.descent(s.classInput(0).u)
	roots := tabulate(len(values), func(i int) slp.Value { return values[i].InvSqrt() })
	return poly{possible.And(areSquares(values, roots)).Value()}
}

// decompressDoubleFormula runs two of the four tests beside each of the
// decoder's two roots, which would leave most of the processor idle.
func (s surface) decompressDoubleFormula() []slp.Value {
	u, a, b := poly(s.b.Inputs(0, 3)), s.b.InputCond(1), s.b.InputCond(1)
	values, possible := s.descent(u)
	var roots poly
	decoded := s.decompress(u, a, b, func(x slp.Value) slp.Value {
		three := slp.InvSqrts(x, values[len(roots)], values[len(roots)+1])
		roots = append(roots, three[1:]...)
		return three[0]
	})
	return append(decoded, possible.And(areSquares(values, roots)).Value())
}
