package sign

import (
	"io"

	"github.com/etajac/etajac/internal/engine/uniform"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// readRandom fills out from r, or from crypto/rand if r is nil.
func readRandom(r io.Reader, out *[SeedSize]byte) error {
	if err := uniform.Read(r, out[:]); err != nil {
		return err
	}
	if r != nil && keys.IsZero(out[:]) {
		return uniform.ErrZeros
	}
	return nil
}
