package kernel

import (
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// SurfaceSet has a kernel for each compiled formula of a Kummer surface, and
// nil for the others.
type SurfaceSet [formula.SurfaceCount]vm.Kernel

// Chain runs formula.Step once for each bit of a part of a scalar, on a
// triangle and differences from formula.Start. It leaves E undefined.
//
// choices has a string of 128 bits for each choice and lane, read from the top
// down: first all their high words, by choice and then by lane, then the low ones.
type Chain func(triangle, differences, choices []uint64)

// Surface is the compiled code of a Kummer surface. Chain may be nil.
type Surface struct {
	Formulas SurfaceSet
	Chain    Chain
}

// CompiledSurface returns the code of a set's surface, for its field and for its
// vector field.
func CompiledSurface(setID string, features cpufeature.Set) (single, vector Surface) {
	if setID != "mestre5-k127" {
		return Surface{}, Surface{}
	}
	one, several := overP127(setID, features)
	return Surface{one.surface, one.chain}, Surface{several.surface, several.chain}
}

// compiled is all that a back end has for a set over 2^127 - 1.
type compiled struct {
	group   Set
	surface SurfaceSet
	chain   Chain
}
