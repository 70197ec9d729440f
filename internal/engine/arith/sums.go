package arith

// Offsets lists up to [MaxOffsets] elements of a register file by their word
// offsets, in 16 bits each and the first lowest. The list ends at the first 0.
type Offsets uint64

// MaxOffsets is the length of the longest list.
const MaxOffsets = 4

// First returns the offset at the head of the list.
func (o Offsets) First() int { return int(uint16(o)) }

// Rest returns the list without its head.
func (o Offsets) Rest() Offsets { return o >> 16 }

// Sum is X_0 Y_0 + X_1 Y_1 + ... + Terms_0 + Terms_1 + ..., and is not empty.
// It has no signs, because each result is stored with its negative.
type Sum struct {
	X, Y, Terms Offsets
	// Results has the offset of the sum and then that of its negative, which
	// may be 0. They differ, and may be those of operands.
	Results Offsets
}

// ScratchWords is how much a Summer may overwrite at the start of a register
// file. Its elements are no longer than that.
const ScratchWords = 8

// Summer is a single-lane Field that reduces a whole sum of products at once.
type Summer interface {
	// MaxProducts returns the most products in a sum, for which the back end's
	// bounds are proved. It is from 1 to MaxOffsets.
	MaxProducts() int

	// RunSums computes the public sums in order. All offsets must be within
	// file: not every back end checks them.
	RunSums(file []uint64, sums []Sum)
}

// Mapper is a single-lane Field F_p[z]/(f) that applies an F_p-linear map, such
// as a power of Frobenius, for about the cost of a product.
type Mapper interface {
	// LinearMap returns the map that takes z^i to element i of the public run
	// images. Its result may alias its operand.
	LinearMap(images []uint64) func(z, x []uint64)
}
