package engine

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func small(k int) Scalar { return Scalar{[]uint64{uint64(k)}} }

// tinyGroups returns a configuration for each odd prime that divides the order once.
func tinyGroups(c tinycurves.Curve, classes []hec.Divisor) (configs []Config, generators []hec.Divisor) {
	for n := int64(3); n <= int64(c.Order); n += 2 {
		order, cofactor := big.NewInt(n), int64(c.Order)/n
		if int64(c.Order)%n != 0 || cofactor%n == 0 || !order.ProbablyPrime(0) {
			continue
		}
		var generator hec.Divisor
		for _, d := range classes {
			if generator = d.ScalarMultVarTime(big.NewInt(cofactor)); !generator.IsIdentity() {
				break
			}
		}
		lambda := int64(1)
		for p, image := generator, c.Eta.Apply(generator); !p.Equal(image); p = p.Add(generator) {
			lambda++
		}
		generators = append(generators, generator)
		configs = append(configs, Config{
			Eta: c.Eta, ArtinSchreier: c.Family == tinycurves.ArtinSchreier, Features: cpufeature.Available(),
			Order: order, Cofactor: big.NewInt(cofactor), Lambda: big.NewInt(lambda), Generator: encoding.Uncompressed(generator),
		})
	}
	return configs, generators
}

// tinyGroup is a group with the model's multiples of its generator.
type tinyGroup struct {
	*Group
	curve     tinycurves.Curve
	multiples []hec.Divisor
	words     []Class
}

func newTinyGroup(t *testing.T, group *Group, c tinycurves.Curve, cfg Config, generator hec.Divisor) *tinyGroup {
	g, multiple := &tinyGroup{Group: group, curve: c}, c.Eta.Curve().Identity()
	for range cfg.Order.Int64() {
		g.multiples, g.words = append(g.multiples, multiple), append(g.words, g.mustDecode(t, encoding.Bytes(multiple)))
		multiple = multiple.Add(generator)
	}
	return g
}

// check stops the test unless z is that multiple of the generator.
func (g *tinyGroup) check(t *testing.T, z Class, multiple int, format string, args ...any) {
	t.Helper()
	if !g.is(z, g.multiples[multiple%len(g.multiples)]) {
		t.Fatalf("%s is wrong", fmt.Sprintf(format, args...))
	}
}

// The fast formulas fail all the time here, which tests every way back from that.
func TestEveryScalarOnTinyGroups(t *testing.T) {
	onTinyCurves(t, func(t *testing.T, c tinycurves.Curve, j *tiny) {
		configs, generators := tinyGroups(c, j.classes)
		for i, cfg := range configs {
			t.Run(fmt.Sprint("n=", cfg.Order), func(t *testing.T) {
				g := newTinyGroup(t, mustGroup(t, cfg), c, cfg, generators[i])
				g.checkMembership(t)
				g.checkProducts(t)
				g.checkSums(t)
			})
		}
	})
}

func (g *tinyGroup) checkMembership(t *testing.T) {
	z, accepted := g.c.newClass(), 0
	for _, d := range g.curve.Classes() {
		if g.Decode(z, encoding.Bytes(d)) == nil {
			accepted++
		}
	}
	if accepted != len(g.multiples) {
		t.Fatalf("the subgroup check accepts %d classes, want %d", accepted, len(g.multiples))
	}
	g.Hash(z, &[SeedSize]byte{}, Secret)
	if !slices.ContainsFunc(g.multiples, func(d hec.Divisor) bool { return g.is(z, d) }) {
		t.Fatal("Hash left the subgroup")
	}
}

// base returns the logarithm of the base for term k.
func (g *tinyGroup) base(k int) int { return (5*k*k + 1) % len(g.multiples) }

func (g *tinyGroup) checkProducts(t *testing.T) {
	n, z := len(g.multiples), g.c.newClass()
	for k := range n {
		base := g.base(k)
		g.ScalarMult(z, small(k), g.words[base])
		g.check(t, z, k*base, "ScalarMult by %d", k)
		if n < 200 {
			g.TableMult(z, small(k), g.GeneratorTable())
			g.check(t, z, k, "the generator's table at %d", k)
			g.Combine(z, oneTerm(small(base), g.words[k]), small(k), Public)
			g.check(t, z, k*base+k, "a term and [%d]G", k)
			g.TableMult(z, small(k), g.NewTable(g.words[base]))
			g.check(t, z, k*base, "a table at %d", k)
		}
	}
}

func (g *tinyGroup) checkSums(t *testing.T) {
	n, z := len(g.multiples), g.c.newClass()
	for _, count := range []int{0, 2, termsPerWalk + 1, 300} {
		want := 0
		for i := range count {
			want += (3 * i % n) * g.base(i)
		}
		terms := Terms{count, func(i int, k Scalar, x Class) { k.Set(small(3 * i % n)); x.Set(g.words[g.base(i)]) }}
		g.CombineVarTime(z, terms)
		g.check(t, z, want, "CombineVarTime of %d terms", count)
		if count < 100 {
			g.Combine(z, terms, Scalar{}, Secret)
			g.check(t, z, want, "Combine of %d terms", count)
		}
	}
	// Every element is summed, with the identity and with another.
	for k := range n {
		terms := []int{k, 0, g.base(k)}
		g.Sum(z, len(terms), func(i int, x Class) { x.Set(g.words[terms[i]]) })
		g.check(t, z, k+g.base(k), "the Sum of %v", terms)
	}
}
