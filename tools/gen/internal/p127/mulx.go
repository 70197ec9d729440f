package p127

import (
	"log"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// mulx emits arithmetic modulo p = 2^127 - 1 on two words in [0, p]. A step
// leaves its result in the first two registers of acc.
type mulx struct {
	amd64
	frame operand.Mem
	roots map[int]pair // by the node that they are the root of
}

type (
	pair = [2]operand.Op
	quad = [4]operand.Op
)

var (
	acc      = quad{reg.R8, reg.R9, reg.R10, reg.R11}
	second   = quad{reg.RAX, reg.RBX, reg.R12, reg.R13}
	middle   = pair{reg.R14, reg.R15}
	zero     = operand.U8(0)
	one      = operand.U8(1)
	accValue = pair{acc[0], acc[1]}
)

func writeMULX() {
	c, b := &mulx{amd64: newAMD64()}, newBindings("MULX", 2)
	for _, k := range b.collect(mulxFormulas) {
		c.kernel(k.name, k.program)
		b.declare(k)
	}
	output.WriteAMD64(c.Context, target.KernelDir, "mulx", "")
	b.save("amd64")
}

func (c *mulx) kernel(name string, p *slp.Program) {
	l := scalarLayout(p)
	c.beginKernel(name, target.Signature(p, 2))
	c.frame, c.roots = c.AllocLocal(16*l.FrameSize), map[int]pair{}
	for _, s := range l.Steps {
		c.step(l, s)
		c.move(c.words(l.Places[s.Node]), accValue)
	}
	for _, i := range l.Late {
		c.move(accValue, c.words(l.Places[p.Outputs[i]]))
		c.move(c.words(layout.Place{Bank: layout.Result, Index: i}), accValue)
	}
	c.RET()
}

func (c *mulx) words(at layout.Place) pair {
	base := c.frame
	switch at.Bank {
	case layout.Immediate:
		w := limbs.FromBig(at.Value, 2)
		return pair{operand.U64(w[0]), operand.U64(w[1])}
	case layout.Frame:
	default:
		base = operand.Mem{Base: pointers[at.Bank]}
	}
	return pair{base.Offset(16 * at.Index), base.Offset(16*at.Index + 8)}
}

// source is words for instructions that take no 64-bit immediate.
func (c *mulx) source(at layout.Place) pair {
	if at.Bank != layout.Immediate {
		return c.words(at)
	}
	c.move(middle, c.words(at))
	return middle
}

func (c *mulx) move(z, x pair) {
	c.MOVQ(x[0], z[0])
	c.MOVQ(x[1], z[1])
}

func (c *mulx) step(l *layout.Layout, s layout.Step) {
	if x, small, ok := smallProduct(l, s); ok {
		c.timesSmall(c.words(x), small)
		return
	}
	if s.Terms != nil {
		c.sum(l, s.Terms)
		return
	}
	n := l.Nodes[s.Node]
	arg := func(i int) layout.Place { return l.Places[n.Args[i]] }
	switch n.Op {
	case slp.Add:
		c.move(accValue, c.words(arg(0)))
		y := c.source(arg(1))
		c.ADDQ(y[0], acc[0])
		c.ADCQ(y[1], acc[1])
		c.fold()
	case slp.Sub:
		c.move(accValue, c.words(arg(0)))
		y := c.source(arg(1))
		c.SUBQ(y[0], acc[0])
		c.SBBQ(y[1], acc[1])
		// Clearing the sign of a negative difference adds 2^127 = p + 1.
		c.ADDQ(acc[1], acc[1])
		c.SBBQ(zero, acc[0])
		c.SBBQ(zero, acc[1])
		c.SHRQ(one, acc[1])
	case slp.Select:
		c.move(accValue, c.words(arg(2)))
		x := c.source(arg(1))
		c.TESTB(one, c.words(arg(0))[0])
		c.CMOVQNE(x[0], acc[0])
		c.CMOVQNE(x[1], acc[1])
	case slp.Sgn0:
		c.successor(c.words(arg(0)))
		c.NOTQ(acc[0])
	case slp.IsZero:
		c.successor(c.words(arg(0)))
		c.XORQ(one, acc[0])
		c.ORQ(acc[1], acc[0])
		c.CMPQ(acc[0], one)
		c.SBBQ(acc[0], acc[0])
	case slp.Not:
		c.MOVQ(c.words(arg(0))[0], acc[0])
		c.NOTQ(acc[0])
	case slp.And:
		c.MOVQ(c.words(arg(0))[0], acc[0])
		c.ANDQ(c.words(arg(1))[0], acc[0])
	case slp.Xor:
		c.MOVQ(c.words(arg(0))[0], acc[0])
		c.XORQ(c.words(arg(1))[0], acc[0])
	case slp.InvSqrt, slp.Invert:
		c.root(l, s.Node)
	default:
		log.Fatalf("no MULX code for operation %d", n.Op)
	}
}

// successor computes 1 more than the value of x in [0, p).
func (c *mulx) successor(x pair) {
	c.move(accValue, x)
	c.ADDQ(one, acc[0])
	c.ADCQ(zero, acc[1])
	c.fold()
}

// fold reduces a value below 2^128 - 1. Doubling the top word moves bit 127 to
// the carry, which is quicker than BTR; the 1 makes a carry survive the halving.
func (c *mulx) fold() {
	c.ADDQ(acc[1], acc[1])
	c.ADCQ(zero, acc[0])
	c.ADCQ(one, acc[1])
	c.SHRQ(one, acc[1])
}

// timesSmall doubles the constant for the top word, so that the bits from 127
// up are a word of their own.
func (c *mulx) timesSmall(x pair, small uint64) {
	c.MOVQ(operand.U64(small), reg.RDX)
	c.MULXQ(x[0], acc[0], acc[1])
	c.MOVQ(operand.U64(2*small), reg.RDX)
	c.MULXQ(x[1], acc[2], acc[3])
	c.SHRQ(one, acc[2])
	c.ADDQ(acc[3], acc[0])
	c.ADCQ(acc[2], acc[1])
	c.fold()
}

// product sets z = xy. Only x may be a constant.
func (c *mulx) product(z quad, x, y pair) {
	c.MOVQ(x[0], reg.RDX)
	switch {
	case x == y:
		c.MULXQ(reg.RDX, z[0], z[1])
		c.MOVQ(x[1], z[2])
		c.ADDQ(z[2], z[2])
		c.MULXQ(z[2], middle[0], middle[1])
		c.MOVQ(x[1], reg.RDX)
		c.MULXQ(reg.RDX, z[2], z[3])
	case x[1] == operand.U64(0):
		c.MULXQ(y[0], z[0], z[1])
		c.MULXQ(y[1], middle[0], z[2])
		c.XORQ(z[3], z[3])
		c.ADDQ(middle[0], z[1])
		c.ADCQ(zero, z[2])
		return
	default:
		c.MULXQ(y[0], z[0], z[1])
		c.MULXQ(y[1], middle[0], middle[1])
		c.MOVQ(x[1], reg.RDX)
		c.MULXQ(y[0], z[2], z[3])
		c.ADDQ(z[2], middle[0]) // the top words are below 2^63, so this sum fits
		c.ADCQ(z[3], middle[1])
		c.MULXQ(y[1], z[2], z[3])
	}
	c.ADDQ(middle[0], z[1])
	c.ADCQ(middle[1], z[2])
	c.ADCQ(zero, z[3])
}

func (c *mulx) sum(l *layout.Layout, terms []layout.Term) {
	for i, t := range terms {
		z := second
		if i == 0 && !t.Negative {
			z = acc
		} else if i == 0 {
			for _, word := range acc {
				c.XORQ(word, word)
			}
		}
		switch {
		case len(t.Factors) == 2:
			x, y := l.Factors(t)
			c.product(z, c.words(x), c.words(y))
		case z == acc:
			c.move(accValue, c.words(l.Places[t.Factors[0]]))
			c.XORQ(acc[2], acc[2])
			c.XORQ(acc[3], acc[3])
		default:
			x := c.source(l.Places[t.Factors[0]])
			z = quad{x[0], x[1], zero, zero}
		}
		if z == acc {
			continue
		}
		first, rest := c.ADDQ, c.ADCQ
		if t.Negative {
			first, rest = c.SUBQ, c.SBBQ
		}
		first(z[0], acc[0])
		for k := 1; k < len(z); k++ {
			rest(z[k], acc[k])
		}
	}
	plus, _, _, signed := layout.Census(terms)
	c.reduce(plus == 2, signed)
}

// reduce adds the bits of acc from 127 up to those below. Bit 254 has weight
// 1 in a large sum, and is the sign, of weight -1, in a signed one.
func (c *mulx) reduce(large, signed bool) {
	c.ADDQ(acc[1], acc[1])
	c.ADCQ(acc[2], acc[2])
	c.ADCQ(acc[3], acc[3])
	c.SHRQ(one, acc[1])
	add := c.ADDQ
	if large || signed {
		c.BTRQ(operand.U8(63), acc[3])
	}
	if large {
		add = c.ADCQ
	} else if signed {
		c.SBBQ(zero, acc[2])
		c.SBBQ(zero, acc[3])
	}
	add(acc[2], acc[0])
	c.ADCQ(acc[3], acc[1])
	c.fold()
}
