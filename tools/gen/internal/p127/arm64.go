package p127

import (
	"fmt"
	"log"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
)

// arm64 emits the arithmetic of mulx.go for arm64, which avo does not cover.
// R0 to R2 point to the banks. Factors are in R4 to R7, the sum in R8 to R11, a
// term in R12 to R15, and a middle product in R16 and R17. A step leaves its
// result in R8 and R9.
type arm64 struct{ output.Source }

func writeARM64() {
	c, b := &arm64{output.Source{Indent: "\t"}}, newBindings("ARM64", 2)
	c.WriteString(output.Header + "//go:build !purego\n")
	for _, k := range b.collect(arm64Formulas) {
		b.declare(k)
		l := scalarLayout(k.program)
		fmt.Fprintf(&c.Buffer, "\nTEXT ·%s(SB), $%d-24\n", k.name, 16*l.FrameSize+8)
		c.Emit("MOVD a+8(FP), R0", "MOVD b+16(FP), R1", "MOVD out+0(FP), R2")
		for _, s := range l.Steps {
			c.step(l, s)
			c.Emit("STP (R8, R9), " + address(l.Places[s.Node]))
		}
		for _, i := range l.Late {
			c.load(8, l.Places[l.Outputs[i]])
			c.Emit("STP (R8, R9), " + address(layout.Place{Bank: layout.Result, Index: i}))
		}
		c.Emit("RET")
	}
	output.Write(target.KernelDir, "arm64_arm64.s", c.Bytes())
	b.save("arm64")
}

func address(at layout.Place) string {
	if at.Bank == layout.Frame {
		return fmt.Sprintf("%d(RSP)", 16+16*at.Index) // past the saved link register
	}
	return fmt.Sprintf("%d(R%d)", 16*at.Index, at.Bank)
}

// load puts a value in registers r and r + 1.
func (c *arm64) load(r int, at layout.Place) {
	if at.Bank != layout.Immediate {
		c.Emitf("LDP %s, (R%d, R%d)", address(at), r, r+1)
		return
	}
	for i, word := range limbs.FromBig(at.Value, 2) {
		c.Emitf("MOVD $%#x, R%d", word, r+i)
	}
}

func (c *arm64) step(l *layout.Layout, s layout.Step) {
	if x, small, ok := smallProduct(l, s); ok {
		c.load(4, x)
		c.Emitf("MOVD $%d, R6", small)
		c.Emit("ADD R6, R6, R7", "MUL R4, R6, R8", "UMULH R4, R6, R9", "MUL R5, R7, R10", "UMULH R5, R7, R11",
			"LSR $1, R10", "ADDS R11, R8", "ADC R10, R9")
		c.fold("ADDS", "ADC")
		return
	}
	if s.Terms != nil {
		c.sum(l, s.Terms)
		return
	}
	n := l.Nodes[s.Node]
	c.load(8, l.Places[n.Args[len(n.Args)-2]])
	c.load(10, l.Places[n.Args[len(n.Args)-1]])
	switch n.Op {
	case slp.Add:
		c.Emit("ADDS R10, R8", "ADC R11, R9")
		c.fold("ADDS", "ADC")
	case slp.Sub:
		c.Emit("SUBS R10, R8", "SBC R11, R9")
		c.fold("SUBS", "SBC")
	case slp.Select:
		c.Emit("MOVD "+address(l.Places[n.Args[0]])+", R4", "TST $1, R4", "CSEL NE, R8, R10, R8", "CSEL NE, R9, R11, R9")
	default:
		log.Fatalf("no arm64 code for operation %d", n.Op)
	}
}

const clearTopBit = "AND $0x7fffffffffffffff, "

// fold moves bit 127 to bit 0, adding or subtracting it.
func (c *arm64) fold(first, rest string) {
	c.Emit(first+" R9>>63, R8", clearTopBit+"R9", rest+" ZR, R9")
}

// product sets registers z to z + 3 to the product of the factors.
func (c *arm64) product(z int) {
	c.Emit("MUL R4, R7, R16", "UMULH R4, R7, R17")
	c.Emitf("MUL R5, R6, R%d", z)
	c.Emitf("UMULH R5, R6, R%d", z+1)
	c.Emitf("ADDS R%d, R16", z)
	c.Emitf("ADC R%d, R17", z+1)
	c.Emitf("MUL R4, R6, R%d", z)
	c.Emitf("UMULH R4, R6, R%d", z+1)
	c.Emitf("MUL R5, R7, R%d", z+2)
	c.Emitf("UMULH R5, R7, R%d", z+3)
	c.Emitf("ADDS R16, R%d", z+1)
	c.Emitf("ADCS R17, R%d", z+2)
	c.Emitf("ADC ZR, R%d", z+3)
}

func (c *arm64) sum(l *layout.Layout, terms []layout.Term) {
	for i, t := range terms {
		z := 12
		if i == 0 && !t.Negative {
			z = 8
		} else if i == 0 {
			c.Emit("MOVD ZR, R8", "MOVD ZR, R9", "MOVD ZR, R10", "MOVD ZR, R11")
		}
		if len(t.Factors) == 2 {
			c.load(4, l.Places[t.Factors[0]])
			c.load(6, l.Places[t.Factors[1]])
			c.product(z)
		} else {
			c.load(z, l.Places[t.Factors[0]])
			c.Emitf("MOVD ZR, R%d", z+2)
			c.Emitf("MOVD ZR, R%d", z+3)
		}
		if t.Negative {
			c.Emit("SUBS R12, R8", "SBCS R13, R9", "SBCS R14, R10", "SBC R15, R11")
		} else if z != 8 {
			c.Emit("ADDS R12, R8", "ADCS R13, R9", "ADCS R14, R10", "ADC R15, R11")
		}
	}

	c.Emit("EXTR $63, R10, R11, R11", "EXTR $63, R9, R10, R10", clearTopBit+"R9")
	if plus, _, _, signed := layout.Census(terms); signed {
		c.Emit("SUBS R11>>63, R10", clearTopBit+"R11", "SBC ZR, R11")
	} else if plus == 2 {
		c.Emit("ADDS R11>>63, R10", clearTopBit+"R11", "ADC ZR, R11")
	}
	c.Emit("ADDS R10, R8", "ADC R11, R9")
	c.fold("ADDS", "ADC")
}
