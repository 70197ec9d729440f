package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

// overExtension returns the kernels of a named set over an extension field.
// The interpreter runs all their formulas.
func overExtension(string, cpufeature.Set) Set { return Set{} }
