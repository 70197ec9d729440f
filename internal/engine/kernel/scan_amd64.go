//go:build !purego

package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

// Scans returns the scan for single-lane fields and the one for vector fields,
// which is nil if there are none.
func Scans(features cpufeature.Set) (single, vector Scan) {
	single = scanPortable
	if features.Has(cpufeature.AVX2) {
		single, vector = scanAVX2, scanLanesAVX2
	}
	if features.Has(cpufeature.IFMA) {
		vector = scanAVX512
	}
	return single, vector
}
