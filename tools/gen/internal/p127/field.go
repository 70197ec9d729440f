package p127

import (
	"fmt"

	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// writeField emits the single operations that the interpreter calls.
func writeField() {
	file := newAMD64()
	root := slp.NewBuilder(p127Field())
	(&mulx{amd64: file}).kernel("invSqrtMULX", root.Program(root.Inputs(0, 1)[0].InvSqrt()))

	c := &ifma{amd64: file}
	for _, op := range []struct {
		name  string
		apply func(x, y slp.Value) slp.Value
	}{{"add", slp.Value.Add}, {"sub", slp.Value.Sub}, {"mul", slp.Value.Mul}} {
		b := slp.NewBuilder(p127Field())
		c.kernel(op.name+"IFMA", b.Program(op.apply(b.Inputs(0, 1)[0], b.Inputs(1, 1)[0])))
	}
	a, b, out := layout.Place{Bank: layout.OperandA}, layout.Place{Bank: layout.OperandB}, layout.Place{Bank: layout.Result}
	x, y := valueRegisters[0], valueRegisters[1]
	vector := fmt.Sprintf("*[%d]uint64", vectorWords)

	c.begin("selectIFMA", "(out, a, b "+vector+", cond uint64)", []string{"a", "b", "out", "cond"}, append(pointers[:], reg.RAX)...)
	c.KMOVB(reg.EAX, reg.K1)
	c.load(x, a)
	c.load(y, b)
	c.blend(x, x, y)
	c.move(c.limbs(out), x)
	c.end()

	c.begin("squareTimesIFMA", "(out, a "+vector+", count int)", []string{"a", "count", "out"}, pointers[:]...)
	c.constants()
	c.load(x, a)
	c.Label("again")
	c.move(y, x)
	c.clear(x)
	c.clear(high)
	c.square(x, y)
	c.reduce(x, carried*carried)
	c.DECQ(pointers[layout.OperandB])
	c.JNZ(operand.LabelRef("again"))
	c.move(c.limbs(out), x)
	c.end()

	output.WriteAMD64(file.Context, fieldDir, "field", "p127")
}
