// Package smallchar writes the code for the named fields: the Go of
// the portable path, and the assembly and methods of the vector paths.
//
// It tracks a bound on every sum and stops if one could overflow.
package smallchar

import (
	"bytes"
	"fmt"
	"log"

	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/mmcloughlin/avo/build"
)

const (
	dir           = "internal/engine/arith/smallchar"
	asmConstraint = "amd64 && !purego"
)

// asm is the assembly file under construction.
var asm = build.NewContext()

var fields = []field{
	newField(5, 37, 3, 3, 4),
	newField(5, 59, 1, 4, 1, 1),
	newField(7, 37, 1, 6),
	newField(13, 29, 12, 7, 1),
}

// Generate writes the fields.
func Generate() {
	asm.ConstraintExpr("amd64,!purego")
	var portable, vector goFile
	portable.line("package smallchar\n\nimport %q", arithPath)
	vector.line("//go:build %s\n\npackage smallchar\n\nimport (\n%q\n%q\n)", asmConstraint, arithPath, cpufeaturePath)
	writePortable(&portable)
	writeVector(&vector)
	output.WriteAMD64(asm, dir, "named", "")
	portable.save("named.go")
	vector.save("named_amd64.go")
}

const (
	arithPath      = "github.com/etajac/etajac/internal/engine/arith"
	cpufeaturePath = "github.com/etajac/etajac/internal/engine/cpufeature"
)

// goFile is Go source in the making.
type goFile struct{ text bytes.Buffer }

func (g *goFile) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

func (g *goFile) save(name string) {
	output.Write(dir, name, []byte(output.Header+g.text.String()))
}

// require stops the generator unless a bound that the code relies on holds.
func require(holds bool, f field, claim string) {
	if !holds {
		log.Fatalf("%s: the code needs %s", f.name(), claim)
	}
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
