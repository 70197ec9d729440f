package p127

import (
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// writeMultiplierLoops emits loops of 12 independent multiply instructions,
// which package stopwatch times.
func writeMultiplierLoops() {
	c := newAMD64()
	loop := func(name string, body func(i int)) {
		c.begin(name, "(rounds int)", []string{"rounds"}, reg.RCX)
		c.Label("again")
		for i := range 12 {
			body(i)
		}
		c.DECQ(reg.RCX)
		c.JNZ(operand.LabelRef("again"))
	}
	loop("loopMULX", func(int) { c.MULXQ(reg.RBX, reg.R8, reg.R9) })
	c.RET()
	sum := func(i int) operand.Op { return reg.Vector.Lookup(reg.Index(11+i), reg.S512) }
	loop("loopIFMA", func(i int) { c.VPMADD52LUQ(reg.Z0, reg.Z1, sum(i)) })
	c.VZEROUPPER()
	c.RET()
	loop("loopVNNI", func(i int) { c.VPDPBUSD(reg.Z0, reg.Z1, sum(i)) })
	c.VZEROUPPER()
	c.RET()
	output.WriteAMD64(c.Context, "internal/testkit/stopwatch", "loops", "stopwatch")
}
