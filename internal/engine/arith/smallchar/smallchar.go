// Package smallchar is constant-time arithmetic in F_{p^n} = F_p[z]/(f) for
// small p and n <= 64.
//
// An element holds the coefficient of z^i, in [0, p), in bits 8(i%8) and up of
// word i/8. It has 4 words if n <= 32 and otherwise 8, so that one vector
// store writes it, and its spare bytes are 0. Every path uses this form,
// except that AVX2 scales the odd bytes for p = 5: see digits.
package smallchar

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

const (
	maxDegree = 64
	maxWords  = maxDegree / 8

	// maxPrime leaves the top bit of each byte free for Add and Sub.
	maxPrime = 127
)

// New returns the arithmetic of F_p[z]/(modulus), on the fastest path that
// features allow. The modulus is public and monic, with its lowest coefficient
// first and every coefficient in [0, p).
//
// For a modulus z^n + (terms of degree at most d), New reports false unless
// p <= 127, 2 <= n <= 64 and (n + 2d + 1)(p - 1)^2 <= 2^15. That admits every
// modulus for p <= 13.
func New(p *big.Int, modulus []*big.Int, features cpufeature.Set) (arith.Field, bool) {
	prime, tail, ok := parseModulus(p, modulus)
	if !ok || !admits(prime, len(modulus)-1, len(tail)-1) {
		return nil, false
	}
	return specialise(newPortable(prime, len(modulus)-1, tail), features), true
}

// parseModulus returns p and the tail, z^n mod modulus. The tail has at least
// one coefficient, and otherwise no leading zero.
func parseModulus(p *big.Int, modulus []*big.Int) (prime uint64, tail []byte, ok bool) {
	n := len(modulus) - 1
	if !p.IsUint64() || p.Uint64() < 2 || p.Uint64() > maxPrime || n < 2 || n > maxDegree {
		return 0, nil, false
	}
	prime = p.Uint64()
	for _, c := range modulus {
		if c.Sign() < 0 || c.Cmp(p) >= 0 {
			return 0, nil, false
		}
		tail = append(tail, byte((prime-c.Uint64())%prime))
	}
	tail = tail[:n]
	for len(tail) > 1 && tail[len(tail)-1] == 0 {
		tail = tail[:len(tail)-1]
	}
	return prime, tail, modulus[n].Uint64() == 1
}
