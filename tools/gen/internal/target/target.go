// Package target is what the back ends share: the named sets' formulas, and
// the names and signatures of their kernels.
package target

import (
	"bytes"
	"fmt"
	"log"
	"strings"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/params"
)

// KernelDir is the folder of package kernel.
const KernelDir = "internal/engine/kernel"

// Eta returns a named set's endomorphism.
func Eta(setName string) *endo.Endomorphism {
	set, err := params.ByName(setName)
	if err != nil {
		log.Fatal(err)
	}
	return set.Endomorphism()
}

// Build returns a formula for a named set.
func Build(setName string, id formula.ID) *slp.Program { return formula.Build(id, Eta(setName)) }

// Identifier returns a set's name as a Go identifier.
func Identifier(setName string) string { return strings.ReplaceAll(setName, "-", "") }

// KernelName names the function of one formula, set and back end.
func KernelName(setName string, id formula.ID, backEnd string) string {
	return fmt.Sprint(Identifier(setName), id, backEnd)
}

// Signature returns a kernel's parameters, for elements of that many words.
func Signature(p *slp.Program, words int) string {
	return fmt.Sprintf("(out *[%d]uint64, a *[%d]uint64, b *[%d]uint64)", words*len(p.Outputs), words*p.Operands[0], words*p.Operands[1])
}

// Imports returns import lines for packages below internal/engine.
func Imports(internalPackages ...string) (lines string) {
	for _, name := range internalPackages {
		lines += `"github.com/etajac/etajac/internal/engine/` + name + "\"\n"
	}
	return lines
}

// WriteGoSet writes the function that collects a set's Go kernels.
func WriteGoSet(text *bytes.Buffer, setName string, ids []formula.ID) {
	fmt.Fprintf(text, "func %sGo() Set {\nreturn Set{\n", Identifier(setName))
	for _, id := range ids {
		fmt.Fprintf(text, "formula.%s: %s,\n", id, KernelName(setName, id, "Go"))
	}
	text.WriteString("}\n}\n")
}
