// Package limbs is constant-time arithmetic on unsigned integers held as
// little-endian slices of 64-bit words.
//
// Lengths are public. Unless a function says otherwise, its operands have one
// length and its result may alias them. Conditions, carries and borrows are 0
// or 1. Nothing allocates except FromBig and ToBig, which take public data.
package limbs

import "math/bits"

// Count returns the number of limbs that hold the given number of bits.
func Count(bits int) int { return (bits + 63) / 64 }

// Add sets z to x + y and returns the carry.
func Add(z, x, y []uint64) (carry uint64) {
	for i := range z {
		z[i], carry = bits.Add64(x[i], y[i], carry)
	}
	return carry
}

// Sub sets z to x - y and returns the borrow.
func Sub(z, x, y []uint64) (borrow uint64) {
	for i := range z {
		z[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
	return borrow
}

// AddWord sets z, which is not empty, to x + w and returns the carry.
func AddWord(z, x []uint64, w uint64) (carry uint64) {
	for i := range z {
		z[i], w = bits.Add64(x[i], w, 0)
	}
	return w
}

// SubWord sets z, which is not empty, to x - w and returns the borrow.
func SubWord(z, x []uint64, w uint64) (borrow uint64) {
	for i := range z {
		z[i], w = bits.Sub64(x[i], w, 0)
	}
	return w
}

// MulAdd returns x y + a + b, which always fits in two words.
func MulAdd(x, y, a, b uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, a, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	lo, carry = bits.Add64(lo, b, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	return hi, lo
}

// AddMulWord adds x w to z and returns the word that carries out.
func AddMulWord(z, x []uint64, w uint64) (carry uint64) {
	x = x[:len(z)]
	for i := range z {
		carry, z[i] = MulAdd(x[i], w, z[i], carry)
	}
	return carry
}

// Mul sets z to x y modulo 2^(64 len(z)). The three lengths are free, and z
// must not overlap x or y.
func Mul(z, x, y []uint64) {
	clear(z)
	for i, w := range y[:min(len(y), len(z))] {
		end := min(i+len(x), len(z))
		carry := AddMulWord(z[i:end], x, w)
		if end < len(z) {
			z[end] = carry
		}
	}
}

// Less returns 1 if x < y.
func Less(x, y []uint64) (borrow uint64) {
	for i := range x {
		_, borrow = bits.Sub64(x[i], y[i], borrow)
	}
	return borrow
}

// Equal returns 1 if x = y.
func Equal(x, y []uint64) uint64 {
	var difference uint64
	for i := range x {
		difference |= x[i] ^ y[i]
	}
	return IsZeroWord(difference)
}

// IsZero returns 1 if x = 0.
func IsZero(x []uint64) uint64 {
	var union uint64
	for _, w := range x {
		union |= w
	}
	return IsZeroWord(union)
}

// IsZeroWord returns 1 if w = 0.
func IsZeroWord(w uint64) uint64 { return 1 ^ (w|-w)>>63 }

// Select sets z to x if cond is 1 and to y if it is 0.
func Select(z, x, y []uint64, cond uint64) {
	mask := -cond
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] = y[i] ^ (x[i]^y[i])&mask
	}
}

// Bits returns count <= 64 bits of x from the public offset up. Bits past the
// end of x are zero.
func Bits(x []uint64, offset, count int) uint64 {
	i, shift := offset>>6, uint(offset&63)
	var w uint64
	if i < len(x) {
		w = x[i] >> shift
	}
	if i+1 < len(x) {
		w |= x[i+1] << 1 << (63 - shift)
	}
	return w & (1<<uint(count) - 1)
}
