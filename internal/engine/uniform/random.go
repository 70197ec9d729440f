// Package uniform makes uniform bytes without allocating: from a caller's
// reader, or from a message.
package uniform

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"sync"
)

// MaxRead is the most bytes that make one scalar: an order of up to
// 3 * 521 + 1 bits, and 128 more.
const MaxRead = 212

var (
	// Err is group.ErrRandom.
	Err = errors.New("group: the source of randomness failed")
	// ErrZeros is for callers that find that a reader gives only zeros.
	ErrZeros = fmt.Errorf("%w: it gives only zeros", Err)
)

// A buffer passed to a Reader escapes, so it comes from here.
var buffers = sync.Pool{New: func() any { return new([MaxRead]byte) }}

// Read fills b, of at most MaxRead bytes, from r, or from crypto/rand if r is
// nil. If r fails or runs short, b is unchanged and the error matches Err.
func Read(r io.Reader, b []byte) error {
	if r == nil {
		rand.Read(b)
		return nil
	}
	buffer := buffers.Get().(*[MaxRead]byte)
	defer buffers.Put(buffer)
	defer clear(buffer[:])
	if _, err := io.ReadFull(r, buffer[:len(b)]); err != nil {
		return fmt.Errorf("%w: %w", Err, err)
	}
	copy(b, buffer[:])
	return nil
}
