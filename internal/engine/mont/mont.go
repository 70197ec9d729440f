// Package mont is constant-time arithmetic modulo a public odd integer m.
//
// A residue is a slice of Limbs() little-endian words with a value below m. The
// Montgomery form of x is x R mod m, where R = 2^(64 Limbs()). Results may
// alias operands, and no method allocates.
package mont

import (
	"math/big"
	"math/bits"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// MaxLimbs is the length of the largest modulus.
const MaxLimbs = 25

// Modulus is an odd modulus with its constants. It is immutable.
type Modulus struct {
	value      []uint64
	negInverse uint64   // -1/m mod 2^64
	r, rSquare []uint64 // R and R^2 mod m
	unit       []uint64 // the integer 1
	minusTwo   []uint64 // m - 2
	bitLen     int
}

// NewModulus panics unless m is odd, at least 3 and fits in MaxLimbs limbs.
func NewModulus(m *big.Int) *Modulus {
	n := limbs.Count(m.BitLen())
	if m.Cmp(big.NewInt(3)) < 0 || m.Bit(0) == 0 || n > MaxLimbs {
		panic("mont: modulus is even or out of range")
	}
	power := func(e int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(64*e)) }
	residue := func(x *big.Int) []uint64 { return limbs.FromBig(x.Mod(x, m), n) }
	return &Modulus{
		value:      limbs.FromBig(m, n),
		negInverse: -new(big.Int).ModInverse(m, power(1)).Uint64(),
		r:          residue(power(n)),
		rSquare:    residue(power(2 * n)),
		unit:       residue(big.NewInt(1)),
		minusTwo:   residue(big.NewInt(-2)),
		bitLen:     m.BitLen(),
	}
}

// Limbs returns the length of a residue.
func (m *Modulus) Limbs() int { return len(m.value) }

// Value returns the limbs of m, which the caller must not change.
func (m *Modulus) Value() []uint64 { return m.value }

// Add sets z to x + y, in either form.
func (m *Modulus) Add(z, x, y []uint64) {
	m.reduceOnce(z, z, limbs.Add(z, x, y))
}

// reduceOnce sets z to x + top R mod m, for x + top R < 2m.
func (m *Modulus) reduceOnce(z, x []uint64, top uint64) {
	mask := -(top | (1 ^ limbs.Less(x, m.value)))
	var borrow uint64
	for i, w := range m.value {
		z[i], borrow = bits.Sub64(x[i], w&mask, borrow)
	}
}

// Sub sets z to x - y, in either form.
func (m *Modulus) Sub(z, x, y []uint64) {
	mask := -limbs.Sub(z, x, y)
	var carry uint64
	for i, w := range m.value {
		z[i], carry = bits.Add64(z[i], w&mask, carry)
	}
}

// ToMont sets z to the Montgomery form of x, which may be m or more.
func (m *Modulus) ToMont(z, x []uint64) { m.Mul(z, x, m.rSquare) }

// FromMont sets z to the residue whose Montgomery form is x.
func (m *Modulus) FromMont(z, x []uint64) { m.Mul(z, x, m.unit) }

// Reduce sets z to wide mod m, not in Montgomery form. wide has any length.
func (m *Modulus) Reduce(z, wide []uint64) {
	n := len(m.value)
	if n == 2 && len(wide) == 4 { // each candidate of a hash to a 127-bit set
		m.reduce2(z, (*[4]uint64)(wide))
		return
	}
	var buffer [2 * MaxLimbs]uint64
	sum, digit := buffer[:n], buffer[n:2*n]
	// Horner's rule in base R.
	top := 0
	for top+n < len(wide) {
		top += n
	}
	copy(sum, wide[top:])
	if top == 0 { // otherwise the loop's first product reduces it
		m.Mul(sum, sum, m.r)
	}
	for i := top - n; i >= 0; i -= n {
		m.Mul(sum, sum, m.rSquare)
		m.Mul(digit, wide[i:i+n], m.r)
		m.Add(sum, sum, digit)
	}
	copy(z, sum)
}

// reduce2 is Reduce in registers.
func (m *Modulus) reduce2(z []uint64, wide *[4]uint64) {
	value := (*[2]uint64)(m.value)
	x0, x1 := mul2(wide[0], wide[1], m.r[0], m.r[1], value, m.negInverse)
	y0, y1 := mul2(wide[2], wide[3], m.rSquare[0], m.rSquare[1], value, m.negInverse)
	x0, carry := bits.Add64(x0, y0, 0)
	x1, carry = bits.Add64(x1, y1, carry)
	z[0], z[1] = reduceOnce2(x0, x1, carry, value)
}

// Invert sets z to 1/x, or to 0 if x is 0. Both are in Montgomery form, and m
// must be prime.
func (m *Modulus) Invert(z, x []uint64) {
	const width = 4
	n := len(m.value)
	var powers [1 << width][MaxLimbs]uint64
	copy(powers[0][:], m.r)
	for i := 1; i < len(powers); i++ {
		m.Mul(powers[i][:n], powers[i-1][:n], x)
	}
	// The exponent m - 2 is public, so it may index the table.
	copy(z, m.r)
	for i := (m.bitLen - 1) / width * width; i >= 0; i -= width {
		for range width {
			m.Mul(z, z, z)
		}
		if digit := limbs.Bits(m.minusTwo, i, width); digit != 0 {
			m.Mul(z, z, powers[digit][:n])
		}
	}
}
