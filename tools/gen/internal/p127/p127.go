// Package p127 compiles the formulas for the named sets over 2^127 - 1, into
// Go and into amd64 and arm64 assembly.
package p127

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
)

const (
	fieldDir = "internal/engine/arith/p127"
	p127Set  = "mestre5-p127"
)

// loops lists what every back end compiles. The interpreter runs the rest.
var loops = []formula.ID{formula.Double, formula.Add, formula.SumAndDifference, formula.AddEntry, formula.ToEntry}

// Generate writes the kernels.
func Generate() {
	single := append(loops, formula.DoubleAddEntry)
	writePortable(append(loops, formula.DoubleAddEntry, formula.FastEta))
	writeMULX(append(loops, formula.DoubleAddEntry, formula.Lift, formula.FastEta, formula.Unmask,
		formula.Sum, formula.Eta, formula.Normalize, formula.Decompress))
	writeIFMA(append(loops, formula.FastEta))
	writeARM64(single)
	writeScans()
	writeField()
	writeMultiplierLoops()
}

func p127Field() *field.Field { return target.Eta(p127Set).Curve().Field() }

// writeBindings declares a back end's assembly kernels, whose elements have
// the given number of words, and collects them in a Set.
func writeBindings(backEnd, arch string, words int, ids []formula.ID) {
	var declarations, entries bytes.Buffer
	for _, id := range ids {
		p, name := target.Build(p127Set, id), target.KernelName(p127Set, id, backEnd)
		fmt.Fprintf(&declarations, "//go:noescape\nfunc %s%s\n\n", name, target.Signature(p, words))
		fmt.Fprintf(&entries, "formula.%s: func(_ *vm.Work, out, a, b []uint64) {\n%s((*[%d]uint64)(out), (*[%d]uint64)(a), (*[%d]uint64)(b))\n},\n",
			id, name, words*len(p.Outputs), words*p.Operands[0], words*p.Operands[1])
	}
	output.Write(target.KernelDir, fmt.Sprintf("%s_%s.go", strings.ToLower(backEnd), arch), fmt.Appendf(nil,
		"%s//go:build !purego\n\npackage kernel\n\nimport (\n%s)\n\n%sfunc %s%s() Set {\nreturn Set{\n%s}\n}\n",
		output.Header, target.Imports("formula", "vm"), &declarations, target.Identifier(p127Set), backEnd, &entries))
}
