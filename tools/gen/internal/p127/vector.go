package p127

import (
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/target"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// writeVector emits a vector back end: its lane kernels and its two chains.
func writeVector(r *radix, list formulas, inline []formula.ID) {
	file, b := new(vector.File), newBindings(r.name, r.words())
	for _, k := range b.collect(list) {
		if c := newLaneKernel(file, r, k.program); slices.Contains(inline, k.id) {
			c.inline(k.name)
		} else {
			c.byCalls(k.name)
		}
	}
	writeCoordinateChain(file, "chain"+r.name, r, namedSurface())
	writeItemChain(file, "chains"+r.name, r, namedSurface())
	file.Save(target.KernelDir, strings.ToLower(r.name), b.start())
}
