//go:build !purego

package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

func mestre5p127(features cpufeature.Set) (single, vector Set) {
	if features.Has(cpufeature.ARM64) {
		return mestre5p127ARM64(), Set{}
	}
	return mestre5p127Go(), Set{}
}
