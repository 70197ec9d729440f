package p127

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/layout"
)

// MULX, arm64 and Go do the same sums on the same words, so one interval
// analysis serves the three.

const scalarBounds = "No value overflows, and operands and results are at most p."

// proveScalarBounds panics with a interval.Overflow unless, for all operands up to
// p, every step of l fits its words and leaves a value up to p.
func proveScalarBounds(l *layout.Layout) {
	value := func(node int) interval.Range {
		if at := l.Places[node]; at.Bank == layout.Immediate {
			interval.Require(interval.Range{Lo: at.Value, Hi: at.Value}, interval.Unsigned(127), "a constant")
			return interval.Range{Lo: new(big.Int), Hi: at.Value}
		}
		return interval.Unsigned(127)
	}
	for _, s := range l.Steps {
		_, small, isSmall := smallProduct(l, s)
		switch n := l.Nodes[s.Node]; {
		case isSmall:
			once := interval.UpTo(small)
			interval.Require(once.Plus(once), interval.Unsigned(64), "twice a small constant")
			proveFold(interval.Unsigned(64).Times(once).Plus(interval.Unsigned(127)).Plus(interval.Unsigned(63).Times(once.Plus(once)).Over(64)))
		case s.Terms != nil:
			proveSum(s.Terms, value)
		case n.Op == slp.Add:
			proveFold(value(n.Args[0]).Plus(value(n.Args[1])))
		case n.Op == slp.Sub:
			proveSignedFold(value(n.Args[0]).Plus(value(n.Args[1]).Negated()))
		case n.Op == slp.IsZero || n.Op == slp.Sgn0:
			proveFold(value(n.Args[0]).Plus(interval.Only(1)))
		case n.Op == slp.InvSqrt || n.Op == slp.Invert:
			proveSum([]layout.Term{{Factors: []int{s.Node, s.Node}}}, value)
		}
	}
}

// proveSum follows a sum of four words, whose bits from 127 up are folded if it
// has two products or a sign, and are then added to the rest.
func proveSum(terms []layout.Term, value func(node int) interval.Range) {
	sum := interval.Only(0)
	for _, t := range terms {
		x := value(t.Factors[0])
		if len(t.Factors) == 2 {
			y := value(t.Factors[1])
			interval.Require(x.Over(64).Plus(x.Over(64)), interval.Unsigned(64), "twice a top word")
			interval.Require(x.Over(64).Plus(y.Over(64)).Times(interval.Unsigned(64)), interval.Unsigned(128), "a product's middle words")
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
		interval.Require(sum.Over(127), interval.Unsigned(127), "the high half of a sum")
	}
	proveFold(interval.Unsigned(127).Plus(interval.Unsigned(127)))
}

// proveFold is for moving bit 127 to bit 0, which takes 2^128 - 1 alone above p.
func proveFold(x interval.Range) {
	interval.Require(x, interval.Unsigned(127).Plus(interval.Unsigned(127)), "a folded value")
}

// proveSignedFold is for adding p to a negative value.
func proveSignedFold(x interval.Range) {
	interval.Require(x, interval.Unsigned(127).Plus(interval.Unsigned(127).Negated()), "a signed value")
}
