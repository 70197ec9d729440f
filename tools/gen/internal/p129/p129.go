// Package p129 compiles the formulas of the named set over 2^128 + 573, into Go
// and into amd64 assembly, and proves that no word of either overflows.
package p129

import (
	"log"
	"os"

	"github.com/etajac/etajac/internal/engine/formula"
)

const setName = "cyclotomic5-p129"

var (
	// loops lists what both back ends compile.
	loops = []formula.ID{formula.Double, formula.Add, formula.SumAndDifference, formula.AddEntry, formula.ToEntry, formula.DoubleAddEntry}

	// assembled adds the rest of a key agreement. The interpreter runs the others.
	assembled = append([]formula.ID{formula.FastEta, formula.Normalize, formula.Decompress}, loops...)
)

// Generate writes the kernels.
func Generate() {
	source, err := os.ReadFile(elementFile)
	if err == nil {
		err = writeCalls(source, loops)
	}
	if err == nil {
		err = writeMULX(assembled)
	}
	if err != nil {
		log.Fatalf("p129: %v", err)
	}
}
