// Package modp is arithmetic modulo a prime below 2^130, and on polynomials of
// degree in the thousands over that field. All data is public.
package modp

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/etajac/etajac/field"
)

// MaxBits bounds the prime.
const MaxBits = 130

// Element is a residue times R, below p and lowest word first. R is 2^128 for
// p below 2^127, and otherwise 2^192. The zero value is 0.
type Element struct{ w0, w1, w2 uint64 }

// IsZero reports whether a is 0.
func (a Element) IsZero() bool { return a.w0|a.w1|a.w2 == 0 }

// Word returns 64 bits of a's representation, for hashing.
func (a Element) Word() uint64 { return a.w0 }

// Field is a prime field.
type Field struct {
	general       *field.Field
	p             Element
	negInverse    uint64 // -1/p modulo 2^64
	wide          bool   // whether R is 2^192
	one, rSquared Element
	pMinus2       *big.Int
}

// NewField returns general, a prime field of at most MaxBits bits, in words.
func NewField(general *field.Field) *Field {
	p := general.Characteristic()
	k := &Field{general: general, p: words(p), wide: p.BitLen() > 127, pMinus2: new(big.Int).Sub(p, big.NewInt(2))}
	k.negInverse = -wordInverse(k.p.w0)
	r := new(big.Int).Lsh(big.NewInt(1), 128)
	if k.wide {
		r.Lsh(r, 64)
	}
	k.one = words(r.Mod(r, p))
	k.rSquared = words(r.Mod(r.Mul(r, r), p))
	return k
}

// wordInverse returns 1/n modulo 2^64, for odd n.
func wordInverse(n uint64) uint64 {
	inverse := n
	for range 5 { // Newton's iteration doubles the 3 correct bits
		inverse *= 2 - n*inverse
	}
	return inverse
}

func words(n *big.Int) Element {
	b, word := n.FillBytes(make([]byte, 24)), binary.BigEndian.Uint64
	return Element{word(b[16:]), word(b[8:]), word(b)}
}

// Import converts an element of the general field.
func (k *Field) Import(a field.Element) Element { return k.Mul(words(a.Int()), k.rSquared) }

// Export is the inverse of Import.
func (k *Field) Export(a Element) field.Element {
	a = k.Mul(a, Element{w0: 1})
	var b []byte
	for _, w := range []uint64{a.w2, a.w1, a.w0} {
		b = binary.BigEndian.AppendUint64(b, w)
	}
	e, _ := k.general.FromInt(new(big.Int).SetBytes(b)) // a < p
	return e
}

// One returns 1.
func (k *Field) One() Element { return k.one }

// Add returns a + b.
func (k *Field) Add(a, b Element) Element {
	s0, c := bits.Add64(a.w0, b.w0, 0)
	s1, c := bits.Add64(a.w1, b.w1, c)
	s2, _ := bits.Add64(a.w2, b.w2, c)
	d0, c := bits.Sub64(s0, k.p.w0, 0)
	d1, c := bits.Sub64(s1, k.p.w1, c)
	d2, c := bits.Sub64(s2, k.p.w2, c)
	return Element{d0 ^ (d0^s0)&-c, d1 ^ (d1^s1)&-c, d2 ^ (d2^s2)&-c}
}

// Sub returns a - b.
func (k *Field) Sub(a, b Element) Element {
	d0, c := bits.Sub64(a.w0, b.w0, 0)
	d1, c := bits.Sub64(a.w1, b.w1, c)
	d2, c := bits.Sub64(a.w2, b.w2, c)
	p0, p1, p2 := k.p.w0&-c, k.p.w1&-c, k.p.w2&-c
	d0, c = bits.Add64(d0, p0, 0)
	d1, c = bits.Add64(d1, p1, c)
	d2, _ = bits.Add64(d2, p2, c)
	return Element{d0, d1, d2}
}

// Neg returns -a.
func (k *Field) Neg(a Element) Element { return k.Sub(Element{}, a) }

// Exp returns a^e, for e >= 0.
func (k *Field) Exp(a Element, e *big.Int) Element {
	power := k.one
	for i := e.BitLen() - 1; i >= 0; i-- {
		if power = k.Mul(power, power); e.Bit(i) == 1 {
			power = k.Mul(power, a)
		}
	}
	return power
}

// Inverse returns 1/a, or 0 for 0.
func (k *Field) Inverse(a Element) Element { return k.Exp(a, k.pMinus2) }

// InvertAll inverts each non-zero element with one Inverse. scratch is at least
// as long.
func (k *Field) InvertAll(elements, scratch []Element) {
	product := k.one
	for i, a := range elements {
		if scratch[i] = product; !a.IsZero() {
			product = k.Mul(product, a)
		}
	}
	inverse := k.Inverse(product)
	for i := len(elements) - 1; i >= 0; i-- {
		if a := elements[i]; !a.IsZero() {
			elements[i], inverse = k.Mul(inverse, scratch[i]), k.Mul(inverse, a)
		}
	}
}
