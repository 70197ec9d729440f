// Package interval bounds the values of generated code, for every input.
package interval

import (
	"fmt"
	"math/big"
)

// Range is the integers from Lo to Hi. They are never modified.
type Range struct{ Lo, Hi *big.Int }

// Between returns the range from lo to hi.
func Between(lo, hi int64) Range { return Range{big.NewInt(lo), big.NewInt(hi)} }

// Exactly returns the range of n alone.
func Exactly(n *big.Int) Range { return Range{n, n} }

// Only returns the range of one word.
func Only(word uint64) Range { return Exactly(new(big.Int).SetUint64(word)) }

// UpTo returns the range from 0 to hi.
func UpTo(hi uint64) Range { return Range{new(big.Int), new(big.Int).SetUint64(hi)} }

// Unsigned returns every value of that many bits.
func Unsigned(bits uint) Range {
	power := new(big.Int).Lsh(one, bits)
	return Range{new(big.Int), power.Sub(power, one)}
}

func (r Range) String() string { return fmt.Sprintf("[%d, %d]", r.Lo, r.Hi) }

// Within reports whether s holds all of r.
func (r Range) Within(s Range) bool { return r.Lo.Cmp(s.Lo) >= 0 && r.Hi.Cmp(s.Hi) <= 0 }

// Fits reports whether every value is unsigned and has at most that many bits.
func (r Range) Fits(bits uint) bool { return r.Lo.Sign() >= 0 && r.Hi.BitLen() <= int(bits) }

// IsZero reports whether 0 is the only value.
func (r Range) IsZero() bool { return r.Lo.Sign() == 0 && r.Hi.Sign() == 0 }

// Hull returns the least range that holds r and s.
func (r Range) Hull(s Range) Range { return Range{least(r.Lo, s.Lo), greatest(r.Hi, s.Hi)} }

func least(x, y *big.Int) *big.Int {
	if x.Cmp(y) < 0 {
		return x
	}
	return y
}

func greatest(x, y *big.Int) *big.Int {
	if x.Cmp(y) > 0 {
		return x
	}
	return y
}

// Plus returns the range of a sum.
func (r Range) Plus(s Range) Range {
	return Range{new(big.Int).Add(r.Lo, s.Lo), new(big.Int).Add(r.Hi, s.Hi)}
}

// Minus returns the range of a difference.
func (r Range) Minus(s Range) Range { return r.Plus(s.Negated()) }

// Negated returns the range of the negatives.
func (r Range) Negated() Range { return Range{new(big.Int).Neg(r.Hi), new(big.Int).Neg(r.Lo)} }

// Times returns the range of a product.
func (r Range) Times(s Range) Range {
	corner := func(x, y *big.Int) Range { return Exactly(new(big.Int).Mul(x, y)) }
	return corner(r.Lo, s.Lo).Hull(corner(r.Lo, s.Hi)).Hull(corner(r.Hi, s.Lo)).Hull(corner(r.Hi, s.Hi))
}

// Over returns the range after division by 2^n, rounded down.
func (r Range) Over(n uint) Range { return Range{new(big.Int).Rsh(r.Lo, n), new(big.Int).Rsh(r.Hi, n)} }

// Modulo returns the range of the low bits.
func (r Range) Modulo(bits uint) Range {
	if r.Fits(bits) {
		return r
	}
	return Unsigned(bits)
}

// Overflow is the panic of a generator whose bounds do not hold.
type Overflow string

func (o Overflow) Error() string { return "a value could overflow: " + string(o) }

// Require panics with an Overflow unless r is within limit.
func Require(r, limit Range, what string) {
	if !r.Within(limit) {
		panic(Overflow(fmt.Sprintf("%s is in %v, and must be in %v", what, r, limit)))
	}
}
