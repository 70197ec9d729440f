package p127

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/formula"
)

// formulas lists what a back end compiles, for each set and for the surface.
// The interpreter runs the rest.
type formulas struct {
	group   []formula.ID
	surface []formula.SurfaceID
}

var (
	loops   = []formula.ID{formula.Double, formula.Add, formula.SumAndDifference, formula.AddEntry, formula.ToEntry, formula.FastEta}
	ends    = []formula.ID{formula.Lift, formula.Unmask, formula.Sum, formula.Normalize, formula.Decompress, formula.Ordinate2}
	surface = []formula.SurfaceID{formula.Start, formula.Unproject, formula.ChooseSign, formula.DecompressDouble}

	// arm64 takes Go's kernel for any formula that it lacks.
	arm64Formulas    = formulas{slices.Concat(loops, []formula.ID{formula.DoubleAddEntry}), []formula.SurfaceID{formula.Start, formula.Step}}
	portableFormulas = formulas{arm64Formulas.group, []formula.SurfaceID{formula.Start, formula.Step, formula.DecompressDouble}}
	mulxFormulas     = formulas{
		slices.Concat(loops, ends, []formula.ID{formula.DoubleAddEntry, formula.Eta, formula.Lower, formula.Signs}),
		slices.Concat(surface, []formula.SurfaceID{formula.Step}),
	}

	// The vector back ends have the whole chain in place of Step. Their kernels
	// are calls of shared subroutines, but for ifmaInline.
	avx2Formulas = formulas{slices.Concat(loops, ends, []formula.ID{formula.DoubleAddEntry, formula.Lower}), surface}
	ifmaFormulas = formulas{slices.Concat(loops, ends, []formula.ID{formula.Lower}), surface}
	ifmaInline   = []formula.ID{formula.Double, formula.Add, formula.SumAndDifference, formula.AddEntry, formula.ToEntry}
)
