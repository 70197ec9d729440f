//go:build amd64 && !purego

package smallchar

import "math/bits"

// alignedBytes returns size zeros that start on a cache line. The linker aligns
// data to 32 bytes only, but the allocator aligns a block whose size is a power
// of two. Speed alone depends on that.
func alignedBytes(size int) []byte { return make([]byte, 1<<bits.Len(uint(size-1))) }

// alignTable copies 64-byte constants to where each has its own cache line.
func alignTable(table string) *byte {
	aligned := alignedBytes(len(table))
	copy(aligned, table)
	return &aligned[0]
}

// dotMatrix lays the images of a linear map out for four-term dot products: for
// each four images, their coefficients of z^0, then of z^1, up to z^(rows-1).
func (f *portable) dotMatrix(images []uint64, rows int) *byte {
	matrix := alignedBytes((f.n + 3) &^ 3 * rows)
	for i := range f.n {
		for k := range f.n {
			matrix[i&^3*rows+4*k+i&3] = byte(coefficient(images[i*f.words:], k))
		}
	}
	return &matrix[0]
}
