package pointcount

import (
	"math/big"

	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/weil"
)

// IsTiny reports whether q^g is below 2^16, so that Exhaustive is quick.
func IsTiny(c *hec.Curve) bool {
	return new(big.Int).Exp(c.Field().Order(), big.NewInt(int64(c.Genus())), nil).BitLen() <= 16
}

// Exhaustive returns Frobenius's polynomial in about q^g steps, without the
// group law. The d-th coefficient from the top is the sum, over the monic u of
// degree d, of the quadratic character of the norm of f modulo u.
func Exhaustive(c *hec.Curve) weil.Polynomial {
	k := newWordField(c.Field())
	f := k.fromPoly(c.F())
	elements := make([]uint64, k.q)
	character := make(map[uint64]int64, k.q)
	for i := range elements {
		elements[i] = k.fromInt(uint64(i))
		character[elements[i]] = -1
	}
	for _, a := range elements {
		character[k.mul(a, a)] = 1
	}
	character[0] = 0

	var sumOver func(u []uint64, free int) int64
	sumOver = func(u []uint64, free int) (sum int64) {
		if free == 0 {
			r := f
			k.divide(r[:2*c.Genus()+2], u)
			norm, _ := k.pseudoInverse(residue(r[:3]), u)
			return character[norm]
		}
		for _, a := range elements {
			u[free-1] = a
			sum += sumOver(u, free-1)
		}
		return sum
	}
	sums := make([]*big.Int, c.Genus())
	for i := range sums {
		sums[i] = big.NewInt(sumOver(make([]uint64, i+1), i+1))
	}
	return weil.New(c.Field().Order(), sums)
}
