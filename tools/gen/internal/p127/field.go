package p127

import (
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

const fieldDir = "internal/engine/arith/p127"

func program(build func(b *slp.Builder) []slp.Value) *slp.Program {
	b := slp.NewBuilder(p127Field())
	return b.Program(build(b)...)
}

func binary(apply func(x, y slp.Value) slp.Value) *slp.Program {
	return program(func(b *slp.Builder) []slp.Value { return []slp.Value{apply(b.Inputs(0, 1)[0], b.Inputs(1, 1)[0])} })
}

func unary(apply func(x slp.Value) slp.Value) *slp.Program {
	return program(func(b *slp.Builder) []slp.Value { return []slp.Value{apply(b.Inputs(0, 1)[0])} })
}

func invSqrts(count int) *slp.Program {
	return program(func(b *slp.Builder) []slp.Value { return slp.InvSqrts(b.Inputs(0, count)...) })
}

// rootNames has the names of the kernels for one root, for two and for three.
var rootNames = []string{"invSqrt", "twoInvSqrts", "threeInvSqrts"}

// writeField emits the single operations that the interpreter calls.
func writeField() {
	scalar := &mulx{amd64: newAMD64()}
	for i, name := range rootNames {
		scalar.kernel(name+"MULX", invSqrts(i+1))
	}
	output.WriteAMD64(scalar.Context, fieldDir, "field", "p127")

	file := new(vector.File)
	for _, r := range []*radix{avx2, ifma} {
		newLaneKernel(file, r, binary(slp.Value.Add)).inline("add" + r.name)
		newLaneKernel(file, r, binary(slp.Value.Sub)).inline("sub" + r.name)
		newLaneKernel(file, r, binary(slp.Value.Mul)).inline("mul" + r.name)
		newLaneKernel(file, r, unary(slp.Value.Square)).inline("square" + r.name)
		for i, name := range rootNames {
			newLaneKernel(file, r, invSqrts(i+1)).byCalls(name + r.name)
		}
		writeSelect(file, r)
	}
	file.Save(fieldDir, "vector", "package p127\n")
}

func writeSelect(file *vector.File, r *radix) {
	parameters := []vector.Pointer{
		{Name: "out", Words: r.words(), Register: laneBases[layout.Result]},
		{Name: "a", Words: r.words(), Register: laneBases[layout.OperandA]},
		{Name: "b", Words: r.words(), Register: laneBases[layout.OperandB]},
		{Name: "cond", Words: 1, Register: "AX"},
	}
	at := func(i int) vector.Address { return vector.Address{Base: parameters[i].Register} }
	c := lanes{file.NewBlock(r.isa), r}
	c.store(at(0), c.choose(c.SpreadBits(at(3)), c.load(at(1), r.contract()), c.load(at(2), r.contract())), r.contract())
	lines, frame := c.Compile(vector.Address{Base: vector.FrameBase})
	file.Function("select"+r.name, r.bounds(), parameters, frame, lines)
}
