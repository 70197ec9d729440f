package p127

import (
	"fmt"

	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/mmcloughlin/avo/operand"
)

// invSqrt computes x^((p-3)/4).
func (c *mulx) invSqrt(node int, x pair) {
	powers := []pair{x}
	c.move(accValue, x)
	for i, step := range p127.RootChain {
		c.squareTimes(fmt.Sprint("root", node, "step", i), step.Squarings, powers[step.Factor])
		slot := c.AllocLocal(16)
		powers = append(powers, pair{slot, slot.Offset(8)})
		c.move(powers[i+1], accValue)
	}
}

// squareTimes squares the last result count times, and multiplies it by factor.
func (c *mulx) squareTimes(label string, count int, factor pair) {
	x, counter := pair{second[0], second[1]}, second[2]
	c.MOVQ(operand.U32(count), counter)
	c.Label(label)
	c.move(x, accValue)
	c.squareSoon(x)
	c.DECQ(counter)
	c.JNZ(operand.LabelRef(label))
	c.move(x, accValue)
	c.product(acc, x, factor)
	c.reduce(false, false)
}

// squareSoon is a square for a chain, where latency counts, and BTR's is less.
func (c *mulx) squareSoon(x pair) {
	c.product(acc, x, x)
	c.BTRQ(operand.U8(63), acc[1])
	c.ADCQ(acc[2], acc[2])
	c.ADCQ(acc[3], acc[3])
	c.ADDQ(acc[2], acc[0])
	c.ADCQ(acc[3], acc[1])
	c.BTRQ(operand.U8(63), acc[1])
	c.ADCQ(zero, acc[0])
	c.ADCQ(zero, acc[1])
}

func (c *mulx) local() pair {
	slot := c.AllocLocal(16)
	return pair{slot, slot.Offset(8)}
}

// oneOfRoots computes a node of slp.InvSqrts. The first of them to come computes
// all, with their squarings interleaved.
func (c *mulx) oneOfRoots(l *layout.Layout, node int) {
	args, counter := l.Nodes[node].Args, second[2]
	if _, done := c.roots[args[0]]; !done {
		powers := make([][]pair, len(args))
		for i, arg := range args {
			powers[i], c.roots[arg] = []pair{c.words(l.Places[arg])}, c.local()
			c.move(accValue, powers[i][0])
			c.move(c.roots[arg], accValue)
		}
		for n, step := range p127.RootChain {
			label := fmt.Sprint("roots", node, "step", n)
			c.MOVQ(operand.U32(step.Squarings), counter)
			c.Label(label)
			for _, arg := range args {
				c.squareSoon(c.roots[arg])
				c.move(c.roots[arg], accValue)
			}
			c.DECQ(counter)
			c.JNZ(operand.LabelRef(label))
			for i, arg := range args {
				c.product(acc, powers[i][step.Factor], c.roots[arg])
				c.reduce(false, false)
				powers[i] = append(powers[i], c.local())
				c.move(powers[i][n+1], accValue)
				c.move(c.roots[arg], accValue)
			}
		}
	}
	c.move(accValue, c.roots[args[0]])
}
