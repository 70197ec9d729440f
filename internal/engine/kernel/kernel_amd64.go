//go:build !purego

package kernel

import (
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

func mestre5p127(features cpufeature.Set) (single, vector Set) {
	single = mestre5p127Go()
	if features.Has(cpufeature.MULX) {
		single = mestre5p127MULX()
	}
	if features.Has(cpufeature.IFMA) {
		vector = mestre5p127IFMA()
		// A kernel of its own has fewer products, but with it the loop
		// overflows the processor's cache of decoded instructions.
		double, addEntry := vector[formula.Double], vector[formula.AddEntry]
		vector[formula.DoubleAddEntry] = func(w *vm.Work, out, a, b []uint64) {
			double(w, out, a, nil)
			addEntry(w, out, out, b)
		}
	}
	return single, vector
}

// Scans returns the scan for single-lane fields and the one for vector fields,
// which is nil if there are none.
func Scans(features cpufeature.Set) (single, vector Scan) {
	single = scanPortable
	if features.Has(cpufeature.AVX2) {
		single = scanAVX2
	}
	if features.Has(cpufeature.IFMA) {
		vector = scanAVX512
	}
	return single, vector
}
