// Package layout orders the steps of a program and gives each value a place,
// for any back end.
package layout

import (
	"math/big"
	"slices"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/slp"
)

// Bank is where a value lives.
type Bank int

const (
	OperandA Bank = iota
	OperandB
	Result
	Frame
	Immediate
)

// Place is an element of a bank, or a constant.
type Place struct {
	Bank  Bank
	Index int
	Value *big.Int
}

// Layout is a program with its steps ordered and its values placed.
type Layout struct {
	*slp.Program
	Steps     []Step
	Places    []Place // by node
	FrameSize int     // in elements
	Late      []int   // the outputs that are still to be copied after the steps
}

// Timing gives a step's rough issue time and latency in cycles, from the number
// of its products.
type Timing func(products int) (issue, latency int)

func (t Timing) of(s Step) (issue, latency int) {
	plus, minus, _, _ := Census(s.Terms)
	return t(plus + minus)
}

// schedule orders steps by their distance from the end, among those whose
// arguments are ready, so that the processor finds independent work nearby.
func schedule(p *slp.Program, steps []Step, t Timing) []Step {
	const pending = 1 << 30
	height, ready := make([]int, len(p.Nodes)), make([]int, len(p.Nodes))
	for _, s := range slices.Backward(steps) {
		_, latency := t.of(s)
		height[s.Node] += latency
		ready[s.Node] = pending
		for _, arg := range s.Args(p) {
			height[arg] = max(height[arg], height[s.Node])
		}
	}
	var ordered []Step
	for now := 0; len(steps) > 0; {
		best, bestStart := 0, pending
		for i, s := range steps {
			start := now
			for _, arg := range s.Args(p) {
				start = max(start, ready[arg])
			}
			if start < bestStart || start == bestStart && height[s.Node] > height[steps[best].Node] {
				best, bestStart = i, start
			}
		}
		s := steps[best]
		issue, latency := t.of(s)
		now, ready[s.Node] = bestStart+issue, bestStart+latency
		ordered, steps = append(ordered, s), slices.Delete(steps, best, best+1)
	}
	return ordered
}

// stageInputs makes an output that is an input a value of its own, x + 0, since
// writing the other outputs could overwrite it.
func stageInputs(p *slp.Program, f *field.Field) {
	for i, output := range p.Outputs {
		if p.Nodes[output].Op == slp.Input {
			p.Nodes = append(p.Nodes, slp.Node{Op: slp.Const, Const: f.Zero()}, slp.Node{Op: slp.Add, Args: []int{output, len(p.Nodes)}})
			p.Outputs[i] = len(p.Nodes) - 1
		}
	}
}

// New places an output straight in the result, unless an operand that
// the result may alias is read at that position later.
// reducible says which sums the back end can reduce at once.
func New(p *slp.Program, f *field.Field, t Timing, reducible func([]Term) bool) *Layout {
	stageInputs(p, f)
	l := &Layout{Program: p, Steps: schedule(p, fuse(p, reducible), t), Places: make([]Place, len(p.Nodes))}
	lastUse := make([]int, len(p.Nodes))
	for i, s := range l.Steps {
		for _, arg := range s.Args(p) {
			lastUse[arg] = i
		}
	}
	for _, output := range p.Outputs {
		lastUse[output] = len(l.Steps)
	}
	lastRead := map[int]int{}
	for i, n := range p.Nodes {
		switch n.Op {
		case slp.Input, slp.InputCond:
			l.Places[i] = Place{Bank: Bank(n.Operand), Index: n.Index}
			lastRead[n.Index] = max(lastRead[n.Index], lastUse[i])
		case slp.Const:
			l.Places[i] = Place{Bank: Immediate, Value: n.Const.Int()}
		}
	}

	var free []int
	for i, s := range l.Steps {
		for _, arg := range s.Args(p) {
			if at := l.Places[arg]; at.Bank == Frame && lastUse[arg] == i && !slices.Contains(free, at.Index) {
				free = append(free, at.Index)
			}
		}
		switch output := slices.Index(p.Outputs, s.Node); {
		case output >= 0 && lastRead[output] <= i:
			l.Places[s.Node] = Place{Bank: Result, Index: output}
		case len(free) > 0:
			l.Places[s.Node], free = Place{Bank: Frame, Index: free[len(free)-1]}, free[:len(free)-1]
		default:
			l.Places[s.Node] = Place{Bank: Frame, Index: l.FrameSize}
			l.FrameSize++
		}
	}
	for i, output := range p.Outputs {
		if l.Places[output] != (Place{Bank: Result, Index: i}) {
			l.Late = append(l.Late, i)
		}
	}
	return l
}

// Factors returns a product's factors, with a constant first.
func (l *Layout) Factors(t Term) (x, y Place) {
	x, y = l.Places[t.Factors[0]], l.Places[t.Factors[1]]
	if y.Bank == Immediate {
		return y, x
	}
	return x, y
}
