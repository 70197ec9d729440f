package smallchar

import (
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// These tests prove the bounds of the generic path, for all that New admits.
// tools/gen proves those of the named fields.

// productsInSlot follows kronecker.mul for a tail of degree d, and returns the
// most products of two residues that a slot holds.
func productsInSlot(n, d int) int {
	c := make([]int, 2*n)
	addProduct := func(a, b int) {
		for i := range a {
			for j := range b {
				c[i+j]++
			}
		}
	}
	addProduct(n, n)
	most := slices.Max(c)
	clear(c[n:])
	addProduct(d+1, n-1)
	most = max(most, slices.Max(c))
	return max(most, slices.Max(c[:n])+max(d-1, 0))
}

func TestSlotsFitEveryAdmittedField(t *testing.T) {
	refusedOverflows := 0
	for n := 2; n <= maxDegree; n++ {
		for d := range n {
			// A linear map has n products in a slot.
			products := max(productsInSlot(n, d), n)
			for p := 2; p <= maxPrime; p++ {
				if products*(p-1)*(p-1) <= slotLimit {
					continue
				}
				if admits(uint64(p), n, d) {
					t.Fatalf("p = %d, n = %d, d = %d: a slot can overflow", p, n, d)
				}
				refusedOverflows++
			}
		}
	}
	if refusedOverflows == 0 {
		t.Error("the analysis finds no overflow, even in the fields that New refuses")
	}
}

func TestSlotReducerOnEveryValue(t *testing.T) {
	for p := uint64(2); p <= maxPrime; p++ {
		r := newSlotReducer(p)
		for x := uint64(0); x <= slotLimit; x++ {
			y := slotLimit - x
			if got := r.reduce(x | y<<16 | y<<32 | x<<48); got != x%p|y%p<<16|y%p<<32|x%p<<48 {
				t.Fatalf("%d and %d mod %d: got %x", x, y, p, got)
			}
		}
	}
}

func TestBytewiseOnEveryPair(t *testing.T) {
	for p := uint64(2); p <= maxPrime; p++ {
		for x := range p {
			for y := range p {
				if addBytes(x*byteOnes, y*byteOnes, p) != (x+y)%p*byteOnes || subBytes(x*byteOnes, y*byteOnes, p) != (x+p-y)%p*byteOnes {
					t.Fatalf("%d and %d mod %d", x, y, p)
				}
			}
		}
	}
}

// The lanes of pushWord grow with the digits, so the largest digits bound them all.
func TestRadixOnLargestDigits(t *testing.T) {
	for p := uint64(2); p <= maxPrime; p++ {
		r, n := newRadix(p), make([]uint64, maxWords)
		for range maxWords {
			r.pushWord(n, (p-1)*byteOnes)
		}
		want := new(big.Int).Exp(new(big.Int).SetUint64(p), big.NewInt(maxDegree), nil)
		if limbs.ToBig(n).Cmp(want.Sub(want, big.NewInt(1))) != 0 {
			t.Fatalf("p = %d: pushWord overflows", p)
		}
		for range maxDegree / 4 {
			if r.takeQuad(n) != (p-1)*byteOnes>>32 {
				t.Fatalf("p = %d: takeQuad overflows", p)
			}
		}
	}
}
