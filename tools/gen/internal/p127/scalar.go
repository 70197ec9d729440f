package p127

import (
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
)

// reducible reports whether one reduction modulo p = 2^127 - 1 takes the sum.
// proveScalarBounds shows that it does.
func reducible(terms []layout.Term) bool {
	plus, minus, plain, signed := layout.Census(terms)
	if signed {
		return plus <= 1 && minus <= 1 && plain <= 1
	}
	return plus <= 2 && plain <= 1
}

func scalarTiming(products int) (issue, latency int) {
	if products == 0 {
		return 2, 6
	}
	return 2 + 3*products, 14 + 2*products
}

func scalarLayout(p *slp.Program) *layout.Layout {
	l := layout.New(p, p127Field(), scalarTiming, reducible)
	proveScalarBounds(l)
	return l
}

// smallProduct reports whether s is x times a constant of at most 62 bits, alone.
func smallProduct(l *layout.Layout, s layout.Step) (x layout.Place, small uint64, ok bool) {
	if len(s.Terms) != 1 || s.Terms[0].Negative {
		return x, 0, false
	}
	constant, x := l.Factors(s.Terms[0])
	if constant.Bank != layout.Immediate || constant.Value.BitLen() > 62 {
		return x, 0, false
	}
	return x, constant.Value.Uint64(), true
}
