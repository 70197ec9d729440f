package vm

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/params"
)

// fusedAgrees runs p node by node and in sums, there with the result apart from
// the first operand and on top of it.
func fusedAgrees(t *testing.T, m *Machine, p *slp.Program, rng *rand.ChaCha8) bool {
	t.Helper()
	w, n := Acquire(), m.Words()
	defer w.Release()
	fused, plain := m.Load(p), New(struct{ arith.Field }{m.Field}, m.model).Load(p)
	size := len(p.Outputs) * n
	// All coefficients at their largest, and then random ones.
	top, q := make([]uint64, n), m.model.Order()
	m.SetInt(top, limbs.FromBig(q.Sub(q, big.NewInt(1)), limbs.Count(q.BitLen())))
	for round := range 2 {
		var operands [2][]uint64
		for o, count := range p.Operands {
			for range max(count, len(p.Outputs)) {
				if round == 0 {
					operands[o] = append(operands[o], top...)
				} else {
					operands[o] = append(operands[o], m.Constant(random(t, m.model, rng))...)
				}
			}
		}
		want, apart := make([]uint64, size), slices.Repeat([]uint64{^uint64(0)}, size)
		plain(w, want, operands[0], operands[1])
		fused(w, apart, operands[0], operands[1])
		fused(w, operands[0], operands[0], operands[1])
		if !slices.Equal(apart, want) || !slices.Equal(operands[0][:size], want) {
			return false
		}
	}
	return true
}

func TestFusedFormulas(t *testing.T) {
	eachNamedExtension(t, func(t *testing.T, set *params.Set, m *Machine, rng *rand.ChaCha8) {
		eta := set.Endomorphism()
		for id := range formula.Count {
			if eta.Curve().Genus() > 2 && (id == formula.Signs || id == formula.Decompress) ||
				!testkit.Long() && id != formula.DoubleAddEntry && id != formula.Unmask {
				continue
			}
			if !fusedAgrees(t, m, formula.Build(id, eta), rng) {
				t.Errorf("%v differs", id)
			}
		}
	})
}

// randomProgram favours recent values, so that sums outgrow an arith.Sum.
func randomProgram(t *testing.T, m *Machine, source *rand.ChaCha8) *slp.Program {
	b, rng := slp.NewBuilder(m.model), rand.New(source)
	values := slices.Concat(b.Inputs(0, 4), b.Inputs(1, 2), []slp.Value{b.Zero, b.One, b.Const(random(t, m.model, source))})
	cond := b.InputCond(1)
	pick := func() slp.Value { return values[rng.IntN(len(values))] }
	for range 30 {
		x, y := values[len(values)-1], pick()
		if rng.IntN(5) == 0 {
			x = pick()
		}
		for rng.IntN(3) > 0 {
			y = []slp.Value{pick().Mul(pick()), pick()}[rng.IntN(2)].Sub(y)
		}
		values = append(values, []slp.Value{
			x.Add(y), x.Add(y), x.Sub(y), x.Sub(y), y.Sub(x), y.Sub(x), x.Neg(), x.Double(), x.Square(),
			cond.Xor(y.Sgn0()).Select(x, y.Neg()),
		}[rng.IntN(10)])
	}
	return b.Program(values[len(values)-1], pick(), pick().Neg(), values[rng.IntN(9)], values[len(values)-1])
}

func TestFusedRandomPrograms(t *testing.T) {
	count := 10
	if testkit.Long() {
		count = 200
	}
	eachNamedExtension(t, func(t *testing.T, _ *params.Set, m *Machine, rng *rand.ChaCha8) {
		for i := range count {
			if !fusedAgrees(t, m, randomProgram(t, m, rng), rng) {
				t.Fatalf("program %d differs", i)
			}
		}
	})
}

// The back ends' bounds are proved for MaxProducts alone.
func TestSumsAreAsLongAsAllowed(t *testing.T) {
	eachNamedExtension(t, func(t *testing.T, _ *params.Set, m *Machine, rng *rand.ChaCha8) {
		longest := 0
		for range 20 {
			for _, s := range fusedPlan(randomProgram(t, m, rng), m.summer.MaxProducts()).steps {
				if longest = max(longest, s.products); len(s.args)-2*s.products > arith.MaxOffsets {
					t.Fatalf("a sum has %d terms", len(s.args)-2*s.products)
				}
			}
		}
		if longest != m.summer.MaxProducts() {
			t.Errorf("the longest sum has %d products, not %d", longest, m.summer.MaxProducts())
		}
	})
}
