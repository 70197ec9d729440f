//go:build !purego

package kernel

import (
	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

func overP127(setID string, features cpufeature.Set) (single, vector compiled) {
	single = p127Fallback(setID)
	if features.Has(cpufeature.MULX) {
		single = p127MULX(setID)
	}
	switch {
	case features.Has(cpufeature.IFMA):
		single.chain, vector = acrossLanes(chainIFMA), p127IFMA(setID)
		vector.chain = func(triangle, differences, choices []uint64) {
			chainsIFMA((*[288]uint64)(triangle), (*[384]uint64)(differences), (*[64]uint64)(choices))
		}
		// A kernel of its own has fewer products, but with it the loop
		// overflows the processor's cache of decoded instructions.
		double, addEntry := vector.group[formula.Double], vector.group[formula.AddEntry]
		if double != nil {
			vector.group[formula.DoubleAddEntry] = func(w *vm.Work, out, a, b []uint64) {
				double(w, out, a, nil)
				addEntry(w, out, out, b)
			}
		}
	case features.Has(cpufeature.AVX2):
		single.chain, vector = acrossLanes(chainAVX2), p127AVX2(setID)
		vector.chain = func(triangle, differences, choices []uint64) {
			chainsAVX2((*[240]uint64)(triangle), (*[320]uint64)(differences), (*[32]uint64)(choices))
		}
	}
	return single, vector
}

// acrossLanes wraps a chain that puts a coordinate of one item in each lane.
func acrossLanes(chain func(triangle *[24]uint64, differences *[32]uint64, choices *[8]uint64)) Chain {
	return func(triangle, differences, choices []uint64) {
		chain((*[24]uint64)(triangle), (*[32]uint64)(differences), (*[8]uint64)(choices))
		p127.Fold(triangle[8:24])
	}
}
