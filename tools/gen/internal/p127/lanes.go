package p127

import (
	"log"
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// laneKernel compiles a program to run with an item in each lane.
type laneKernel struct {
	*radix
	*layout.Layout
	file *vector.File
}

// The registers that point to a kernel's banks.
var laneBases = [...]string{layout.OperandA: "SI", layout.OperandB: "CX", layout.Result: "DI", layout.Frame: vector.FrameBase}

func vectorTiming(products int) (issue, latency int) {
	if products == 0 {
		return 2, 6
	}
	return 5 + 5*products, 22 + 12*products
}

func newLaneKernel(file *vector.File, r *radix, p *slp.Program) laneKernel {
	return laneKernel{r, layout.New(p, p127Field(), vectorTiming, reducible), file}
}

func (k laneKernel) newBlock() lanes { return lanes{k.file.NewBlock(k.isa), k.radix} }

func (k laneKernel) address(bank layout.Bank, index int) vector.Address {
	return vector.Address{Base: laneBases[bank], Offset: 8 * k.words() * index}
}

func (k laneKernel) finish(name string, frame int, lines []string) {
	k.file.Function(name, k.bounds(), []vector.Pointer{
		{Name: "out", Words: k.words() * len(k.Outputs), Register: laneBases[layout.Result]},
		{Name: "a", Words: k.words() * k.Operands[0], Register: laneBases[layout.OperandA]},
		{Name: "b", Words: k.words() * k.Operands[1], Register: laneBases[layout.OperandB]},
	}, frame, lines)
}

// inline emits the program as one block, whose values stay in registers.
// Passing one through memory adds a fifth to an IFMA product's latency.
func (k laneKernel) inline(name string) {
	c, values := k.newBlock(), make([]element, len(k.Nodes))
	for i, n := range k.Nodes {
		switch at := k.Places[i]; n.Op {
		case slp.Input:
			values[i] = c.load(k.address(at.Bank, at.Index), k.contract())
		case slp.InputCond:
			values[i] = element{c.SpreadBits(k.address(at.Bank, at.Index))}
		case slp.Const:
			values[i] = c.constant(at.Value)
		}
	}
	for _, s := range k.Steps {
		values[s.Node] = k.step(c, s, func(node int) element { return values[node] })
		if at := k.Places[s.Node]; at.Bank == layout.Result {
			c.store(k.address(at.Bank, at.Index), values[s.Node], k.contract())
		}
	}
	for _, i := range k.Late {
		c.store(k.address(layout.Result, i), values[k.Outputs[i]], k.contract())
	}
	lines, frame := c.Compile(vector.Address{Base: vector.FrameBase}, laneBases[:layout.Frame]...)
	k.finish(name, frame, lines)
}

// step computes any step but an exponentiation. Sums are not carried until
// they are large, or are results.
func (k laneKernel) step(c lanes, s layout.Step, value func(node int) element) element {
	if s.Terms != nil {
		var terms []term
		for _, t := range s.Terms {
			// y is prepared before the products, so it is the one known earlier.
			factors := slices.SortedStableFunc(slices.Values(t.Factors), func(a, b int) int { return k.age(b) - k.age(a) })
			next := term{x: value(factors[0]), negative: t.Negative}
			if len(factors) == 2 {
				next.y = value(factors[1])
			}
			terms = append(terms, next)
		}
		return c.sum(c, terms)
	}
	n, limit := k.Nodes[s.Node], k.roomy()
	if slices.Contains(k.Outputs, s.Node) {
		limit = k.contract()
	}
	arg := func(i int) element { return value(n.Args[i]) }
	switch n.Op {
	case slp.Add:
		return c.fit(c.add(arg(0), arg(1)), limit)
	case slp.Sub:
		return c.fit(c.add(arg(0), c.negate(arg(1))), limit)
	case slp.Select:
		return c.fit(c.choose(arg(0)[0], arg(1), arg(2)), limit)
	case slp.IsZero:
		return element{c.isZero(arg(0))}
	case slp.Sgn0:
		return element{c.sgn0(arg(0))}
	case slp.Not:
		return element{c.not(arg(0)[0])}
	case slp.And:
		return element{c.And(arg(0)[0], arg(1)[0])}
	case slp.Xor:
		return element{c.Xor(arg(0)[0], arg(1)[0])}
	}
	log.Fatalf("no inline code for operation %d", n.Op)
	return nil
}

// age returns the position of a node's step. A constant counts as the latest,
// since it needs no preparing.
func (k laneKernel) age(node int) int {
	if k.Places[node].Bank == layout.Immediate {
		return len(k.Steps)
	}
	return slices.IndexFunc(k.Steps, func(s layout.Step) bool { return s.Node == node })
}
