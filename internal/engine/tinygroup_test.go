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

// The fast formulas fail all the time here, which tests every way back from that.
func TestEveryScalarOnTinyGroups(t *testing.T) {
	onTinyCurves(t, func(t *testing.T, c tinycurves.Curve, j *tiny) {
		configs, generators := tinyGroups(c, j.classes)
		for i, cfg := range configs {
			t.Run(fmt.Sprint("n=", cfg.Order), func(t *testing.T) { checkTinyGroup(t, j, cfg, generators[i]) })
		}
	})
}

func checkTinyGroup(t *testing.T, j *tiny, cfg Config, generator hec.Divisor) {
	g, err := NewGroup(cfg)
	if err != nil {
		t.Fatal(err)
	}
	n, z := int(cfg.Order.Int64()), g.c.newClass()
	multiples, words := make([]hec.Divisor, n), make([]Class, n)
	for k := range multiples {
		multiples[k], words[k] = generator.ScalarMultVarTime(big.NewInt(int64(k))), g.c.newClass()
		if err := g.Decode(words[k], encoding.Bytes(multiples[k])); err != nil {
			t.Fatal(err)
		}
	}
	accepted := 0
	for _, d := range j.classes {
		if g.Decode(z, encoding.Bytes(d)) == nil {
			accepted++
		}
	}
	if accepted != n {
		t.Fatalf("the subgroup check accepts %d classes, want %d", accepted, n)
	}

	check := func(what string, k, want int) {
		t.Helper()
		if !g.is(z, multiples[want%n]) {
			t.Fatalf("%s is wrong for k = %d", what, k)
		}
	}
	base := func(k int) int { return (5*k*k + 1) % n }
	for k := range n {
		scalar := small(k)
		g.ScalarMult(z, scalar, words[base(k)])
		check("ScalarMult", k, k*base(k))
		if n < 200 {
			g.TableMult(z, scalar, g.GeneratorTable())
			check("the generator's table", k, k)
			term := oneTerm(small(base(k)), words[k])
			g.Combine(z, term, scalar, Public)
			check("a term and G", k, k*base(k)+k)
			g.TableMult(z, scalar, g.NewTable(words[base(k)]))
			check("a table", k, k*base(k))
		}
	}
	for _, count := range []int{0, 2, termsPerWalk + 1, 300} {
		want := 0
		for i := range count {
			want += (3 * i % n) * base(i)
		}
		terms := Terms{count, func(i int, k Scalar, x Class) { k.Set(small(3 * i % n)); x.Set(words[base(i)]) }}
		g.CombineVarTime(z, terms)
		check("CombineVarTime", count, want)
		if count < 100 {
			g.Combine(z, terms, Scalar{}, Secret)
			check("Combine", count, want)
		}
	}
	g.Hash(z, &[SeedSize]byte{})
	if !slices.ContainsFunc(multiples, func(d hec.Divisor) bool { return g.is(z, d) }) {
		t.Fatal("Hash left the subgroup")
	}
}
