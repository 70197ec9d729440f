package p127

import (
	"math/big"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

var p = limbs.ToBig([]uint64{1<<64 - 1, low63})

func TestConformance(t *testing.T) {
	t.Run("single", func(t *testing.T) { arithtest.Run(t, New(cpufeature.Available()), p, nil) })
	t.Run("vector", func(t *testing.T) {
		vector := NewVector(cpufeature.Available())
		if vector == nil {
			t.Skip("no AVX-512 IFMA on this CPU path")
		}
		arithtest.Run(t, vector, p, nil)
	})
}

func TestInvSqrt(t *testing.T) {
	inputs := [][]uint64{{0, 0}, {1, 0}, {1<<64 - 1, low63}, {1<<64 - 2, low63}}
	for seed := range 100 {
		inputs = append(inputs, limbs.FromBig(arithtest.Residues(p).Example(seed), 2))
	}
	for _, features := range cpufeature.Paths() {
		single, vector := New(features), NewVector(features)
		for i, x := range inputs {
			want, z := new(big.Int).Exp(limbs.ToBig(x), new(big.Int).Rsh(p, 2), p), make([]uint64, 2)
			check := func(path string) {
				if single.Int(z, z); limbs.ToBig(z).Cmp(want) != 0 {
					t.Errorf("%v, %s: x = %x gives %x, want %x", features, path, x, z, want)
				}
			}
			single.InvSqrt(z, x)
			check("single")
			if vector != nil {
				lanes := make([]uint64, vector.Words())
				vector.SetLane(lanes, i%8, x)
				vector.(arith.Rooter).InvSqrt(lanes, lanes)
				vector.Lane(z, lanes, i%8)
				check("vector")
			}
		}
	}
}
