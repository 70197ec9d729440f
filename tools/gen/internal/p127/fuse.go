package p127

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
)

// term is a node, or the product of two, with a sign.
type term struct {
	negative bool
	factors  []int
}

// step computes one node. If terms is set it is their sum, reduced once, and
// otherwise the node's own operation.
type step struct {
	node  int
	terms []term
}

func (s step) args(p *slp.Program) []int {
	if s.terms == nil {
		return p.Nodes[s.node].Args
	}
	var args []int
	for _, t := range s.terms {
		args = append(args, t.factors...)
	}
	return args
}

// census counts the positive products, negative products and plain nodes.
func census(terms []term) (plus, minus, plain int, signed bool) {
	for _, t := range terms {
		signed = signed || t.negative
		switch {
		case len(t.factors) == 1:
			plain++
		case t.negative:
			minus++
		default:
			plus++
		}
	}
	return plus, minus, plain, signed
}

// reducible reports whether one reduction modulo p = 2^127 - 1 takes the sum.
// Values are at most p, so an unsigned sum is at most 2p^2 + p < 2^255 - 1, and
// a signed one at most p^2 + p = 2^254 - 2^127 in size.
func reducible(terms []term) bool {
	plus, minus, plain, signed := census(terms)
	if signed {
		return plus <= 1 && minus <= 1 && plain <= 1
	}
	return plus <= 2 && plain <= 1
}

// fuse returns the steps of p, with each product that is used once merged into
// the sum that uses it. A sum starts with a positive product if it has one.
func fuse(p *slp.Program) []step {
	uses := make([]int, len(p.Nodes))
	for _, n := range p.Nodes {
		for _, arg := range n.Args {
			uses[arg]++
		}
	}
	for _, output := range p.Outputs {
		uses[output] += 2
	}

	sums := make([][]term, len(p.Nodes))
	merged := make([]bool, len(p.Nodes))
	for i, n := range p.Nodes {
		switch n.Op {
		case slp.Mul:
			sums[i] = []term{{factors: n.Args}}
		case slp.Square:
			sums[i] = []term{{factors: []int{n.Args[0], n.Args[0]}}}
		case slp.Add, slp.Sub:
		choices:
			for _, open := range [][2]bool{{true, true}, {true, false}, {false, true}} {
				var terms []term
				for side, arg := range n.Args {
					parts := []term{{factors: []int{arg}}}
					if open[side] {
						if parts = sums[arg]; parts == nil || uses[arg] > 1 {
							continue choices
						}
					}
					for _, t := range parts {
						terms = append(terms, term{t.negative != (side == 1 && n.Op == slp.Sub), t.factors})
					}
				}
				if reducible(terms) {
					sums[i] = terms
					merged[n.Args[0]], merged[n.Args[1]] = open[0], open[1]
					break
				}
			}
		}
	}

	var steps []step
	for i, n := range p.Nodes {
		if !merged[i] && len(n.Args) > 0 {
			slices.SortStableFunc(sums[i], func(s, t term) int { return s.rank() - t.rank() })
			steps = append(steps, step{i, sums[i]})
		}
	}
	return steps
}

func (t term) rank() int {
	if t.negative {
		return 4 - len(t.factors)
	}
	return 2 - len(t.factors)
}
