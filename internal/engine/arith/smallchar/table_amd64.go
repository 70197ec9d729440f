//go:build amd64 && !purego

package smallchar

import "math/bits"

// alignTable copies 64-byte constants to where each has its own cache line.
// The linker aligns data to 32 bytes only, but the allocator aligns a block
// whose size is a power of two. Speed alone depends on that.
func alignTable(table string) *byte {
	aligned := make([]byte, 1<<bits.Len(uint(len(table)-1)))
	copy(aligned, table)
	return &aligned[0]
}
