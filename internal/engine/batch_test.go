package engine

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/params"
)

// A custom set over 2^127 - 1 has lanes but no compiled kernels. No such curve
// has a known order, so each borrows a named set's lattice: lanes and single
// items must still compute the same combination of eta's images.
func TestInterpretedLanesMatchSingleItems(t *testing.T) {
	k := params.Default().Endomorphism().Curve().Field()
	for lender, family := range map[string]func(s, t field.Element) (*endo.Endomorphism, error){
		"as5-5e37": endo.Mestre5, "as7-7e37": endo.Mestre7,
	} {
		set, _ := params.ByName(lender)
		eta, err := family(k.FromInt64(3), k.FromInt64(5))
		if err != nil {
			t.Fatal(err)
		}
		generator, err := eta.Curve().RandomDivisor(rand.NewChaCha8([32]byte{}))
		if err != nil {
			t.Fatal(err)
		}
		cfg := Config{
			Eta: eta, Order: set.Order(), Lambda: set.Lambda(), Cofactor: big.NewInt(1),
			Generator: encoding.Uncompressed(generator), Features: cpufeature.Available(),
		}
		g := mustGroup(t, cfg)
		if g.wide == nil {
			g = onPortableLanes(t, cfg, 4)
		}

		scalar := func(i int, k Scalar) {
			copy(k.words, limbs.FromBig(new(big.Int).Exp(big.NewInt(7), big.NewInt(int64(1000+i)), set.Order()), len(k.words)))
		}
		terms := Terms{7, func(i int, k Scalar, x Class) { scalar(i, k); g.Hash(x, &[SeedSize]byte{byte(i)}, Secret) }}
		want, b, stored := g.c.newClass(), Scalar{make([]uint64, g.scalarLimbs)}, 0
		g.CombineEach(terms, func(i int, b Scalar) { scalar(-i, b) }, func(i int, z Class) {
			stored++
			scalar(-i, b)
			g.Combine(want, Terms{1, func(_ int, k Scalar, x Class) { terms.Load(i, k, x) }}, b, Secret)
			if g.Equal(z, want) != 1 {
				t.Errorf("genus %d: lane %d differs", g.c.genus, i)
			}
		})
		if stored != terms.Count {
			t.Errorf("stored %d items, want %d", stored, terms.Count)
		}
	}
}
