package kernel

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/slp"
)

const surfaceSet = "mestre5-k127"

func TestSurfaceKernelsAgainstBigInts(t *testing.T) {
	t.Parallel()
	c, eta := checker{t, map[string]bool{}}, namedEta(t, surfaceSet)
	s := formula.NamedSurface(surfaceSet, eta)
	for _, features := range cpufeature.Paths() {
		single, vector := CompiledSurface(surfaceSet, features)
		if hasVectors := features.Has(cpufeature.AVX2); single.Formulas[formula.Step] == nil || (single.Chain != nil) != hasVectors || (vector.Chain != nil) != hasVectors {
			t.Errorf("%v: the wrong back ends", features)
		}
		for id := range formula.SurfaceCount {
			build := func() *slp.Program { return s.Build(id) }
			c.check(id.String(), single.Formulas[id], build, eta.Curve().Field(), p127Form)
			c.check(id.String(), vector.Formulas[id], build, eta.Curve().Field(), vectorForm(features))
		}
	}
}

// The operands are extremes of the limbs, which no point of the surface is known to reach.
func TestChainKernelsAgainstBigInts(t *testing.T) {
	t.Parallel()
	s := formula.NamedSurface(surfaceSet, namedEta(t, surfaceSet))
	for _, features := range cpufeature.Paths() {
		if single, vector := CompiledSurface(surfaceSet, features); single.Chain != nil {
			for run := range runs() / 8 {
				checkChain(t, s, single.Chain, p127Form, run)
			}
			for run := range runs() / 24 {
				checkChain(t, s, vector.Chain, vectorForm(features), run)
			}
		}
	}
}

func checkChain(t *testing.T, s *formula.Surface, chain Chain, f form, run int) {
	const steps, triangle, operands = 126, 12, 28
	p, step, r := s.Eta.Curve().Field().Order(), s.Build(formula.Step), rand.New(rand.NewPCG(uint64(run), 1))
	words, choices := make([]uint64, operands*f.size()), make([]uint64, 2*formula.Choices*f.lanes)
	for i := range choices {
		choices[i] = r.Uint64()
	}
	models := make([][]*big.Int, f.lanes)
	for lane := range models {
		for e := range operands {
			limbs := f.draw(r.Int())
			f.setLane(words, e, lane, limbs)
			models[lane] = append(models[lane], f.value(limbs))
		}
		for i, x := range s.Theta {
			models[lane][i] = big.NewInt(x)
		}
	}
	chain(words[:triangle*f.size()], words[triangle*f.size():], choices)

	for lane, model := range models {
		state := model[:triangle]
		for i := range steps {
			rest := slices.Clone(model[triangle:])
			for choice := range formula.Choices {
				word := choices[(i/64*formula.Choices+choice)*f.lanes+lane]
				rest = append(rest, big.NewInt(int64(word>>(63-i%64)&1)))
			}
			state = evaluate(step, p, [2][]*big.Int{state, rest})
		}
		for e := 4; e < triangle; e++ {
			limbs := f.lane(words, e, lane)
			if got := f.value(limbs); !f.inRange(limbs) || got.Mod(got, p).Cmp(state[e]) != 0 {
				t.Fatalf("run %d, lane %d of %d: element %d is %x, want %x", run, lane, f.lanes, e, limbs, state[e])
			}
		}
	}
}
