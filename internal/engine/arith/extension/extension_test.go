package extension

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

func power(base, exponent, offset int64) *big.Int {
	n := new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
	return n.Add(n, big.NewInt(offset))
}

// monic returns the monic polynomial with the given lowest coefficients and
// fill for the others. Nothing here needs it to be irreducible.
func monic(degree int, fill int64, lowest ...int64) []*big.Int {
	modulus := slices.Repeat([]*big.Int{big.NewInt(fill)}, degree)
	for i, c := range lowest {
		modulus[i] = big.NewInt(c)
	}
	return append(modulus, big.NewInt(1))
}

func eachField(run func(name string, p *big.Int, modulus []*big.Int)) {
	// A modulus of ones has the largest tail, p - 1 in every term.
	for _, c := range []struct {
		p       *big.Int
		modulus []*big.Int
	}{
		{big.NewInt(3), monic(2, 0, 1)},
		{big.NewInt(7), monic(1, 3)},
		{big.NewInt(3), monic(maxDegree, 1)},
		{big.NewInt(5), monic(37, 0, 3, 3, 4)},
		{big.NewInt(5), monic(113, 0, 2, 1, 0, 4)},
		{big.NewInt(5), monic(113, 1)},
		{big.NewInt(13), monic(16, 1)},
		{big.NewInt(13), monic(17, 1)},
		{power(2, 31, -1), monic(2, 1)}, // the last narrow p of degree 2
		{power(2, 31, 11), monic(2, 1)},
		{power(2, 29, -3), monic(17, 1)},
		{power(2, 61, -1), monic(8, 0, 5, 1)},
		{power(2, 64, 13), monic(8, 1)},
		{power(2, 127, -1), monic(2, 0, 1)},
		{power(2, 256, -189), monic(2, 1)},
		{power(2, 521, -1), monic(1, 2)},
	} {
		run(fmt.Sprintf("%d-bit p, degree %d", c.p.BitLen(), len(c.modulus)-1), c.p, c.modulus)
	}
}

func TestConformance(t *testing.T) {
	eachField(func(name string, p *big.Int, modulus []*big.Int) {
		t.Run(name, func(t *testing.T) { arithtest.Run(t, New(p, modulus), p, modulus) })
	})
}

func TestBuffersFitEveryField(t *testing.T) {
	if power(3, maxDegree+1, 0).BitLen() <= maxBits {
		t.Error("maxDegree is too small")
	}
	for degree := 1; degree <= maxDegree; degree++ {
		// p is below 2^bits, and q is above 2^((bits-1) degree).
		for bits := 2; (bits-1)*degree < maxBits; bits++ {
			if !fitsNarrow(power(2, int64(bits), -1), degree) && degree*((bits+63)/64) > maxWideWords {
				t.Errorf("maxWideWords is too small for %d bits and degree %d", bits, degree)
			}
		}
	}
}

// Whatever the tail, a word of narrow.mul holds at most degree products from
// the operands and one from each of the degree - 1 high coefficients. That grows
// with p, so the largest narrow p of each degree stands for the others.
func TestNarrowWordsFitEveryField(t *testing.T) {
	for degree := 1; degree <= maxDegree; degree++ {
		p := big.NewInt(int64(sort.Search(math.MaxInt32, func(half int) bool {
			return !fitsNarrow(big.NewInt(2*int64(half)+3), degree)
		}))*2 + 1)
		if !fitsNarrow(p, degree) || fitsNarrow(power(2, 32, 0), degree) {
			t.Fatalf("degree %d: %v is not narrow, or 2^32 is", degree, p)
		}
		top := new(big.Int).Sub(p, big.NewInt(1))
		if word := big.NewInt(int64(2*degree - 1)); !word.Mul(word, top).Mul(word, top).IsUint64() {
			t.Errorf("degree %d: a word can overflow for p = %v", degree, p)
		}
		if new(big.Int).Exp(p, big.NewInt(int64(degree)), nil).BitLen() <= maxBits && (degree <= 3 || testkit.Long()) {
			arithtest.Run(t, New(p, monic(degree, 1)), p, monic(degree, 1))
		}
	}
}

func TestNewRefuses(t *testing.T) {
	for name, call := range map[string]func(){
		"even p":    func() { New(big.NewInt(4), monic(2, 1)) },
		"constant":  func() { New(big.NewInt(5), monic(0, 0)) },
		"not monic": func() { New(big.NewInt(5), monic(3, 2)[:3]) },
		"too large": func() { New(big.NewInt(3), monic(maxDegree+1, 1)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}

func BenchmarkField(b *testing.B) {
	eachField(func(name string, p *big.Int, modulus []*big.Int) {
		b.Run(name, func(b *testing.B) { arithtest.Benchmark(b, New(p, modulus), p, modulus) })
	})
}
