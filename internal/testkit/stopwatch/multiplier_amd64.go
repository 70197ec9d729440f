//go:build !purego

package stopwatch

import "github.com/etajac/etajac/internal/engine/cpufeature"

func loopFor(feature cpufeature.Set) func(rounds int) {
	return map[cpufeature.Set]func(int){cpufeature.MULX: loopMULX, cpufeature.IFMA: loopIFMA, cpufeature.VNNI: loopVNNI}[feature]
}
