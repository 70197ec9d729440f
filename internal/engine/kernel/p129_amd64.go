//go:build !purego

package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

func cyclotomic5p129(features cpufeature.Set) Set {
	if features.Has(cpufeature.MULX) {
		return cyclotomic5p129MULX()
	}
	return cyclotomic5p129Go()
}
