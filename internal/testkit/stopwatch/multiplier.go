package stopwatch

import "github.com/etajac/etajac/internal/engine/cpufeature"

// MultipliesPerCall is how many instructions one call of a MultiplierLoop issues.
const MultipliesPerCall = 12 * rounds

const rounds = 1000

// MultiplierLoop returns the loop for MULX, IFMA or VNNI, or nil if that is not available.
// It multiplies as fast as the CPU can, so that a benchmark can say how far an
// operation is from that limit.
func MultiplierLoop(feature cpufeature.Set) func() {
	loop := loopFor(feature)
	if loop == nil || !cpufeature.Available().Has(feature) {
		return nil
	}
	return func() { loop(rounds) }
}
