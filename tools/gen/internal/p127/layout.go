package p127

import (
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
)

// bank is where a value lives.
type bank int

const (
	operandA bank = iota
	operandB
	result
	frame
	immediate
)

// place is an element of a bank, or a constant.
type place struct {
	bank  bank
	index int
	value *big.Int
}

// layout is a program with its steps ordered and its values placed.
type layout struct {
	*slp.Program
	steps     []step
	places    []place // by node
	frameSize int     // in elements
	late      []int   // the outputs that are still to be copied after the steps
}

// timing gives a step's rough issue time and latency in cycles, from the number
// of its products.
type timing func(products int) (issue, latency int)

func scalarTiming(products int) (issue, latency int) {
	if products == 0 {
		return 2, 6
	}
	return 2 + 3*products, 14 + 2*products
}

func (t timing) of(s step) (issue, latency int) {
	plus, minus, _, _ := census(s.terms)
	return t(plus + minus)
}

// schedule orders steps by their distance from the end, among those whose
// arguments are ready, so that the processor finds independent work nearby.
func schedule(p *slp.Program, steps []step, t timing) []step {
	const pending = 1 << 30
	height, ready := make([]int, len(p.Nodes)), make([]int, len(p.Nodes))
	for _, s := range slices.Backward(steps) {
		_, latency := t.of(s)
		height[s.node] += latency
		ready[s.node] = pending
		for _, arg := range s.args(p) {
			height[arg] = max(height[arg], height[s.node])
		}
	}
	var ordered []step
	for now := 0; len(steps) > 0; {
		best, bestStart := 0, pending
		for i, s := range steps {
			start := now
			for _, arg := range s.args(p) {
				start = max(start, ready[arg])
			}
			if start < bestStart || start == bestStart && height[s.node] > height[steps[best].node] {
				best, bestStart = i, start
			}
		}
		s := steps[best]
		issue, latency := t.of(s)
		now, ready[s.node] = bestStart+issue, bestStart+latency
		ordered, steps = append(ordered, s), slices.Delete(steps, best, best+1)
	}
	return ordered
}

// stageInputs makes an output that is an input a value of its own, x + 0, since
// writing the other outputs could overwrite it.
func stageInputs(p *slp.Program) {
	for i, output := range p.Outputs {
		if p.Nodes[output].Op == slp.Input {
			p.Nodes = append(p.Nodes, slp.Node{Op: slp.Const, Const: p127Field().Zero()}, slp.Node{Op: slp.Add, Args: []int{output, len(p.Nodes)}})
			p.Outputs[i] = len(p.Nodes) - 1
		}
	}
}

// newLayout places an output straight in the result, unless an operand that
// the result may alias is read at that position later.
func newLayout(p *slp.Program, t timing) *layout {
	stageInputs(p)
	l := &layout{Program: p, steps: schedule(p, fuse(p), t), places: make([]place, len(p.Nodes))}
	lastUse := make([]int, len(p.Nodes))
	for i, s := range l.steps {
		for _, arg := range s.args(p) {
			lastUse[arg] = i
		}
	}
	for _, output := range p.Outputs {
		lastUse[output] = len(l.steps)
	}
	lastRead := map[int]int{}
	for i, n := range p.Nodes {
		switch n.Op {
		case slp.Input, slp.InputCond:
			l.places[i] = place{bank: bank(n.Operand), index: n.Index}
			lastRead[n.Index] = max(lastRead[n.Index], lastUse[i])
		case slp.Const:
			l.places[i] = place{bank: immediate, value: n.Const.Int()}
		}
	}

	var free []int
	for i, s := range l.steps {
		for _, arg := range s.args(p) {
			if at := l.places[arg]; at.bank == frame && lastUse[arg] == i && !slices.Contains(free, at.index) {
				free = append(free, at.index)
			}
		}
		switch output := slices.Index(p.Outputs, s.node); {
		case output >= 0 && lastRead[output] <= i:
			l.places[s.node] = place{bank: result, index: output}
		case len(free) > 0:
			l.places[s.node], free = place{bank: frame, index: free[len(free)-1]}, free[:len(free)-1]
		default:
			l.places[s.node] = place{bank: frame, index: l.frameSize}
			l.frameSize++
		}
	}
	for i, output := range p.Outputs {
		if l.places[output] != (place{bank: result, index: i}) {
			l.late = append(l.late, i)
		}
	}
	return l
}
