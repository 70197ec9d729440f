package p129

import (
	"math/big"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/slp"
)

// squareRun is a node that squares its argument Index times, in a loop.
const squareRun slp.Op = 255

// expansion rewrites a program in the operations that the assembly has.
type expansion struct {
	slp.Program
	field  *field.Field
	staged map[int]int
}

// expand returns p without inversions and roots, and with its inputs and
// constants read by sums alone, which can make them tight.
func expand(p *slp.Program, f *field.Field) *slp.Program {
	e := &expansion{slp.Program{Operands: p.Operands}, f, map[int]int{}}
	moved := make([]int, len(p.Nodes))
	for i, n := range p.Nodes {
		var args []int
		for _, arg := range n.Args {
			args = append(args, moved[arg])
		}
		switch {
		case args == nil:
			moved[i] = e.push(n)
		case n.Op == slp.Invert:
			moved[i] = e.power(args[0], new(big.Int).Sub(f.Order(), big.NewInt(2)))
		case n.Op == slp.InvSqrt:
			moved[i] = e.invSqrt(args[0])
		default:
			moved[i] = e.apply(n.Op, args...)
		}
	}
	for _, output := range p.Outputs {
		e.Outputs = append(e.Outputs, e.stage(moved[output]))
	}
	return &e.Program
}

func (e *expansion) push(n slp.Node) int {
	e.Nodes = append(e.Nodes, n)
	return len(e.Nodes) - 1
}

func (e *expansion) constant(c field.Element) int { return e.push(slp.Node{Op: slp.Const, Const: c}) }

// stage returns x + 0 for an input or a constant, and any other node as it is.
func (e *expansion) stage(x int) int {
	if op := e.Nodes[x].Op; op != slp.Input && op != slp.Const {
		return x
	}
	if _, ok := e.staged[x]; !ok {
		e.staged[x] = e.apply(slp.Add, x, e.constant(e.field.Zero()))
	}
	return e.staged[x]
}

func (e *expansion) apply(op slp.Op, args ...int) int {
	if op != slp.Add && op != slp.Sub {
		for i, arg := range args {
			args[i] = e.stage(arg)
		}
	}
	return e.push(slp.Node{Op: op, Args: args})
}

// power returns x^n for an odd n that is a power of 2 plus a little, as every
// exponent is for this p. The products run beside the squarings.
func (e *expansion) power(x int, n *big.Int) int {
	top := n.BitLen() - 1
	low := new(big.Int).SetBit(n, top, 0).BitLen()
	product := x
	for i := 1; i < low; i++ {
		if x = e.apply(slp.Square, x); n.Bit(i) == 1 {
			product = e.apply(slp.Mul, product, x)
		}
	}
	return e.apply(slp.Mul, product, e.push(slp.Node{Op: squareRun, Args: []int{x}, Index: top - low + 1}))
}

// invSqrt returns the interpreter's value, for non-squares too. As p = 5 mod 8,
// r = x^((p-5)/8) has r^2 x = 1 or -1 for a square, and 2^((p-1)/4) is a root of -1.
func (e *expansion) invSqrt(x int) int {
	p := e.field.Order()
	r := e.power(x, new(big.Int).Rsh(p, 3))
	excess := e.apply(slp.Sub, e.apply(slp.Mul, e.apply(slp.Square, r), x), e.constant(e.field.One()))
	root := e.constant(e.field.FromInt64(2).Exp(new(big.Int).Rsh(p, 2)))
	return e.apply(slp.Select, e.apply(slp.IsZero, excess), r, e.apply(slp.Mul, r, root))
}
