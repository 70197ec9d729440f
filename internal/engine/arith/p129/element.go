// Package p129 is constant-time arithmetic modulo p = 2^128 + 573.
package p129

import "math/bits"

// offset is p - 2^128, so 2^128 = -offset mod p.
const offset = 573

// Element is the residue of w0 + w1 2^64 + w2 2^128. The zero value is 0.
//
// Every function takes and returns w2 <= 1, that is any integer below 2^129, so
// calls may be chained freely. Most residues have two forms. The generator reads
// this file, and fails unless it can prove that, and that no word overflows.
type Element struct{ w0, w1, w2 uint64 }

// Load reads three words that [Store] or [Field] wrote.
func Load(w []uint64) Element { return Element{w2: w[2], w1: w[1], w0: w[0]} }

// Store writes x to three words.
func Store(w []uint64, x Element) { w[2], w[1], w[0] = x.w2, x.w1, x.w0 }

// Add returns x + y. It and Sub are written to fit the inliner's budget.
func Add(x, y Element) Element {
	var c uint64
	x.w0, c = bits.Add64(x.w0, y.w0, 0)
	x.w1, c = bits.Add64(x.w1, y.w1, c)
	x.w2 += y.w2 + c
	// w2 <= 3. Subtract max(w2 - 1, 0) p, which leaves a top word of 1 to borrow
	// from whenever it subtracts anything.
	excess := 3 * x.w2 >> 2
	x.w0, c = bits.Sub64(x.w0, excess*offset, 0)
	x.w1, c = bits.Sub64(x.w1, 0, c)
	x.w2, _ = bits.Sub64(x.w2, excess, c)
	return x
}

// Sub returns x - y.
func Sub(x, y Element) Element {
	var c uint64
	x.w0, c = bits.Sub64(x.w0, y.w0, 0)
	x.w1, c = bits.Sub64(x.w1, y.w1, c)
	x.w2 -= y.w2 + c
	// -2 <= w2 <= 1. Add max(-w2, 0) p, which leaves a top word of 0 to carry into
	// whenever it adds anything.
	deficit := -x.w2 & (x.w2 >> 62)
	x.w0, c = bits.Add64(x.w0, deficit*offset, 0)
	x.w1, c = bits.Add64(x.w1, 0, c)
	x.w2, _ = bits.Add64(x.w2, deficit, c)
	return x
}

// Neg returns -x.
func Neg(x Element) Element { return Sub(Element{}, x) }

// Square returns x^2.
func Square(x Element) Element { return Mul(x, x) }

// Mul returns x y.
func Mul(x, y Element) Element {
	// The product t is below 2^258, so t4 <= 3. First the low 128 bits of each.
	t1, t0 := bits.Mul64(x.w0, y.w0)
	t3, t2 := bits.Mul64(x.w1, y.w1)
	hi, lo := bits.Mul64(x.w0, y.w1)
	t1, c := bits.Add64(t1, lo, 0)
	t2, c = bits.Add64(t2, hi, c)
	t3, _ = bits.Add64(t3, 0, c)
	hi, lo = bits.Mul64(x.w1, y.w0)
	t1, c = bits.Add64(t1, lo, 0)
	t2, c = bits.Add64(t2, hi, c)
	t3, _ = bits.Add64(t3, 0, c)

	// The top words are bits, so they multiply by masking.
	t2, c = bits.Add64(t2, y.w0&-x.w2, 0)
	t3, c = bits.Add64(t3, y.w1&-x.w2, c)
	t4, _ := bits.Add64(x.w2&y.w2, 0, c)
	t2, c = bits.Add64(t2, x.w0&-y.w2, 0)
	t3, c = bits.Add64(t3, x.w1&-y.w2, c)
	t4, _ = bits.Add64(t4, 0, c)

	// m = offset floor(t / 2^128), so m2 < 4 offset.
	m1, m0 := bits.Mul64(t2, offset)
	hi, lo = bits.Mul64(t3, offset)
	m1, c = bits.Add64(m1, lo, 0)
	m2, _ := bits.Add64(hi, t4*offset, c)

	// t = (t0, t1) - m mod p. What that owes to 2^128 comes back times offset, so
	// the result is at most 2^128 - 1 + 4 offset^2.
	t0, c = bits.Sub64(t0, m0, 0)
	t1, c = bits.Sub64(t1, m1, c)
	owed, _ := bits.Add64(m2, 0, c)
	t0, c = bits.Add64(t0, owed*offset, 0)
	t1, c = bits.Add64(t1, 0, c)
	return Element{t0, t1, c}
}

// canonical returns the form of x below p. As x < 2^129 < 2p, that is x - p, with
// p added back if it is negative.
func canonical(x Element) Element {
	w0, c := bits.Sub64(x.w0, offset, 0)
	w1, c := bits.Sub64(x.w1, 0, c)
	w2, _ := bits.Sub64(x.w2, 1, c)
	negative := w2 >> 63
	w0, c = bits.Add64(w0, offset&-negative, 0)
	w1, c = bits.Add64(w1, 0, c)
	w2, _ = bits.Add64(w2, negative, c)
	return Element{w0, w1, w2}
}

// Select returns x if bit 0 of cond is set, else y.
func Select(x, y Element, cond uint64) Element {
	mask := -(cond & 1)
	return Element{w0: y.w0 ^ (x.w0^y.w0)&mask, w1: y.w1 ^ (x.w1^y.w1)&mask, w2: y.w2 ^ (x.w2^y.w2)&mask}
}
