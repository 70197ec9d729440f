package p127

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// MULX, arm64 and Go do the same sums on the same words, so one interval
// analysis serves the three.

const scalarBounds = "No value overflows, and operands and results are at most p."

func below(bits uint) vector.Range {
	power := new(big.Int).Lsh(big.NewInt(1), bits)
	return vector.Range{Low: new(big.Int), High: power.Sub(power, big.NewInt(1))}
}

// proveScalarBounds panics with a vector.Overflow unless, for all operands up to
// p, every step of l fits its words and leaves a value up to p.
func proveScalarBounds(l *layout.Layout) {
	value := func(node int) vector.Range {
		if at := l.Places[node]; at.Bank == layout.Immediate {
			vector.Require(vector.Range{Low: at.Value, High: at.Value}, below(127), "a constant")
			return vector.Range{Low: new(big.Int), High: at.Value}
		}
		return below(127)
	}
	for _, s := range l.Steps {
		_, small, isSmall := smallProduct(l, s)
		switch n := l.Nodes[s.Node]; {
		case isSmall:
			once := vector.UpTo(small)
			vector.Require(once.Plus(once), below(64), "twice a small constant")
			proveFold(below(64).Times(once).Plus(below(127)).Plus(below(63).Times(once.Plus(once)).Over(64)))
		case s.Terms != nil:
			proveSum(s.Terms, value)
		case n.Op == slp.Add:
			proveFold(value(n.Args[0]).Plus(value(n.Args[1])))
		case n.Op == slp.Sub:
			proveSignedFold(value(n.Args[0]).Plus(value(n.Args[1]).Negated()))
		case n.Op == slp.IsZero || n.Op == slp.Sgn0:
			proveFold(value(n.Args[0]).Plus(vector.Exactly(1)))
		case n.Op == slp.InvSqrt || n.Op == slp.Invert:
			proveSum([]layout.Term{{Factors: []int{s.Node, s.Node}}}, value)
		}
	}
}

// proveSum follows a sum of four words, whose bits from 127 up are folded if it
// has two products or a sign, and are then added to the rest.
func proveSum(terms []layout.Term, value func(node int) vector.Range) {
	sum := vector.Exactly(0)
	for _, t := range terms {
		x := value(t.Factors[0])
		if len(t.Factors) == 2 {
			y := value(t.Factors[1])
			vector.Require(x.Over(64).Plus(x.Over(64)), below(64), "twice a top word")
			vector.Require(x.Over(64).Plus(y.Over(64)).Times(below(64)), below(128), "a product's middle words")
			x = x.Times(y)
		}
		if t.Negative {
			x = x.Negated()
		}
		sum = sum.Plus(x)
	}
	switch plus, _, _, signed := layout.Census(terms); {
	case signed:
		proveSignedFold(sum.Over(127))
	case plus == 2:
		proveFold(sum.Over(127))
	default:
		vector.Require(sum.Over(127), below(127), "the high half of a sum")
	}
	proveFold(below(127).Plus(below(127)))
}

// proveFold is for moving bit 127 to bit 0, which takes 2^128 - 1 alone above p.
func proveFold(x vector.Range) { vector.Require(x, below(127).Plus(below(127)), "a folded value") }

// proveSignedFold is for adding p to a negative value.
func proveSignedFold(x vector.Range) {
	vector.Require(x, below(127).Plus(below(127).Negated()), "a signed value")
}
