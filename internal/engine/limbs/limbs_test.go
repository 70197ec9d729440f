package limbs_test

import (
	"bytes"
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

// integer reads limbs without the package under test.
func integer(x []uint64) *big.Int {
	n := new(big.Int)
	for _, w := range slices.Backward(x) {
		n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(w))
	}
	return n
}

func truncate(n *big.Int, bits int) *big.Int {
	return new(big.Int).Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
}

func dirty(n int) []uint64 { return slices.Repeat([]uint64{0xdeadbeefdeadbeef}, n) }

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// eachPair visits pairs of one length, equal ones among them.
func eachPair(seeds int, visit func(x, y []uint64)) {
	for n := 1; n <= 5; n++ {
		var samples [][]uint64
		for seed := range seeds {
			samples = append(samples, arithtest.Limbs(n).Example(seed))
		}
		for _, x := range samples {
			for _, y := range samples {
				visit(x, y)
			}
		}
	}
}

func TestCarryChains(t *testing.T) {
	eachPair(40, func(x, y []uint64) {
		a, b, w := integer(x), integer(y), integer(y[:1])
		for _, c := range []struct {
			name string
			run  func(z, x, y []uint64) uint64
			want *big.Int
		}{
			{"Add", limbs.Add, new(big.Int).Add(a, b)},
			{"Sub", limbs.Sub, new(big.Int).Sub(a, b)},
			{"AddWord", func(z, x, y []uint64) uint64 { return limbs.AddWord(z, x, y[0]) }, new(big.Int).Add(a, w)},
			{"SubWord", func(z, x, y []uint64) uint64 { return limbs.SubWord(z, x, y[0]) }, new(big.Int).Sub(a, w)},
			{"Select 1", func(z, x, y []uint64) uint64 { limbs.Select(z, x, y, 1); return 0 }, a},
			{"Select 0", func(z, x, y []uint64) uint64 { limbs.Select(z, x, y, 0); return 0 }, b},
		} {
			wantCarry := new(big.Int).Rsh(c.want, uint(64*len(x)))
			for alias := range 3 {
				operands := [][]uint64{dirty(len(x)), slices.Clone(x), slices.Clone(y)}
				z := operands[alias]
				carry := c.run(z, operands[1], operands[2])
				if integer(z).Cmp(truncate(c.want, 64*len(x))) != 0 || carry != wantCarry.Abs(wantCarry).Uint64() {
					t.Fatalf("%s(%x, %x) into operand %d = %x, carry %d", c.name, x, y, alias, z, carry)
				}
			}
		}
	})
}

func TestComparisons(t *testing.T) {
	eachPair(60, func(x, y []uint64) {
		order := integer(x).Cmp(integer(y))
		if limbs.Less(x, y) != bit(order < 0) || limbs.Equal(x, y) != bit(order == 0) || limbs.IsZero(x) != bit(integer(x).Sign() == 0) {
			t.Fatalf("%x and %x compare wrongly", x, y)
		}
	})
}

func TestProducts(t *testing.T) {
	eachPair(20, func(x, y []uint64) {
		z, want := slices.Clone(y), new(big.Int).Mul(integer(x), integer(y[:1]))
		if carry := limbs.AddMulWord(z, x, y[0]); integer(append(z, carry)).Cmp(want.Add(want, integer(y))) != 0 {
			t.Fatalf("AddMulWord(%x, %x, %x) = %x, carry %x", y, x, y[0], z, carry)
		}
		for cut := range len(y) + 1 {
			want.Mul(integer(x), integer(y[cut:]))
			for n := range 2*len(x) + 2 {
				xy, yx := dirty(n), dirty(n)
				limbs.Mul(xy, x, y[cut:])
				limbs.Mul(yx, y[cut:], x)
				if integer(xy).Cmp(truncate(want, 64*n)) != 0 || !slices.Equal(xy, yx) {
					t.Fatalf("Mul(%x, %x) = %x and %x", x, y[cut:], xy, yx)
				}
			}
		}
	})
}

func TestBits(t *testing.T) {
	x := []uint64{0x8123456789abcdef, 0xfedcba9876543211}
	for offset := range 200 {
		for count := range 65 {
			want := truncate(new(big.Int).Rsh(integer(x), uint(offset)), count).Uint64()
			if got := limbs.Bits(x, offset, count); got != want {
				t.Fatalf("Bits(%d, %d) = %x, want %x", offset, count, got, want)
			}
		}
	}
}

func TestConversions(t *testing.T) {
	x := []uint64{0x8123456789abcdef, 0xfedcba9876543211, 0xf1e2d3c4b5a69788}
	if limbs.ToBig(x).Cmp(integer(x)) != 0 || !slices.Equal(limbs.FromBig(integer(x), 4), append(x, 0)) {
		t.Error("ToBig or FromBig is wrong")
	}
	for size := range 41 {
		n := truncate(integer(x), 8*size)
		want := n.FillBytes(make([]byte, size))
		slices.Reverse(want)
		got := bytes.Repeat([]byte{0xaa}, size)
		if limbs.ToBytes(got, x); !bytes.Equal(got, want) {
			t.Errorf("ToBytes = %x, want %x", got, want)
		}
		for count := limbs.Count(8 * size); count <= 6; count++ {
			z := dirty(count)
			if limbs.FromBytes(z, want); integer(z).Cmp(n) != 0 {
				t.Errorf("FromBytes(%x) = %x", want, z)
			}
		}
	}
	for bits, want := range map[int]int{0: 0, 1: 1, 64: 1, 65: 2} {
		if got := limbs.Count(bits); got != want {
			t.Errorf("Count(%d) = %d, want %d", bits, got, want)
		}
	}
}

func TestFromBigRefuses(t *testing.T) {
	for _, n := range []*big.Int{big.NewInt(-1), integer([]uint64{0, 1})} {
		t.Run(n.String(), func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			limbs.FromBig(n, 1)
		})
	}
}

func TestArgumentsDoNotEscape(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() {
		var a, b [3]uint64
		var encoded [20]byte
		x, y := a[:], b[:]
		limbs.FromBytes(x, encoded[:])
		limbs.AddWord(x, x, limbs.Add(y, x, y))
		limbs.SubWord(x, x, limbs.Sub(y, x, y))
		limbs.AddMulWord(x, y, limbs.Bits(x, 5, 7))
		limbs.Mul(x, y, y)
		limbs.Select(x, x, y, limbs.Less(x, y)|limbs.Equal(x, y)|limbs.IsZero(x))
		limbs.ToBytes(encoded[:], x)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
