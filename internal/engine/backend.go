package engine

import (
	"math/big"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/arith/extension"
	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/internal/engine/arith/p129"
	"github.com/etajac/etajac/internal/engine/arith/prime"
	"github.com/etajac/etajac/internal/engine/arith/smallchar"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/kernel"
)

// backend is the code that a curve runs on.
type backend struct {
	single                       arith.Field
	vector                       arith.Vector // nil for none
	singleKernels, vectorKernels kernel.Set
	singleSurface, vectorSurface kernel.Surface
	singleScan, vectorScan       kernel.Scan
	generatorWidth               int // the window of the generator's table
	use                          laneUse
}

// laneUse says where lanes are faster than single elements.
type laneUse struct {
	// The fewest items for which a vector pass wins; above the lanes, it never does.
	minProducts, minOnSurface, minDecodings int
	hashes, spreadsFixedBase                bool
}

// laneUses has the choices for each number of lanes. BenchmarkLanes measures them.
// Those for eight lie between Zen 5's and Zen 4's, whose vector unit is half as
// wide. A single chain on the surface fills four lanes already, with its coordinates.
var laneUses = map[int]laneUse{
	4: {minProducts: 3, minOnSurface: 4, minDecodings: 4, hashes: true},
	8: {minProducts: 3, minOnSurface: 5, minDecodings: 3, hashes: true, spreadsFixedBase: true},
}

// chooseBackend returns the fastest that features allow. setID selects the
// compiled kernels, and must be a named set's ID only for that set's curve.
func chooseBackend(k *field.Field, setID string, features cpufeature.Set) (b backend) {
	b.single, b.vector = chooseField(k, features)
	b.singleKernels, b.vectorKernels = kernel.Compiled(setID, features)
	b.singleSurface, b.vectorSurface = kernel.CompiledSurface(setID, features)
	b.singleScan, b.vectorScan = kernel.Scans(features)
	// A wider window saves additions, and pays where a scan is this cheap.
	if b.generatorWidth = fixedWidth; b.single.Words() <= 2 && features.Has(cpufeature.AVX2) {
		b.generatorWidth++
	}
	if b.vector != nil {
		b.use = laneUses[b.vector.Lanes()]
	}
	return b
}

// chooseField returns the fastest representation of k, and its vector form or nil.
func chooseField(k *field.Field, features cpufeature.Set) (arith.Field, arith.Vector) {
	p := k.Characteristic()
	if k.Degree() > 1 {
		if f, ok := smallchar.New(p, k.Modulus(), features); ok {
			return f, nil
		}
		return extension.New(p, k.Modulus()), nil
	}
	isNear := func(power uint, offset int64) bool {
		n := new(big.Int).Lsh(big.NewInt(1), power)
		return n.Add(n, big.NewInt(offset)).Cmp(p) == 0
	}
	switch {
	case isNear(127, -1):
		return p127.New(features), p127.NewVector(features)
	case isNear(128, 573):
		return p129.Field{}, nil
	}
	return prime.New(p), nil
}
