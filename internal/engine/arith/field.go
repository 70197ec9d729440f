// Package arith defines the constant-time field arithmetic that formulas run
// on. Its subpackages implement it, one for each representation of F_q.
package arith

// Field is constant-time arithmetic in one representation of F_q.
//
// An element is a slice of exactly Words() words, and all-zero words are the
// element 0. Results may alias operands. No method allocates, and all are safe
// for concurrent use.
//
// A vector back end holds several independent elements, its lanes, in one
// slice. A condition is therefore a bitmap with bit i for lane i; every other
// back end has lane 0 alone.
type Field interface {
	Words() int

	Add(z, x, y []uint64)
	Sub(z, x, y []uint64)
	Mul(z, x, y []uint64)
	Square(z, x []uint64)

	// Select sets z to x in the lanes of cond and to y in the others. It
	// ignores the bits of cond that name no lane.
	Select(z, x, y []uint64, cond uint64)

	// IsZero returns the lanes in which x is 0.
	IsZero(x []uint64) uint64

	// Sgn0 returns the lanes in which RFC 9380's sgn0(x) is 1.
	Sgn0(x []uint64) uint64

	// SetInt sets every lane of z to the element whose int() is n, which is
	// below q and has ceil(bitlen(q)/64) little-endian limbs.
	SetInt(z, n []uint64)

	// Int is the inverse of SetInt, for lane 0.
	Int(n, x []uint64)
}

// Rooter is a Field with q = 3 mod 4 that has its own addition chain.
type Rooter interface {
	// InvSqrt sets z = x^((q-3)/4).
	InvSqrt(z, x []uint64)
}

// RunRooter is a Rooter that is faster on several elements at once, because
// their chains overlap.
type RunRooter interface {
	// InvSqrtRun is InvSqrt on each element of a run. z is x, or apart from it.
	InvSqrtRun(z, x []uint64)
}

// Vector is a Field with several lanes, each an element of a single-lane Field.
// Word i of an element belongs to lane i mod Lanes().
type Vector interface {
	Field

	// Lanes returns 4 or 8.
	Lanes() int

	// SetLane sets one lane of z to the single element x.
	SetLane(z []uint64, lane int, x []uint64)

	// Lane sets the single element z to one lane of x.
	Lane(z, x []uint64, lane int)
}
