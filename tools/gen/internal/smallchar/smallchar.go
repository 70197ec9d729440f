// Package smallchar writes the code for the named fields: the Go of
// the portable path, and the assembly and methods of the vector paths.
//
// It proves a bound on every lane, states the bounds on each function, and
// stops if a lane could overflow: see bounds.go.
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
	var portable, vector goFile
	asm.ConstraintExpr("amd64,!purego")
	portable.line("package smallchar\n\nimport %q", arithPath)
	vector.line("//go:build %s\n\npackage smallchar\n\nimport (\n%q\n%q\n)", asmConstraint, arithPath, cpufeaturePath)
	if err := prove(func() { writePortable(&portable); writeVector(&vector) }); err != nil {
		log.Fatal(err)
	}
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

func ceilDiv(a, b int) int { return (a + b - 1) / b }
