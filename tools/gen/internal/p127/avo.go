package p127

import (
	"github.com/etajac/etajac/tools/gen/internal/layout"
	avo "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// amd64 is one assembly file under construction.
type amd64 struct{ *avo.Context }

// pointers holds the address of each bank that is passed as an argument.
var pointers = [...]reg.Register{layout.OperandA: reg.RSI, layout.OperandB: reg.RCX, layout.Result: reg.RDI}

func newAMD64() amd64 {
	c := avo.NewContext()
	c.ConstraintExpr("!purego")
	return amd64{c}
}

// begin starts a function, and loads the named parameters into registers.
func (c amd64) begin(name, signature string, parameters []string, registers ...reg.Register) {
	c.Function(name)
	c.Pragma("noescape")
	c.SignatureExpr("func" + signature)
	for i, parameter := range parameters {
		c.Load(c.Param(parameter), registers[i])
	}
}

func (c amd64) beginKernel(name, signature string) {
	c.begin(name, signature, []string{"a", "b", "out"}, pointers[:]...)
}
