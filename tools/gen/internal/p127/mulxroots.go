package p127

import (
	"fmt"
	"slices"

	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The powers of up to three chains stay in registers, since a pass through
// memory would add half to a square's latency.
var (
	chainPowers  = []pair{{reg.RAX, reg.RBX}, {reg.R12, reg.R13}, {reg.R10, reg.R11}}
	chainCounter = reg.R9
)

// root computes a node of InvSqrt or Invert. The first node of an slp.InvSqrts
// to come computes all.
func (c *mulx) root(l *layout.Layout, node int) {
	n := l.Nodes[node]
	if _, done := c.roots[n.Args[0]]; !done {
		var xs []pair
		for _, arg := range n.Args {
			xs = append(xs, c.words(l.Places[arg]))
		}
		for i, root := range c.invSqrts(fmt.Sprint("root", node), xs) {
			c.roots[n.Args[i]] = root
		}
	}
	root := c.roots[n.Args[0]]
	if n.Op == slp.Invert { // x^(p-2) = x (x^((p-3)/4))^4
		root = c.squareTimes(fmt.Sprint("invert", node), 2, []pair{root}, []pair{c.words(l.Places[n.Args[0]])})[0]
	}
	c.move(accValue, root)
}

// invSqrts computes x^((p-3)/4) for each x.
func (c *mulx) invSqrts(label string, xs []pair) []pair {
	powers := [][]pair{xs}
	for i, step := range p127.RootChain {
		powers = append(powers, c.squareTimes(fmt.Sprint(label, "step", i), step.Squarings, powers[i], powers[step.Factor]))
	}
	return powers[len(powers)-1]
}

// squareTimes squares each x count times, and multiplies it by its factor.
func (c *mulx) squareTimes(label string, count int, xs, factors []pair) (results []pair) {
	powers := slices.Clone(chainPowers[:len(xs)])
	for i, x := range xs {
		c.move(powers[i], x)
	}
	c.MOVQ(operand.U32(count), chainCounter)
	c.Label(label)
	for _, x := range powers {
		c.squareInPlace(x)
	}
	c.DECQ(chainCounter)
	c.JNZ(operand.LabelRef(label))
	for i, x := range powers {
		slot := c.AllocLocal(16)
		results = append(results, pair{slot, slot.Offset(8)})
		if slices.Contains(acc[:], x[0]) {
			powers[i] = results[i]
			c.move(powers[i], x)
		}
	}
	for i, x := range powers {
		c.product(acc, x, factors[i])
		c.reduce(false, false)
		c.move(results[i], accValue)
	}
	return results
}

// squareInPlace is for a chain, where latency counts, and BTR's is less.
func (c *mulx) squareInPlace(x pair) {
	z := quad{x[0], x[1], acc[0], reg.RDX}
	c.MOVQ(x[0], reg.RDX)
	c.MOVQ(x[1], z[2])
	c.ADDQ(x[1], x[1])
	c.MULXQ(x[1], middle[0], middle[1])
	c.MULXQ(reg.RDX, z[0], z[1])
	c.MOVQ(z[2], reg.RDX)
	c.MULXQ(reg.RDX, z[2], z[3])
	c.ADDQ(middle[0], z[1])
	c.ADCQ(middle[1], z[2])
	c.ADCQ(zero, z[3])

	c.BTRQ(operand.U8(63), z[1])
	c.ADCQ(z[2], z[2])
	c.ADCQ(z[3], z[3])
	c.ADDQ(z[2], z[0])
	c.ADCQ(z[3], z[1])
	c.BTRQ(operand.U8(63), z[1])
	c.ADCQ(zero, z[0])
	c.ADCQ(zero, z[1])
}
