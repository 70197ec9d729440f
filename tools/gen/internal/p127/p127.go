// Package p127 compiles the formulas for the named sets over 2^127 - 1, into
// Go and into amd64 and arm64 assembly.
package p127

import (
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/tools/gen/internal/target"
)

const (
	defaultSet = "mestre5-p127"
	surfaceSet = "mestre5-k127"
)

// Generate writes the kernels.
func Generate() {
	writePortable()
	writeMULX()
	writeARM64()
	writeVector(avx2, avx2Formulas, nil)
	writeVector(ifma, ifmaFormulas, ifmaInline)
	writeScans()
	writeField()
	writeMultiplierLoops()
}

func p127Field() *field.Field { return target.Eta(defaultSet).Curve().Field() }
