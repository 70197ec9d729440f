package kernel

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/params"
)

// invSqrt is for p = 3 mod 4 and p = 5 mod 8, where 2^((p-1)/4) is a root of -1.
func invSqrt(x, p *big.Int) *big.Int {
	quarter, one := new(big.Int).Rsh(p, 2), big.NewInt(1)
	r := new(big.Int).Exp(x, quarter, p)
	if p.Bit(1) == 1 {
		return r
	}
	isFourthPower := r.Cmp(one) == 0
	if r.Exp(x, new(big.Int).Rsh(p, 3), p); !isFourthPower {
		r.Mul(r, new(big.Int).Exp(big.NewInt(2), quarter, p))
	}
	return r
}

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
			z = invSqrt(arg(0), modulus)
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

// form is how a back end stores an element: limbs in some lanes, with the whole
// range that its kernels accept and promise.
type form struct {
	p127.Radix
	lanes int
}

var (
	p127Form = form{p127.Radix{Widths: []uint{64, 63}, Limits: []uint64{1<<64 - 1, 1<<63 - 1}}, 1}
	p129Form = form{p127.Radix{Widths: []uint{64, 64, 1}, Limits: []uint64{1<<64 - 1, 1<<64 - 1, 1}}, 1}
)

func vectorForm(features cpufeature.Set) form {
	if features.Has(cpufeature.IFMA) {
		return form{p127.IFMARadix, 8}
	}
	return form{p127.AVX2Radix, 4}
}

func (f form) size() int { return len(f.Widths) * f.lanes }

// draw returns limbs that are all of one extreme, or each an extreme or random.
func (f form) draw(seed int) (words []uint64) {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	same := r.IntN(16)
	for i, limit := range f.Limits {
		full := uint64(1)<<f.Widths[i] - 1
		extremes := []uint64{0, 1, full, limit, full - 3, full + 1}
		word := r.Uint64() % max(limit, limit+1)
		if pick := r.IntN(12); same < 4 {
			word = extremes[same]
		} else if pick < len(extremes) {
			word = extremes[pick]
		}
		words = append(words, min(word, limit))
	}
	return words
}

func (f form) inRange(words []uint64) bool {
	return slices.EqualFunc(words, f.Limits, func(word, limit uint64) bool { return word <= limit })
}

func (f form) setLane(x []uint64, element, lane int, words []uint64) {
	for i, word := range words {
		x[element*f.size()+i*f.lanes+lane] = word
	}
}

func (f form) lane(x []uint64, element, lane int) (words []uint64) {
	for i := range f.Widths {
		words = append(words, x[element*f.size()+i*f.lanes+lane])
	}
	return words
}

func (f form) value(words []uint64) *big.Int {
	sum := new(big.Int)
	for i, word := range slices.Backward(words) {
		sum.Lsh(sum, f.Widths[i]).Add(sum, limbs.ToBig([]uint64{word}))
	}
	return sum
}

// mismatch runs a kernel on operands at the extremes of f, with the result
// apart from the first operand and on top of it, and compares it with math/big.
func mismatch(kernel vm.Kernel, p *slp.Program, k *field.Field, f form, runs int) error {
	size := f.size()
	for run := range runs {
		var operands [2][]uint64
		models := make([][2][]*big.Int, f.lanes)
		for o, count := range p.Operands {
			operands[o] = make([]uint64, max(count, len(p.Outputs))*size)
			for e := range count {
				isCond := slices.ContainsFunc(p.Nodes, func(n slp.Node) bool { return n.Op == slp.InputCond && n.Operand == o && n.Index == e })
				for lane := range f.lanes {
					// A small pool of seeds makes operands repeat, so that differences vanish.
					words := f.draw(run + (e*(run%5)+o*(run%3)+lane*7)%(2+run%11))
					if isCond {
						words = []uint64{uint64((run>>e + lane/3) & 1)}
						operands[o][e*size] |= words[0] << lane
					} else {
						f.setLane(operands[o], e, lane, words)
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

func runs() int {
	if testkit.Long() {
		return 400
	}
	return 24
}

// checker tests each kernel once, however many paths share it.
type checker struct {
	*testing.T
	seen map[string]bool
}

func (c checker) check(name string, kernel vm.Kernel, build func() *slp.Program, k *field.Field, f form) {
	c.Helper()
	if kernel == nil {
		return
	}
	function := runtime.FuncForPC(reflect.ValueOf(kernel).Pointer()).Name()
	if c.seen[function] {
		return
	}
	c.seen[function] = true
	if err := mismatch(kernel, build(), k, f, runs()/min(f.lanes, 4)); err != nil {
		c.Errorf("%s in %d lanes, %s: %v", name, f.lanes, function, err)
	}
}

func namedEta(t *testing.T, name string) formula.Endomorphism {
	t.Helper()
	set, err := params.ByName(name)
	if err != nil {
		t.Fatal(err)
	}
	return set.Endomorphism()
}

func TestKernelsAgainstBigInts(t *testing.T) {
	for name, singleForm := range map[string]form{"mestre5-p127": p127Form, "mestre5-k127": p127Form, "cyclotomic5-p129": p129Form} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c, eta := checker{t, map[string]bool{}}, namedEta(t, name)
			for _, features := range cpufeature.Paths() {
				single, vector := Compiled(name, features)
				if single[formula.Double] == nil || (vector[formula.AddEntry] != nil) != (features.Has(cpufeature.AVX2) && singleForm.size() == 2) {
					t.Errorf("%v: the wrong back ends", features)
				}
				for id := range formula.Count {
					build := func() *slp.Program { return formula.Build(id, eta) }
					c.check(id.String(), single[id], build, eta.Curve().Field(), singleForm)
					// IFMA's DoubleAddEntry is two of the other kernels, and its point
					// is the same class with another Z and W.
					if id != formula.DoubleAddEntry || !features.Has(cpufeature.IFMA) {
						c.check(id.String(), vector[id], build, eta.Curve().Field(), vectorForm(features))
					}
				}
			}
		})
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
		for lanes, scan := range map[int]Scan{1: single, vectorForm(features).lanes: vector} {
			if scan == nil {
				continue
			}
			for _, shape := range [][2]int{{120, 8}, {240, 32}, {480, 16}} {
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
