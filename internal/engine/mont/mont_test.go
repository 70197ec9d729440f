package mont_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/mont"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

func powerOfTwo(e int, offset int64) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(1), uint(e))
	return n.Add(n, big.NewInt(offset))
}

// moduli returns the least and the greatest modulus of several lengths, and one
// between.
func moduli() (all []*big.Int) {
	for _, n := range []int{1, 2, 3, 4, 5, 9, mont.MaxLimbs} {
		between := new(big.Int).Quo(powerOfTwo(64*n, 0), big.NewInt(23))
		all = append(all, powerOfTwo(max(64*(n-1), 1), 1), between.SetBit(between, 0, 1), powerOfTwo(64*n, -1))
	}
	return all
}

func dirty(n int) []uint64 { return slices.Repeat([]uint64{0xdeadbeefdeadbeef}, n) }

func TestArithmetic(t *testing.T) {
	for _, value := range moduli() {
		m := mont.NewModulus(value)
		n := m.Limbs()
		if limbs.ToBig(m.Value()).Cmp(value) != 0 || n != limbs.Count(value.BitLen()) {
			t.Fatalf("the modulus %x is stored as %x", value, m.Value())
		}
		r := powerOfTwo(64*n, 0)
		rInverse := new(big.Int).ModInverse(r, value)
		residues, integers := arithtest.Residues(value), arithtest.Limbs(n)
		for seed := range 200 {
			x, y := residues.Example(2*seed), residues.Example(2*seed+1)
			unreduced := limbs.ToBig(integers.Example(seed))
			product := func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
			for _, c := range []struct {
				name    string
				run     func(z, x, y []uint64)
				x, want *big.Int
			}{
				{"Add", m.Add, x, new(big.Int).Add(x, y)},
				{"Sub", m.Sub, x, new(big.Int).Sub(x, y)},
				{"Mul", m.Mul, x, product(product(x, y), rInverse)},
				{"Mul", m.Mul, unreduced, product(product(unreduced, y), rInverse)},
				{"ToMont", func(z, x, _ []uint64) { m.ToMont(z, x) }, unreduced, product(unreduced, r)},
				{"FromMont", func(z, x, _ []uint64) { m.FromMont(z, x) }, x, product(x, rInverse)},
				{"Reduce", func(z, x, _ []uint64) { m.Reduce(z, x) }, unreduced, unreduced},
			} {
				want := limbs.FromBig(new(big.Int).Mod(c.want, value), n)
				for alias := range 3 {
					operands := [][]uint64{dirty(n), limbs.FromBig(c.x, n), limbs.FromBig(y, n)}
					if c.run(operands[alias], operands[1], operands[2]); !slices.Equal(operands[alias], want) {
						t.Fatalf("%s(%x, %x) mod %x into operand %d = %x, want %x", c.name, c.x, y, value, alias, operands[alias], want)
					}
				}
			}
		}
	}
}

func TestReduceEveryLength(t *testing.T) {
	for _, value := range moduli() {
		m := mont.NewModulus(value)
		for length := range 3*m.Limbs() + 2 {
			for seed := range 6 {
				wide, z := arithtest.Limbs(length).Example(seed+6*length), dirty(m.Limbs())
				m.Reduce(z, wide)
				if want := new(big.Int).Mod(limbs.ToBig(wide), value); limbs.ToBig(z).Cmp(want) != 0 {
					t.Fatalf("%x mod %x = %x, want %x", wide, value, z, want)
				}
			}
		}
	}
}

func TestInvert(t *testing.T) {
	for _, p := range []*big.Int{
		big.NewInt(3), big.NewInt(17), powerOfTwo(64, -59), powerOfTwo(128, 573), powerOfTwo(255, -19), powerOfTwo(256, -189), powerOfTwo(1279, -1),
	} {
		m := mont.NewModulus(p)
		samples := []*big.Int{new(big.Int)}
		for seed := range 12 {
			samples = append(samples, arithtest.Residues(p).Example(seed))
		}
		for _, x := range samples {
			want := new(big.Int)
			want.ModInverse(x, p) // stays 0 for 0
			z := limbs.FromBig(x, m.Limbs())
			m.ToMont(z, z)
			m.Invert(z, z)
			if m.FromMont(z, z); limbs.ToBig(z).Cmp(want) != 0 {
				t.Fatalf("1/%x mod %x = %x, want %x", x, p, z, want)
			}
		}
	}
}

func TestArgumentsDoNotEscape(t *testing.T) {
	for _, p := range []*big.Int{powerOfTwo(128, 573), powerOfTwo(255, -19)} {
		m := mont.NewModulus(p)
		if n := testing.AllocsPerRun(3, func() {
			var buffer [mont.MaxLimbs]uint64
			x := buffer[:m.Limbs()]
			m.Reduce(x, buffer[:])
			m.ToMont(x, x)
			m.Add(x, x, x)
			m.Sub(x, x, x)
			m.Mul(x, x, x)
			m.Invert(x, x)
			m.FromMont(x, x)
		}); n != 0 {
			t.Errorf("%v allocations", n)
		}
	}
}

func TestNewModulusRefuses(t *testing.T) {
	for name, m := range map[string]*big.Int{
		"one": big.NewInt(1), "negative": big.NewInt(-5), "even": big.NewInt(6), "long": powerOfTwo(64*mont.MaxLimbs, 1),
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			mont.NewModulus(m)
		})
	}
}
