// Package extension implements [arith.Field] for F_p[z] modulo any monic
// polynomial, with p odd. An element is its coefficients, lowest first, each
// fully reduced.
package extension

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/limbs"
)

const (
	maxBits   = 521 // of q
	maxLimbs  = (maxBits + 63) / 64
	maxDegree = 328 // 3^328 < 2^521 < 3^329
)

// New returns F_p[z]/(modulus), for a monic modulus with its lowest coefficient
// first. It panics unless p is odd, the degree is positive and q has at most
// 521 bits.
func New(p *big.Int, modulus []*big.Int) arith.Field {
	degree := len(modulus) - 1
	if p.Cmp(big.NewInt(3)) < 0 || p.Bit(0) == 0 {
		panic("extension: characteristic is not odd and at least 3")
	}
	if degree < 1 || modulus[degree].Cmp(big.NewInt(1)) != 0 {
		panic("extension: modulus is not monic of positive degree")
	}
	q := new(big.Int).Exp(p, big.NewInt(int64(degree)), nil)
	if q.BitLen() > maxBits {
		panic("extension: field is too large")
	}
	// z^degree is the sum of tail[i] z^i.
	tail := make([]*big.Int, degree)
	for i := range tail {
		tail[i] = new(big.Int).Neg(modulus[i])
		tail[i].Mod(tail[i], p)
	}
	if fitsNarrow(p, degree) {
		return newNarrow(p, tail)
	}
	return newWide(p, tail, limbs.Count(q.BitLen()))
}

// reduced has the methods of a representation in which each element has one
// form.
type reduced struct{}

func (reduced) Select(z, x, y []uint64, cond uint64) { limbs.Select(z, x, y, cond&1) }
func (reduced) IsZero(x []uint64) uint64             { return limbs.IsZero(x) }
