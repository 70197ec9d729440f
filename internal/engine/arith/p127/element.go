// Package p127 is constant-time arithmetic modulo p = 2^127 - 1.
package p127

import "math/bits"

// Element is a value in [0, p], so 0 has two forms. Every operation, the
// generated assembly included, relies on that range and keeps it.
type Element struct{ lo, hi uint64 }

const low63 = 1<<63 - 1

// Load reads two words.
func Load(w []uint64) Element { return Element{w[0], w[1]} }

// Store writes two words.
func Store(w []uint64, x Element) { w[1], w[0] = x.hi, x.lo }

// fold reduces a value below 2^128 - 1, using 2^127 = 1.
func fold(lo, hi uint64) Element {
	lo, carry := bits.Add64(lo, hi>>63, 0)
	return Element{lo, hi&low63 + carry}
}

// Add returns x + y.
func Add(x, y Element) Element {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	hi, _ := bits.Add64(x.hi, y.hi, carry)
	return fold(lo, hi)
}

// Sub returns x - y.
func Sub(x, y Element) Element {
	lo, borrow := bits.Sub64(x.lo, y.lo, 0)
	hi, _ := bits.Sub64(x.hi, y.hi, borrow)
	lo, borrow = bits.Sub64(lo, hi>>63, 0)
	return Element{lo, hi&low63 - borrow}
}

// Mul returns xy.
func Mul(x, y Element) Element {
	// The top words are below 2^63, so the middle sum fits in 128 bits.
	a1, a0 := bits.Mul64(x.lo, y.hi)
	b1, b0 := bits.Mul64(x.hi, y.lo)
	m0, carry := bits.Add64(a0, b0, 0)
	m1, _ := bits.Add64(a1, b1, carry)
	r1, r0 := bits.Mul64(x.lo, y.lo)
	r3, r2 := bits.Mul64(x.hi, y.hi)
	return reduce(r0, r1, r2, r3, m0, m1)
}

// Square returns x^2.
func Square(x Element) Element {
	m1, m0 := bits.Mul64(x.lo, x.hi<<1)
	r1, r0 := bits.Mul64(x.lo, x.lo)
	r3, r2 := bits.Mul64(x.hi, x.hi)
	return reduce(r0, r1, r2, r3, m0, m1)
}

// reduce returns r + 2^64 m, which is below 2^254, modulo p.
func reduce(r0, r1, r2, r3, m0, m1 uint64) Element {
	r1, carry := bits.Add64(r1, m0, 0)
	r2, carry = bits.Add64(r2, m1, carry)
	r3, _ = bits.Add64(r3, 0, carry)
	return Add(Element{r0, r1 & low63}, Element{r2<<1 | r1>>63, r3<<1 | r2>>63})
}

// Select returns x if bit 0 of cond is set, else y.
func Select(x, y Element, cond uint64) Element {
	mask := -(cond & 1)
	return Element{y.lo ^ (x.lo^y.lo)&mask, y.hi ^ (x.hi^y.hi)&mask}
}

// canonical returns x in [0, p).
func canonical(x Element) Element {
	_, carry := bits.Add64(x.lo, 1, 0)
	mask := (x.hi+carry)>>63 - 1
	return Element{x.lo & mask, x.hi & mask}
}

func isZero(x Element) uint64 {
	x = canonical(x)
	_, nonZero := bits.Sub64(0, x.lo|x.hi, 0)
	return nonZero ^ 1
}

// IsZero returns 1 if the element with those words is 0, else 0.
func IsZero(lo, hi uint64) uint64 { return isZero(Element{lo, hi}) }

// Sgn0 returns the parity of the element with those words.
func Sgn0(lo, hi uint64) uint64 { return canonical(Element{lo, hi}).lo & 1 }

// Fold makes elements of a run of two-word values below 2^128 - 1.
func Fold(run []uint64) {
	for ; len(run) > 0; run = run[2:] {
		Store(run, fold(run[0], run[1]))
	}
}
