package p127

import (
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

var p = limbs.ToBig([]uint64{1<<64 - 1, low63})

func TestConformance(t *testing.T) {
	t.Run("single", func(t *testing.T) { arithtest.Run(t, New(cpufeature.Available()), p, nil) })
	for _, features := range cpufeature.Paths() {
		if vector := NewVector(features); vector != nil {
			t.Run(features.String(), func(t *testing.T) { arithtest.Run(t, vector, p, nil) })
		}
	}
}

// rooters take the roots of a run of elements of f, one by one and in runs of each length.
func rooters(f arith.Field) map[string]func(z, x []uint64) {
	return map[string]func(z, x []uint64){
		"InvSqrtRun": func(z, x []uint64) {
			for count := 1; len(x) > 0; count++ {
				size := min(count*f.Words(), len(x))
				f.(arith.RunRooter).InvSqrtRun(z[:size], x[:size])
				z, x = z[size:], x[size:]
			}
		},
		"InvSqrt": func(z, x []uint64) {
			for i := 0; i < len(x); i += f.Words() {
				f.(arith.Rooter).InvSqrt(z[i:][:f.Words()], x[i:][:f.Words()])
			}
		},
	}
}

func TestInvSqrt(t *testing.T) {
	inputs := []uint64{0, 0, 1, 0, 1<<64 - 1, low63, 1<<64 - 2, low63}
	for seed := range 100 {
		inputs = append(inputs, limbs.FromBig(arithtest.Residues(p).Example(seed), 2)...)
	}
	check := func(path string, roots []uint64) {
		for i := 0; i < len(inputs); i += 2 {
			x, z := inputs[i:i+2], roots[i:i+2]
			want := new(big.Int).Exp(limbs.ToBig(x), new(big.Int).Rsh(p, 2), p)
			if Store(z, canonical(Load(z))); limbs.ToBig(z).Cmp(want) != 0 {
				t.Errorf("%s: x = %x gives %x, want %x", path, x, z, want)
			}
		}
	}
	for _, features := range cpufeature.Paths() {
		for name, root := range rooters(New(features)) {
			z := slices.Clone(inputs)
			root(z, z)
			check(features.String()+" "+name, z)
		}
		vector := NewVector(features)
		if vector == nil {
			continue
		}
		lanes, words := vector.Lanes(), vector.Words()
		for name, root := range rooters(vector) {
			run, z := make([]uint64, len(inputs)/2/lanes*words), slices.Clone(inputs)
			for i := range len(z) / 2 {
				vector.SetLane(run[i/lanes*words:], i%lanes, z[2*i:])
			}
			root(run, run)
			for i := range len(z) / 2 {
				vector.Lane(z[2*i:], run[i/lanes*words:], i%lanes)
			}
			check(features.String()+" "+name+" in lanes", z)
		}
	}
}

// Lane's sums grow with every limb, so the corners of the limits are its worst cases.
func TestLaneAtTheLimits(t *testing.T) {
	for _, features := range cpufeature.Paths() {
		vector, radix := NewVector(features), AVX2Radix
		if vector == nil {
			continue
		}
		if features.Has(cpufeature.IFMA) {
			radix = IFMARadix
		}
		for corner := range 1 << (2 * len(radix.Widths)) {
			x, z, want := make([]uint64, vector.Words()), make([]uint64, 2), new(big.Int)
			for i, width := range slices.Backward(radix.Widths) {
				limb := []uint64{0, 1<<width - 1, radix.Limits[i] - 1, radix.Limits[i]}[corner>>(2*i)&3]
				x[i*vector.Lanes()+1] = limb
				want.Lsh(want, width).Add(want, new(big.Int).SetUint64(limb))
			}
			vector.Lane(z, x, 1)
			if got := limbs.ToBig(z); got.Cmp(p) > 0 || got.Mod(got, p).Cmp(want.Mod(want, p)) != 0 {
				t.Fatalf("%v: limbs %x give %x", features, x, z)
			}
		}
	}
}
