package layout

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
)

// Term is a node, or the product of two, with a sign.
type Term struct {
	Negative bool
	Factors  []int
}

// Step computes one node. If terms is set it is their sum, reduced once, and
// otherwise the node's own operation.
type Step struct {
	Node  int
	Terms []Term
}

func (s Step) Args(p *slp.Program) []int {
	if s.Terms == nil {
		return p.Nodes[s.Node].Args
	}
	var args []int
	for _, t := range s.Terms {
		args = append(args, t.Factors...)
	}
	return args
}

// Census counts the positive products, negative products and plain nodes.
func Census(terms []Term) (plus, minus, plain int, signed bool) {
	for _, t := range terms {
		signed = signed || t.Negative
		switch {
		case len(t.Factors) == 1:
			plain++
		case t.Negative:
			minus++
		default:
			plus++
		}
	}
	return plus, minus, plain, signed
}

// fuse returns the steps of p, with each product that is used once merged into
// the sum that uses it. A sum starts with a positive product if it has one.
func fuse(p *slp.Program, reducible func([]Term) bool) []Step {
	uses := make([]int, len(p.Nodes))
	for _, n := range p.Nodes {
		for _, arg := range n.Args {
			uses[arg]++
		}
	}
	for _, output := range p.Outputs {
		uses[output] += 2
	}

	sums := make([][]Term, len(p.Nodes))
	merged := make([]bool, len(p.Nodes))
	for i, n := range p.Nodes {
		switch n.Op {
		case slp.Mul:
			sums[i] = []Term{{Factors: n.Args}}
		case slp.Square:
			sums[i] = []Term{{Factors: []int{n.Args[0], n.Args[0]}}}
		case slp.Add, slp.Sub:
		choices:
			for _, open := range [][2]bool{{true, true}, {true, false}, {false, true}} {
				var terms []Term
				for side, arg := range n.Args {
					parts := []Term{{Factors: []int{arg}}}
					if open[side] {
						if parts = sums[arg]; parts == nil || uses[arg] > 1 {
							continue choices
						}
					}
					for _, t := range parts {
						terms = append(terms, Term{t.Negative != (side == 1 && n.Op == slp.Sub), t.Factors})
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

	var steps []Step
	for i, n := range p.Nodes {
		if !merged[i] && len(n.Args) > 0 {
			slices.SortStableFunc(sums[i], func(s, t Term) int { return s.rank() - t.rank() })
			steps = append(steps, Step{i, sums[i]})
		}
	}
	return steps
}

func (t Term) rank() int {
	if t.Negative {
		return 4 - len(t.Factors)
	}
	return 2 - len(t.Factors)
}
