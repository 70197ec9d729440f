package smallchar

import (
	"math"
	"math/bits"
)

// divisor divides secrets by a public d, with 1 < d < 2^63, by multiplying.
type divisor struct{ d, reciprocal uint64 }

func newDivisor(d uint64) divisor { return divisor{d, math.MaxUint64 / d} }

// divMod returns x/d and x%d. The reciprocal is at most 1 below 2^64/d, so the
// first quotient is at most 1 too small.
func (v divisor) divMod(x uint64) (q, r uint64) {
	q, _ = bits.Mul64(x, v.reciprocal)
	r = x - q*v.d
	short := (r-v.d)>>63 ^ 1
	return q + short, r - v.d&-short
}

// radix converts between integers and their digits in base p.
type radix struct {
	digit divisor // p
	quad  divisor // p^4 < 2^28
}

func newRadix(p uint64) radix { return radix{newDivisor(p), newDivisor(p * p * p * p)} }

// takeQuad divides n by p^4 in place, 32 bits at a time, and returns the four
// digits of the remainder, one a byte.
func (r *radix) takeQuad(n []uint64) (digits uint64) {
	var rest, high, low uint64
	for i := len(n) - 1; i >= 0; i-- {
		high, rest = r.quad.divMod(rest<<32 | n[i]>>32)
		low, rest = r.quad.divMod(rest<<32 | n[i]&math.MaxUint32)
		n[i] = high<<32 | low
	}
	for range 4 {
		rest, low = r.digit.divMod(rest)
		digits = digits>>8 | low<<24
	}
	return digits
}

// pushWord sets n to n p^8 plus the integer with the eight given digits.
func (r *radix) pushWord(n []uint64, digits uint64) {
	p := r.digit.d
	pairs := digits&evenBytes + digits>>8&evenBytes*p
	quads := pairs&evenSlots + pairs>>16&evenSlots*(p*p)
	carry := quads&math.MaxUint32 + quads>>32*r.quad.d
	for i := range n {
		high, low := bits.Mul64(n[i], r.quad.d*r.quad.d)
		n[i], carry = bits.Add64(low, carry, 0)
		carry += high
	}
}

func (f *portable) SetInt(z, n []uint64) {
	var buffer [maxWords]uint64 // q < 256^64
	rest := buffer[:copy(buffer[:], n)]
	clear(z[:f.words])
	digitBits := bits.Len64(f.p)
	for i := 0; i < f.n; i += 4 {
		// What is left is below p^(n-i).
		rest = rest[:min(len(rest), ((f.n-i)*digitBits+63)>>6)]
		z[i>>3] |= f.radix.takeQuad(rest) << (i & 4 * 8)
	}
}

func (f *portable) Int(n, x []uint64) {
	var buffer [maxWords]uint64
	sum := buffer[:len(n)]
	for i := (f.n - 1) >> 3; i >= 0; i-- {
		f.radix.pushWord(sum, x[i])
	}
	copy(n, sum)
}
