// Package prime implements [arith.Field] for any odd prime, in Montgomery form.
package prime

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/mont"
)

// field takes Add, Sub and Mul from its modulus.
type field struct{ *mont.Modulus }

// New returns F_p. It panics if p is even or exceeds [mont.MaxLimbs] limbs.
func New(p *big.Int) arith.Field { return field{mont.NewModulus(p)} }

func (f field) Words() int                         { return f.Limbs() }
func (f field) Square(z, x []uint64)               { f.Mul(z, x, x) }
func (field) Select(z, x, y []uint64, cond uint64) { limbs.Select(z, x, y, cond&1) }
func (field) IsZero(x []uint64) uint64             { return limbs.IsZero(x) }
func (f field) SetInt(z, n []uint64)               { f.ToMont(z, n) }
func (f field) Int(n, x []uint64)                  { f.FromMont(n, x) }

func (f field) Sgn0(x []uint64) uint64 {
	var n [mont.MaxLimbs]uint64
	f.FromMont(n[:f.Limbs()], x)
	return n[0] & 1
}
