package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith/p129"
	"github.com/etajac/etajac/internal/engine/arith/prime"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/params"
)

// nearZero returns a form of a small integer of either sign or, now and then,
// a value with extreme or random words. The residues from -573 to -1 need the
// third word, and formulas on small integers meet them at every step.
func nearZero(r *rand.Rand, wildPercent int) []uint64 {
	if r.IntN(100) < wildPercent {
		word := func() uint64 { return []uint64{0, math.MaxUint64 - r.Uint64N(600), r.Uint64(), r.Uint64()}[r.IntN(4)] }
		return []uint64{word(), word(), r.Uint64N(2)}
	}
	if r.IntN(3) == 0 {
		return []uint64{r.Uint64N(3), 0, 0}
	}
	return []uint64{[]uint64{0, 571, 572, 572, 572, 573, 574, 574, 575}[r.IntN(9)], 0, 1}
}

// The model is the interpreter on Montgomery arithmetic, which shares no code
// with these kernels.
func TestP129ThirdWord(t *testing.T) {
	const name, words = "cyclotomic5-p129", 3
	set, err := params.ByName(name)
	if err != nil {
		t.Fatal(err)
	}
	runs := 2000
	if testkit.Long() {
		runs = 40000
	}
	k, w := set.Endomorphism().Curve().Field(), vm.Acquire()
	defer w.Release()
	model := vm.New(prime.New(k.Order()), k)
	assembled := cpufeature.Available().Has(cpufeature.MULX)
	fastest, portable := cyclotomic5p129(cpufeature.Available()), cyclotomic5p129(0)
	if (fastest[formula.Normalize] != nil) != assembled {
		t.Error("the wrong back end")
	}

	for id := range formula.Count {
		if fastest[id] == nil {
			continue
		}
		p, r := formula.Build(id, set.Endomorphism()), rand.New(rand.NewPCG(uint64(id), 129))
		interpreted, size := model.Load(p), words*len(p.Outputs)
		for run := range runs {
			var operands, modelled [2][]uint64
			for o, count := range p.Operands {
				operands[o], modelled[o] = make([]uint64, words*count), make([]uint64, words*count)
				for at := 0; at < words*count; at += words {
					copy(operands[o][at:], nearZero(r, run%4*15))
					n := limbs.ToBig(operands[o][at : at+words])
					model.SetInt(modelled[o][at:at+words], limbs.FromBig(n.Mod(n, k.Order()), words))
				}
			}
			for _, n := range p.Nodes {
				if n.Op == slp.InputCond {
					modelled[n.Operand][words*n.Index] = operands[n.Operand][words*n.Index]
				}
			}
			want := make([]uint64, size)
			interpreted(w, want, modelled[0], modelled[1])
			for x := range slices.Chunk(want, words) {
				model.Int(x, x)
			}
			for _, kernel := range []vm.Kernel{fastest[id], portable[id]} {
				if kernel == nil {
					continue
				}
				got := make([]uint64, size)
				kernel(w, got, operands[0], operands[1])
				for x := range slices.Chunk(got, words) {
					if x[2] > 1 {
						t.Fatalf("%v%x has the form %x", id, operands, x)
					}
					p129.Field{}.Int(x, x)
				}
				if !slices.Equal(got, want) {
					t.Fatalf("%v%x = %x, want %x", id, operands, got, want)
				}
			}
		}
	}
}
