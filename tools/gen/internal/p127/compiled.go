package p127

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/formula"
)

// formulas lists what a back end compiles. The interpreter runs the rest. Each
// entry adds to every program's size, so it must pay for itself.
type formulas struct {
	onDefault, onSurfaceSet []formula.ID
	surface                 []formula.SurfaceID
}

var (
	sums = []formula.ID{formula.Double, formula.Add, formula.AddEntry, formula.ToEntry}
	// walks is for the masked loop, which on the surface's set serves sums of products alone.
	walks   = []formula.ID{formula.SumAndDifference, formula.FastEta}
	fused   = []formula.ID{formula.DoubleAddEntry}
	ends    = []formula.ID{formula.Lift, formula.Normalize, formula.Ordinate2}
	surface = []formula.SurfaceID{formula.Start, formula.Unproject, formula.ChooseSign, formula.DecompressDouble}
	step    = []formula.SurfaceID{formula.Step}

	scalarLoops = slices.Concat(sums, walks, fused)
	mulxEnds    = []formula.ID{formula.Unmask, formula.Sum, formula.Signs, formula.Lower, formula.ThroughPoints}

	portableFormulas = formulas{scalarLoops, append(slices.Clone(scalarLoops), formula.Sum), slices.Concat(surface, step)}
	// fallbackFormulas is the part of the Go that an amd64 build with assembly
	// links, for a CPU without MULX.
	fallbackFormulas = formulas{scalarLoops, slices.Concat(sums, fused), step}
	// arm64 takes Go's kernel for any formula that it lacks.
	arm64Formulas = formulas{scalarLoops, scalarLoops, []formula.SurfaceID{formula.Start, formula.Step}}
	mulxFormulas  = formulas{
		slices.Concat(scalarLoops, ends, mulxEnds, []formula.ID{formula.Decompress, formula.Eta}),
		slices.Concat(scalarLoops, ends, mulxEnds),
		slices.Concat(surface, step),
	}

	// The vector back ends have the whole chain in place of Step. Their kernels
	// are calls of shared subroutines, but for ifmaInline.
	ifmaFormulas = formulas{
		slices.Concat(sums, walks, ends, []formula.ID{formula.Unmask, formula.Decompress}),
		slices.Concat([]formula.ID{formula.Add, formula.AddEntry, formula.Sum, formula.Lower}, ends),
		surface,
	}
	avx2Formulas = formulas{slices.Concat(ifmaFormulas.onDefault, fused), ifmaFormulas.onSurfaceSet, surface}
	ifmaInline   = append(slices.Clone(sums), formula.SumAndDifference)
)
