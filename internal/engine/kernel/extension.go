package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

// overExtension returns no kernels. Package vm turns the formulas of these sets
// into lists of sums, which keeps their code out of the binary.
func overExtension(string, cpufeature.Set) Set { return Set{} }
