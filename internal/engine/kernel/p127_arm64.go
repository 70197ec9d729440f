//go:build !purego

package kernel

import (
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/vm"
)

func overP127(setID string, features cpufeature.Set) (single, vector compiled) {
	single = p127Go(setID)
	if features.Has(cpufeature.ARM64) {
		assembly := p127ARM64(setID)
		replace(single.group[:], assembly.group[:])
		replace(single.surface[:], assembly.surface[:])
	}
	return single, compiled{}
}

func replace(kernels, with []vm.Kernel) {
	for id, k := range with {
		if k != nil {
			kernels[id] = k
		}
	}
}
