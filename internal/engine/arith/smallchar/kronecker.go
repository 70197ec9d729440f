package smallchar

import (
	"math"
	"math/bits"
)

// A wide word has four 16-bit slots, a coefficient in each. While no slot
// overflows, the integer product of two wide words is their product as
// polynomials (Kronecker's substitution), and sums need no carries.
const (
	evenBytes = 0x00ff00ff00ff00ff
	evenSlots = 0x0000ffff0000ffff

	maxWide = maxDegree / 4

	// slotLimit is the most that slotReducer accepts in a slot.
	slotLimit = 1 << 15
)

// admits reports whether the slots in kronecker.mul fit, for a tail of degree
// d. Each is a sum of products of two residues: at most n from the operands,
// d + 1 from the tail and d from the rows.
func admits(p uint64, n, d int) bool { return uint64(n+2*d+1)*(p-1)*(p-1) <= slotLimit }

// widen spreads the low four bytes of w over the slots.
func widen(w uint64) uint64 {
	w &= math.MaxUint32
	w = (w | w<<16) & evenSlots
	return (w | w<<8) & evenBytes
}

// narrow is the inverse of widen.
func narrow(w uint64) uint64 {
	w = (w | w>>8) & evenSlots
	return (w | w>>16) & math.MaxUint32
}

// splitBytes returns the even bytes of w, its odd bytes and their sums, as
// wide words.
func splitBytes(w uint64) (even, odd, sum uint64) {
	even, odd = w&evenBytes, w>>8&evenBytes
	return even, odd, even + odd
}

// mulAdd adds the product ab to two words of slots.
func mulAdd(a, b, high, low uint64) (newHigh, newLow uint64) {
	h, l := bits.Mul64(a, b)
	return high + h, low + l
}

// slotReducer reduces slots modulo p, by Barrett's method in 32-bit halves.
//
// With 2^k <= p < 2^(k+1) and m = ceil(2^(16+k)/p) <= 2^16, the excess
// mp - 2^(16+k) is below 2^(k+1). So for x <= 2^15, xm fits 32 bits and
// xm >> (16+k) is exactly x/p.
type slotReducer struct{ p, m, shift, mask uint64 }

func newSlotReducer(p uint64) slotReducer {
	shift := uint64(15 + bits.Len64(p))
	return slotReducer{p, (1<<shift + p - 1) / p, shift, (1<<(32-shift) - 1) * (1<<32 + 1)}
}

func (r slotReducer) reduce(w uint64) uint64 {
	even := w & evenSlots * r.m >> (r.shift & 63) & r.mask
	odd := w >> 16 & evenSlots * r.m >> (r.shift & 63) & r.mask
	return w - (even|odd<<16)*r.p
}

// kronecker multiplies modulo any f.
type kronecker struct {
	slotReducer
	n    int
	tail []uint64   // z^n mod f, of degree d, in wide words
	rows [][]uint64 // z^(n+j) mod f for j < d - 1, likewise
}

func newKronecker(p uint64, n int, tail []byte) kronecker {
	k := kronecker{slotReducer: newSlotReducer(p), n: n, tail: wideWords(tail)}
	row := make([]byte, n)
	copy(row, tail)
	for range len(tail) - 2 {
		k.rows = append(k.rows, wideWords(row))
		top := uint64(row[n-1])
		copy(row[1:], row)
		row[0] = 0
		for i, c := range tail {
			row[i] = byte((uint64(row[i]) + top*uint64(c)) % p)
		}
	}
	return k
}

// wideWords packs a public polynomial, without its leading zero words.
func wideWords(coefficients []byte) []uint64 {
	words := make([]uint64, (len(coefficients)+3)/4)
	for i, c := range coefficients {
		words[i/4] |= uint64(c) << (i % 4 * 16)
	}
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	return words
}

// addProduct adds the polynomial product ab to the len(a) + len(b) wide words
// at the start of c.
func addProduct(c, a, b []uint64) {
	for i, factor := range a {
		c := c[i:][:len(b)+1]
		var above uint64
		for j, w := range b {
			above, c[j] = mulAdd(factor, w, 0, c[j]+above)
		}
		c[len(b)] += above
	}
}

// takeHigh moves the coefficients of z^n and up from c to high, reduced. They
// must all fit.
func (k *kronecker) takeHigh(high, c []uint64) {
	c = c[k.n>>2:][:len(high)+1]
	shift := k.n & 3 * 16
	for i := range high {
		high[i] = k.reduce(c[i]>>shift | c[i+1]<<1<<(63-shift))
	}
	c[0] &= 1<<shift - 1
	clear(c[1:])
}

func (k *kronecker) mul(z, x, y []uint64) {
	var a, b [maxWide]uint64
	for i := range (k.n + 7) >> 3 {
		a[2*i], a[2*i+1] = widen(x[i]), widen(x[i]>>32)
		b[2*i], b[2*i+1] = widen(y[i]), widen(y[i]>>32)
	}
	var c [2*maxWide + 1]uint64
	wide := (k.n + 3) >> 2
	addProduct(c[:], a[:wide], b[:wide])

	// Replacing z^n by the tail leaves degree n + d - 2, and the rows finish.
	high := a[:(k.n+2)>>2]
	k.takeHigh(high, c[:])
	addProduct(c[:], k.tail, high)
	high = high[:(len(k.rows)+3)>>2]
	k.takeHigh(high, c[:])
	for j, row := range k.rows {
		coefficient := high[j>>2] >> (j & 3 * 16) & math.MaxUint16
		for i, w := range row {
			c[i] += coefficient * w
		}
	}

	clear(z)
	for i := range (k.n + 7) >> 3 {
		z[i] = narrow(k.reduce(c[2*i])) | narrow(k.reduce(c[2*i+1]))<<32
	}
}
