// Package p127 compiles the formulas for the named sets over prime fields, into
// Go and into amd64 and arm64 assembly.
package p127

import (
	"bytes"
	"fmt"
	"log"
	"strings"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/tools/gen/internal/output"
)

const (
	kernelDir = "internal/engine/kernel"
	fieldDir  = "internal/engine/arith/p127"
	p127Set   = "mestre5-p127"
)

// loops lists what every back end compiles. The interpreter runs the rest.
var loops = []formula.ID{formula.Double, formula.Add, formula.SumAndDifference, formula.AddEntry, formula.ToEntry}

// Generate writes the kernels.
func Generate() {
	single := append(loops, formula.DoubleAddEntry)
	writePortable(append(loops, formula.DoubleAddEntry, formula.FastEta))
	writeCalls("cyclotomic5-p129", "p129", 3, single)
	writeMULX(append(loops, formula.DoubleAddEntry, formula.Lift, formula.FastEta, formula.Unmask,
		formula.Sum, formula.Eta, formula.Normalize, formula.Decompress))
	writeIFMA(append(loops, formula.FastEta))
	writeARM64(single)
	writeScans()
	writeField()
	writeMultiplierLoops()
}

func eta(setName string) *endo.Endomorphism {
	set, err := params.ByName(setName)
	if err != nil {
		log.Fatal(err)
	}
	return set.Endomorphism()
}

func build(setName string, id formula.ID) *slp.Program { return formula.Build(id, eta(setName)) }

func p127Field() *field.Field { return eta(p127Set).Curve().Field() }

func identifier(setName string) string { return strings.ReplaceAll(setName, "-", "") }

func kernelName(setName string, id formula.ID, backEnd string) string {
	return fmt.Sprint(identifier(setName), id, backEnd)
}

// writeBindings declares a back end's assembly kernels, whose elements have
// the given number of words, and collects them in a Set.
func writeBindings(backEnd, arch string, words int, ids []formula.ID) {
	var declarations, entries bytes.Buffer
	for _, id := range ids {
		p, name := build(p127Set, id), kernelName(p127Set, id, backEnd)
		fmt.Fprintf(&declarations, "//go:noescape\nfunc %s%s\n\n", name, signature(p, words))
		fmt.Fprintf(&entries, "formula.%s: func(_ *vm.Work, out, a, b []uint64) {\n%s((*[%d]uint64)(out), (*[%d]uint64)(a), (*[%d]uint64)(b))\n},\n",
			id, name, words*len(p.Outputs), words*p.Operands[0], words*p.Operands[1])
	}
	output.Write(kernelDir, fmt.Sprintf("%s_%s.go", strings.ToLower(backEnd), arch), fmt.Appendf(nil,
		"%s//go:build !purego\n\npackage kernel\n\nimport (\n%s)\n\n%sfunc %s%s() Set {\nreturn Set{\n%s}\n}\n",
		output.Header, imports("formula", "vm"), &declarations, identifier(p127Set), backEnd, &entries))
}

func signature(p *slp.Program, words int) string {
	return fmt.Sprintf("(out *[%d]uint64, a *[%d]uint64, b *[%d]uint64)", words*len(p.Outputs), words*p.Operands[0], words*p.Operands[1])
}

func imports(internalPackages ...string) (lines string) {
	for _, name := range internalPackages {
		lines += `"github.com/etajac/etajac/internal/engine/` + name + "\"\n"
	}
	return lines
}
