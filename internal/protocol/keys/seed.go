package keys

import (
	"io"

	"github.com/etajac/etajac/internal/engine/uniform"
)

// ReadSeed fills out from r, or from crypto/rand if r is nil. A reader that
// gives only zeros is an error.
func ReadSeed(r io.Reader, out *[32]byte) error {
	if err := uniform.Read(r, out[:]); err != nil {
		return err
	}
	if r != nil && IsZero(out[:]) {
		return uniform.ErrZeros
	}
	return nil
}
