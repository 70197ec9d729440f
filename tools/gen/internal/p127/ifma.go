package p127

import (
	"log"
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ifma emits arithmetic modulo p = 2^127 - 1 on eight lanes of three limbs in
// radix 2^43, where 2^129 = 4.
//
// A value has bound B if its limbs are at most B (2^43 - 4). Sums are not
// carried, so bounds add. A factor needs B < 128, since four times a limb must
// fit in the multiplier's 52 bits; two such products stay below 2^62 a column.
type ifma struct {
	amd64
	bounds []int               // by node
	powers map[int]operand.Mem // 2^i, for VPMADD52LUQ
}

const (
	limbBits    = 43
	vectorWords = 24
	carried     = 2  // the bound after carry, and of every operand and result
	maxBound    = 60 // anything above is carried

	highShift = 52 - limbBits
	// maxWeight is the largest sum of products of bounds for which the shifted
	// high halves fit in 52 bits. The top column's is 3 weight 2^34 2^11.
	maxWeight = 42
)

type triple = [3]operand.Op

// Z11 to Z31 hold values: see registerFile.
var (
	high       = triple{reg.Z0, reg.Z1, reg.Z2}
	scratch    = triple{reg.Z3, reg.Z4, reg.Z5}
	quadrupled = triple{nil, reg.Z6, reg.Z7}
	limbMask   = reg.Z8
	// multipleOfP is 4p times the bound carried.
	multipleOfP = triple{reg.Z9, reg.Z10, reg.Z10}
	frameBase   = reg.RBX
)

func vectorTiming(products int) (issue, latency int) {
	if products == 0 {
		return 2, 6
	}
	return 5 + 5*products, 22 + 12*products
}

func writeIFMA(ids []formula.ID) {
	c := &ifma{amd64: newAMD64()}
	for _, id := range ids {
		c.kernel(target.KernelName(p127Set, id, "IFMA"), target.Build(p127Set, id))
	}
	output.WriteAMD64(c.Context, target.KernelDir, "ifma", "")
	writeBindings("IFMA", "amd64", vectorWords, ids)
}

func (c *ifma) kernel(name string, p *slp.Program) {
	l := layout.New(p, p127Field(), vectorTiming, reducible)
	c.beginKernel(name, target.Signature(p, vectorWords))
	if l.FrameSize > 0 {
		c.LEAQ(c.AllocLocal(8*vectorWords*l.FrameSize+64).Offset(63), frameBase)
		c.ANDQ(operand.I8(-64), frameBase)
	}
	c.constants()
	c.bounds = slices.Repeat([]int{carried}, len(p.Nodes))
	file := newRegisterFile(c, l)
	for i, s := range l.Steps {
		z := file.begin(i)
		bound := c.step(file, z, s)
		if bound > maxBound || bound > carried && slices.Contains(p.Outputs, s.Node) {
			c.carry(z)
			bound = carried
		}
		c.bounds[s.Node] = bound
		if at := l.Places[s.Node]; at.Bank == layout.Result {
			c.move(c.limbs(at), z)
		}
	}
	for _, i := range l.Late {
		c.move(c.limbs(layout.Place{Bank: layout.Result, Index: i}), file.get(p.Outputs[i]))
	}
	c.end()
}

func (c *ifma) end() {
	c.VZEROUPPER()
	c.RET()
}

func (c *ifma) broadcast(z operand.Op, value uint64) {
	c.MOVQ(operand.U64(value), reg.RAX)
	c.VPBROADCASTQ(reg.RAX, z)
}

func (c *ifma) constants() {
	c.broadcast(limbMask, 1<<limbBits-1)
	c.broadcast(multipleOfP[0], carried*(1<<limbBits-4))
	c.broadcast(multipleOfP[1], carried*(1<<limbBits-1))
	c.powers = map[int]operand.Mem{}
	for _, i := range []int{2, highShift, highShift + 2} {
		c.powers[i] = c.AllocLocal(8)
		c.MOVQ(operand.U32(1<<i), c.powers[i])
	}
}

func (c *ifma) limbs(at layout.Place) (t triple) {
	base := operand.Mem{Base: frameBase}
	if at.Bank != layout.Frame {
		base.Base = pointers[at.Bank]
	}
	for i := range t {
		t[i] = base.Offset(8*vectorWords*at.Index + 64*i)
	}
	return t
}

func (c *ifma) move(z, x triple) {
	for i := range z {
		c.VMOVDQU64(x[i], z[i])
	}
}

func (c *ifma) load(z triple, at layout.Place) {
	if at.Bank != layout.Immediate {
		c.move(z, c.limbs(at))
		return
	}
	for i := range z {
		c.broadcast(z[i], new(big.Int).Rsh(at.Value, uint(limbBits*i)).Uint64()&(1<<limbBits-1))
	}
}

// negate sets z to a multiple of p less x, and returns z's bound from x's.
func (c *ifma) negate(z, x triple, bound int) int {
	shift := 0
	for carried<<shift < bound {
		shift++
	}
	for i, from := range multipleOfP {
		if shift > 0 {
			c.VPSLLQ(operand.U8(shift), from, z[i])
			from = z[i]
		}
		c.VPSUBQ(x[i], from, z[i])
	}
	return carried<<shift + 1
}

// step computes s in z, and returns its bound.
func (c *ifma) step(file *registerFile, z triple, s layout.Step) int {
	if s.Terms != nil {
		c.sum(file, z, s.Terms)
		return carried
	}
	n := file.Nodes[s.Node]
	first, last := n.Args[len(n.Args)-2], n.Args[len(n.Args)-1]
	y, bound := file.get(last), c.bounds[last]
	switch n.Op {
	case slp.Select:
		c.KMOVB(c.limbs(file.Places[n.Args[0]])[0], reg.K1)
		c.blend(z, file.get(first), y)
		return max(c.bounds[first], bound)
	case slp.Sub:
		bound, y = c.negate(z, y, bound), z
		if at := file.Places[first]; at.Bank == layout.Immediate && at.Value.Sign() == 0 {
			return bound
		}
	case slp.Add:
	default:
		log.Fatalf("no IFMA code for operation %d", n.Op)
	}
	for i, x := range file.get(first) {
		c.VPADDQ(x, y[i], z[i])
	}
	return c.bounds[first] + bound
}

// blend sets z to x in the lanes of K1, and to y in the others.
func (c *ifma) blend(z, x, y triple) {
	for i := range z {
		c.VPBLENDMQ(x[i], y[i], reg.K1, z[i])
	}
}

func (c *ifma) clear(z triple) {
	for _, limb := range z {
		c.VPXORQ(limb, limb, limb)
	}
}

// sum collects the products' low halves in z and their high halves in high.
func (c *ifma) sum(file *registerFile, z triple, terms []layout.Term) {
	c.clear(high)
	if i := slices.IndexFunc(terms, func(t layout.Term) bool { return len(t.Factors) == 1 }); i < 0 {
		c.clear(z)
	} else if x := terms[i].Factors[0]; terms[i].Negative {
		c.negate(z, file.get(x), c.bounds[x])
	} else {
		c.move(z, file.get(x))
	}
	weight := 0
	for _, t := range terms {
		if len(t.Factors) == 1 {
			continue
		}
		// y is prepared before the products, so it is the one known earlier.
		x, y, length := t.Factors[0], t.Factors[1], len(z)
		if file.position[x] < file.position[y] || file.Places[y].Bank == layout.Immediate {
			x, y = y, x
		}
		if at := file.Places[x]; at.Bank == layout.Immediate {
			length = (at.Value.BitLen() + limbBits - 1) / limbBits
		}
		bound := c.bounds[y]
		switch {
		case t.Negative:
			bound = c.negate(scratch, file.get(y), bound)
			c.product(z, file.get(x), scratch, length)
		case x == y:
			c.square(z, file.get(x))
		default:
			c.product(z, file.get(x), file.get(y), length)
		}
		weight += c.bounds[x] * bound
	}
	c.reduce(z, weight)
}

func (c *ifma) multiplyAdd(z triple, column int, x, y operand.Op) {
	c.VPMADD52LUQ(x, y, z[column])
	c.VPMADD52HUQ(x, y, high[column])
}

// product adds the first limbs of x times y to the columns.
func (c *ifma) product(z, x, y triple, length int) {
	for j := len(y) - length + 1; j < len(y); j++ {
		c.VPSLLQ(operand.U8(2), y[j], quadrupled[j])
	}
	for i := range length {
		for j := range y {
			if i+j < 3 {
				c.multiplyAdd(z, i+j, x[i], y[j])
			} else {
				c.multiplyAdd(z, i+j-3, x[i], quadrupled[j])
			}
		}
	}
}

// square adds the square of x to the columns.
func (c *ifma) square(z, x triple) {
	c.VPADDQ(x[0], x[0], scratch[0])
	c.VPADDQ(x[1], x[1], scratch[1])
	c.VPSLLQ(operand.U8(2), x[2], quadrupled[2])
	c.multiplyAdd(z, 0, x[0], x[0])
	c.multiplyAdd(z, 2, x[1], x[1])
	c.multiplyAdd(z, 1, scratch[0], x[1])
	c.multiplyAdd(z, 0, scratch[1], quadrupled[2])
	c.multiplyAdd(z, 2, scratch[0], x[2])
	c.multiplyAdd(z, 1, x[2], quadrupled[2])
}

// addUp adds high[i] times 2^shift to the next limb of z, wrapping around. If
// those fit in 52 bits, one instruction shifts and adds.
func (c *ifma) addUp(z triple, shift int, fit bool) {
	for i, x := range high {
		by, next := shift+2*(i/2), z[(i+1)%3]
		if by > 0 && fit {
			c.VPMADD52LUQ_BCST(c.powers[by], x, next)
			continue
		}
		if by > 0 {
			c.VPSLLQ(operand.U8(by), x, x)
		}
		c.VPADDQ(x, next, next)
	}
}

// reduce merges the columns' high halves, of weight 2^52, into z.
func (c *ifma) reduce(z triple, weight int) {
	c.addUp(z, highShift, weight <= maxWeight)
	c.carry(z)
}

// carry leaves limbs below 2^43 + 2^23.
func (c *ifma) carry(z triple) {
	for i := range z {
		c.VPSRLQ(operand.U8(limbBits), z[i], high[i])
		c.VPANDQ(limbMask, z[i], z[i])
	}
	c.addUp(z, 0, true)
}
