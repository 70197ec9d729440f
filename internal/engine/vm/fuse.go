package vm

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/slp"
)

// sum is a node that is not computed yet. Its signs are in its values, of which
// any may still be a negative that no step stores.
type sum struct {
	products [][2]value
	terms    []value
}

func (s sum) plus(t sum) sum {
	return sum{slices.Concat(s.products, t.products), slices.Concat(s.terms, t.terms)}
}

func (s sum) negative() (t sum) {
	for _, factors := range s.products {
		t.products = append(t.products, [2]value{factors[0].negative(), factors[1]})
	}
	for _, term := range s.terms {
		t.terms = append(t.terms, term.negative())
	}
	return t
}

// fuser turns a program's additions, subtractions and products into sums.
type fuser struct {
	steps  []step
	sums   []sum           // by node
	copies map[value]value // a sum equal to a value that has no negative
}

// fusedPlan merges each sum or product that is used once into the sum that uses
// it, as far as an arith.Sum of maxProducts has room.
func fusedPlan(p *slp.Program, maxProducts int) *plan {
	uses, needed := make([]int, len(p.Nodes)), make([]bool, len(p.Nodes))
	for _, node := range p.Nodes {
		for _, arg := range node.Args {
			uses[arg]++
			needed[arg] = needed[arg] || node.Op != slp.Add && node.Op != slp.Sub
		}
	}
	for _, output := range p.Outputs {
		needed[output] = true
	}

	f := &fuser{sums: make([]sum, len(p.Nodes)), copies: map[value]value{}}
	for i, node := range p.Nodes {
		switch node.Op {
		case slp.Mul, slp.Square:
			f.sums[i].products = [][2]value{{f.compute(node.Args[0]), f.compute(node.Args[len(node.Args)-1])}}
		case slp.Add, slp.Sub:
			f.sums[i] = f.combine(p, node, maxProducts)
		default:
			s := step{Node: node}
			for _, arg := range node.Args {
				s.args = append(s.args, f.stored(f.compute(arg)))
			}
			f.sums[i].terms = []value{f.push(s)}
		}
		// Repeating a short sum of plain terms costs less than a step.
		if s := f.sums[i]; needed[i] || uses[i] > 1 && (len(s.products) > 0 || len(s.terms) > 2) {
			f.compute(i)
		}
	}
	l := &plan{}
	for _, output := range p.Outputs {
		l.outputs = append(l.outputs, f.stored(f.compute(output)))
	}
	l.steps, l.order = f.steps, schedule(f.steps)
	return l
}

func (f *fuser) push(s step) value {
	f.steps = append(f.steps, s)
	return valueOf(len(f.steps) - 1)
}

// combine returns an addition or a subtraction. While that is too long, it
// computes the longer side.
func (f *fuser) combine(p *slp.Program, node slp.Node, maxProducts int) sum {
	for {
		x, y := f.sums[node.Args[0]], f.sums[node.Args[1]]
		if first := p.Nodes[node.Args[0]]; first.Op == slp.Const && first.Const.IsZero() {
			x = sum{}
		}
		if node.Op == slp.Sub {
			y = y.negative()
		}
		both := x.plus(y)
		excess := len(x.products) - len(y.products)
		if len(both.products) <= maxProducts {
			if len(both.terms) <= arith.MaxOffsets {
				return both
			}
			excess = len(x.terms) - len(y.terms)
		}
		if excess > 0 {
			f.compute(node.Args[0])
		} else {
			f.compute(node.Args[1])
		}
	}
}

// compute returns a node's value, with a step for it unless it is one term.
func (f *fuser) compute(node int) value {
	s := f.sums[node]
	if len(s.products) == 0 && len(s.terms) == 1 {
		return s.terms[0]
	}
	var args []value
	for _, factors := range s.products {
		x, y := factors[0], factors[1]
		if !f.isStored(x) && f.isStored(y.negative()) || !f.isStored(y) && f.isStored(x.negative()) {
			x, y = x.negative(), y.negative()
		}
		args = append(args, f.stored(x), f.stored(y))
	}
	for _, term := range s.terms {
		args = append(args, f.stored(term))
	}
	v := f.push(step{slp.Node{Op: opSum}, args, len(s.products)})
	f.sums[node] = sum{terms: []value{v}}
	return v
}

func (f *fuser) isStored(v value) bool {
	op := f.steps[v.step()].Op
	return v == valueOf(v.step()) || op == opSum || op == slp.Const
}

// stored returns v, or else the negative of a copy of -v.
func (f *fuser) stored(v value) value {
	if f.isStored(v) {
		return v
	}
	if _, ok := f.copies[v.negative()]; !ok {
		f.copies[v.negative()] = f.push(step{slp.Node{Op: opSum}, []value{v.negative()}, 0})
	}
	return f.copies[v.negative()].negative()
}
