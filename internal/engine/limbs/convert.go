package limbs

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// FromBig returns the public integer n in count limbs. It panics if n is
// negative or does not fit.
func FromBig(n *big.Int, count int) []uint64 {
	if n.Sign() < 0 || n.BitLen() > 64*count {
		panic("limbs: integer out of range")
	}
	b := n.Bytes()
	slices.Reverse(b)
	z := make([]uint64, count)
	FromBytes(z, b)
	return z
}

// ToBig returns the public integer x.
func ToBig(x []uint64) *big.Int {
	b := make([]byte, 8*len(x))
	ToBytes(b, x)
	slices.Reverse(b)
	return new(big.Int).SetBytes(b)
}

// FromBytes sets z to the little-endian integer b, which has at most 8 len(z)
// bytes.
func FromBytes(z []uint64, b []byte) {
	for ; len(b) >= 8; z, b = z[1:], b[8:] {
		z[0] = binary.LittleEndian.Uint64(b)
	}
	clear(z)
	for i, c := range b {
		z[0] |= uint64(c) << (8 * i)
	}
}

// ToBytes fills b with x in little-endian order, truncated or padded with zeros.
func ToBytes(b []byte, x []uint64) {
	for ; len(b) >= 8 && len(x) > 0; b, x = b[8:], x[1:] {
		binary.LittleEndian.PutUint64(b, x[0])
	}
	for i := range b {
		b[i] = byte(Bits(x, 8*i, 8))
	}
}
