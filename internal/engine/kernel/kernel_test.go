package kernel

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit/arithtest"
	"github.com/etajac/etajac/params"
	"pgregory.net/rapid"
)

// evaluate runs p on math/big. A condition is 0 or 1.
func evaluate(p *slp.Program, modulus *big.Int, operands [2][]*big.Int) (outputs []*big.Int) {
	values := make([]*big.Int, len(p.Nodes))
	for i, n := range p.Nodes {
		z := new(big.Int)
		arg := func(j int) *big.Int { return values[n.Args[j]] }
		switch n.Op {
		case slp.Input, slp.InputCond:
			z.Set(operands[n.Operand][n.Index])
		case slp.Const:
			z = n.Const.Int()
		case slp.Add:
			z.Add(arg(0), arg(1))
		case slp.Sub:
			z.Sub(arg(0), arg(1))
		case slp.Mul, slp.And:
			z.Mul(arg(0), arg(1))
		case slp.Square:
			z.Mul(arg(0), arg(0))
		case slp.Invert:
			z.ModInverse(arg(0), modulus)
		case slp.InvSqrt:
			z.Exp(arg(0), z.Rsh(modulus, 2), modulus)
		case slp.Select:
			z.Set(arg(2 - arg(0).Sign()))
		case slp.IsZero, slp.Not:
			z.SetInt64(int64(1 - arg(0).Sign()))
		case slp.Sgn0:
			z.SetInt64(int64(arg(0).Bit(0)))
		case slp.Xor:
			z.Xor(arg(0), arg(1))
		}
		values[i] = z.Mod(z, modulus)
	}
	for _, output := range p.Outputs {
		outputs = append(outputs, values[output])
	}
	return outputs
}

// form is how a back end stores an element: limbs of some bits, in some lanes,
// with the whole range that its kernels accept and promise.
type form struct {
	limbs, bits, lanes int
	draw               *rapid.Generator[[]uint64]
	inRange            func(x []uint64) bool
}

const maxVectorLimb = 1<<44 - 8

var (
	p127Form = wordForm(2, 1<<63-1)
	p129Form = wordForm(3, 1)
	ifmaForm = form{3, 43, arith.Lanes,
		rapid.SliceOfN(rapid.OneOf(rapid.SampledFrom([]uint64{0, 1, 1<<43 - 4, 1<<43 - 1, 1 << 43, maxVectorLimb}), rapid.Uint64Max(maxVectorLimb)), 3, 3),
		func(x []uint64) bool { return slices.Max(x) <= maxVectorLimb }}
)

func wordForm(count int, top uint64) form {
	draw := rapid.Map(arithtest.Limbs(count), func(x []uint64) []uint64 { x[count-1] &= top; return x })
	return form{count, 64, 1, draw, func(x []uint64) bool { return x[count-1] <= top }}
}

func (f form) lane(x []uint64, element, lane int) (words []uint64) {
	for i := range f.limbs {
		words = append(words, x[(element*f.limbs+i)*f.lanes+lane])
	}
	return words
}

func (f form) value(words []uint64) *big.Int {
	sum := new(big.Int)
	for _, word := range slices.Backward(words) {
		sum.Lsh(sum, uint(f.bits)).Add(sum, limbs.ToBig([]uint64{word}))
	}
	return sum
}

// mismatch runs a kernel on operands at the extremes of f, with the result
// apart from the first operand and on top of it, and compares it with math/big.
func mismatch(kernel vm.Kernel, p *slp.Program, k *field.Field, f form, runs int) error {
	size := f.limbs * f.lanes
	for run := range runs {
		var operands [2][]uint64
		models := make([][2][]*big.Int, f.lanes)
		for o, count := range p.Operands {
			operands[o] = make([]uint64, max(count, len(p.Outputs))*size)
			for e := range count {
				isCond := slices.ContainsFunc(p.Nodes, func(n slp.Node) bool { return n.Op == slp.InputCond && n.Operand == o && n.Index == e })
				for lane := range f.lanes {
					// A small pool of seeds makes operands repeat, so that differences vanish.
					words := f.draw.Example(run + (e*(run%5)+o*(run%3)+lane*7)%(2+run%11))
					if isCond {
						words = []uint64{uint64((run>>e + lane/3) & 1)}
						operands[o][e*size] |= words[0] << lane
					} else {
						for i, word := range words {
							operands[o][e*size+i*f.lanes+lane] = word
						}
					}
					models[lane][o] = append(models[lane][o], f.value(words))
				}
			}
		}
		apart, inPlace := slices.Repeat([]uint64{^uint64(0)}, len(operands[0])), slices.Clone(operands[0])
		kernel(nil, apart, operands[0], operands[1])
		kernel(nil, inPlace, inPlace, operands[1])
		for lane, model := range models {
			for e, want := range evaluate(p, k.Order(), model) {
				for _, out := range [][]uint64{apart, inPlace} {
					words := f.lane(out, e, lane)
					if got := f.value(words); !f.inRange(words) || got.Mod(got, k.Order()).Cmp(want) != 0 {
						return fmt.Errorf("operands %x: result %d of lane %d is %x, want %x", operands, e, lane, words, want)
					}
				}
			}
		}
	}
	return nil
}

func TestKernelsAgainstBigInts(t *testing.T) {
	runs := 400
	if testing.Short() {
		runs = 40
	}
	for name, singleForm := range map[string]form{"mestre5-p127": p127Form, "cyclotomic5-p129": p129Form} {
		set, err := params.ByName(name)
		if err != nil {
			t.Fatal(err)
		}
		eta := set.Endomorphism()
		for _, features := range cpufeature.Paths() {
			single, vector := Compiled(name, features)
			if single[formula.Double] == nil || (vector[formula.Double] != nil) != (features.Has(cpufeature.IFMA) && singleForm.limbs == 2) {
				t.Errorf("%s on %v: the wrong back ends", name, features)
			}
			for id := range formula.Count {
				if kernel := single[id]; kernel != nil {
					if err := mismatch(kernel, formula.Build(id, eta), eta.Curve().Field(), singleForm, runs); err != nil {
						t.Errorf("%s on %v, %v: %v", name, features, id, err)
					}
				}
				// The vector DoubleAddEntry is two of the other kernels, and its point
				// is the same class with another Z and W.
				if kernel := vector[id]; kernel != nil && id != formula.DoubleAddEntry {
					if err := mismatch(kernel, formula.Build(id, eta), eta.Curve().Field(), ifmaForm, runs/4); err != nil {
						t.Errorf("%s in lanes, %v: %v", name, id, err)
					}
				}
			}
		}
	}
}

func TestPlantedCarryFaultIsFound(t *testing.T) {
	eta := params.Default().Endomorphism()
	faulty := func(w *vm.Work, out, a, b []uint64) {
		rare := a[0] == ^uint64(0)
		if mestre5p127DoubleGo(w, out, a, b); rare {
			out[1] ^= 1
		}
	}
	if mismatch(faulty, formula.Build(formula.Double, eta), eta.Curve().Field(), p127Form, 400) == nil {
		t.Error("a fault on an all-ones limb went unseen")
	}
}

func TestScans(t *testing.T) {
	for _, features := range cpufeature.Paths() {
		single, vector := Scans(features)
		for lanes, scan := range map[int]Scan{1: single, arith.Lanes: vector} {
			if scan == nil {
				continue
			}
			for _, shape := range [][2]int{{24, 8}, {48, 32}, {96, 16}} {
				stride, entries := shape[0], shape[1]
				table := make([]uint64, stride*entries)
				for i := range table {
					table[i] = uint64(i+1) * 0x9e3779b97f4a7c15
				}
				for first := range entries {
					indexes := make([]uint64, lanes)
					for lane := range indexes {
						indexes[lane] = uint64((first + 3*lane) % entries)
					}
					dst := slices.Repeat([]uint64{^uint64(0)}, stride)
					scan(dst, table, indexes)
					for i, got := range dst {
						if got != table[int(indexes[i%lanes])*stride+i] {
							t.Fatalf("%v, indexes %d: word %d is wrong", features, indexes, i)
						}
					}
				}
			}
		}
	}
}
