package vector

import (
	"fmt"
	"math/big"
)

// Range is an interval of integers that holds a value in every lane.
type Range struct{ Low, High *big.Int }

// UpTo returns the range from 0 to high.
func UpTo(high uint64) Range { return Range{new(big.Int), new(big.Int).SetUint64(high)} }

// Exactly returns the range of one integer.
func Exactly(x uint64) Range { return Range{new(big.Int).SetUint64(x), new(big.Int).SetUint64(x)} }

// Plus returns the range of a sum.
func (r Range) Plus(s Range) Range {
	return Range{new(big.Int).Add(r.Low, s.Low), new(big.Int).Add(r.High, s.High)}
}

// Negated returns the range of the negatives.
func (r Range) Negated() Range { return Range{new(big.Int).Neg(r.High), new(big.Int).Neg(r.Low)} }

// Times returns the range of a product, for ranges without negative values.
func (r Range) Times(s Range) Range {
	return Range{new(big.Int).Mul(r.Low, s.Low), new(big.Int).Mul(r.High, s.High)}
}

func (r Range) shiftLeft(n uint) Range {
	return Range{new(big.Int).Lsh(r.Low, n), new(big.Int).Lsh(r.High, n)}
}

// Over returns the range after division by 2^n, rounded down.
func (r Range) Over(n uint) Range {
	return Range{new(big.Int).Rsh(r.Low, n), new(big.Int).Rsh(r.High, n)}
}

// low returns the range of the low bits.
func (r Range) low(bits uint) Range {
	if r.Fits(bits) {
		return r
	}
	return UpTo(1<<bits - 1)
}

func (r Range) union(s Range) Range {
	if s.Low.Cmp(r.Low) < 0 {
		r.Low = s.Low
	}
	if s.High.Cmp(r.High) > 0 {
		r.High = s.High
	}
	return r
}

// Fits reports whether every value is unsigned and has at most that many bits.
func (r Range) Fits(bits uint) bool { return r.Low.Sign() >= 0 && r.High.BitLen() <= int(bits) }

// Within reports whether s holds r.
func (r Range) Within(s Range) bool { return r.Low.Cmp(s.Low) >= 0 && r.High.Cmp(s.High) <= 0 }

// IsZero reports whether 0 is the only value.
func (r Range) IsZero() bool { return r.Low.Sign() == 0 && r.High.Sign() == 0 }

func (r Range) String() string { return fmt.Sprintf("[%#x, %#x]", r.Low, r.High) }

// Overflow is the panic of a generator whose bounds do not hold.
type Overflow string

func (o Overflow) Error() string { return "a value could overflow: " + string(o) }

// Require panics with an Overflow unless r is within limit.
func Require(r, limit Range, what string) {
	if !r.Within(limit) {
		panic(Overflow(fmt.Sprintf("%s is in %v, and must be in %v", what, r, limit)))
	}
}

func requireBits(r Range, bits uint, what string) { Require(r, UpTo(1<<bits-1), what) }
