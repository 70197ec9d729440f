package p127

import (
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
)

// reducible reports whether one reduction modulo p = 2^127 - 1 takes the sum.
// Values are at most p, so an unsigned sum is at most 2p^2 + p < 2^255 - 1, and
// a signed one at most p^2 + p = 2^254 - 2^127 in size.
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
	return layout.New(p, p127Field(), scalarTiming, reducible)
}
