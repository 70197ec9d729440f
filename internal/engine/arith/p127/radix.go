package p127

// Radix is how a vector back end cuts an element into limbs.
type Radix struct {
	Widths []uint   // in bits
	Limits []uint64 // the most that each limb holds between operations
}

// The radices. The generator proves that its code keeps to their limits.
var (
	AVX2Radix = Radix{[]uint{26, 25, 26, 25, 25}, []uint64{3 << 26, 3 << 25, 3 << 26, 3 << 25, 3 << 25}}
	IFMARadix = Radix{[]uint{43, 43, 43}, []uint64{1<<44 - 2, 1<<44 - 2, 1<<42 - 2}}
)
