//go:build !amd64 || purego

package stopwatch

import "github.com/etajac/etajac/internal/engine/cpufeature"

func loopFor(cpufeature.Set) func(rounds int) { return nil }
