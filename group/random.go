package group

import (
	"io"

	"github.com/etajac/etajac/internal/engine/uniform"
)

// SetRandom sets s to a uniform scalar of s's group in [1, n-1], and returns s.
// It reads UniformSize bytes from r, or from crypto/rand if r is nil, and
// reads again if they reduce to 0. If r fails, runs short or gives only zeros,
// it returns nil and ErrRandom, and leaves s unchanged.
func (s *Scalar) SetRandom(r io.Reader) (*Scalar, error) {
	if s.g == nil {
		return nil, ErrNoGroup
	}
	// Even for n = 3, an honest reader gives this many zeros with probability below 2^-128.
	const attempts = 81
	var buffer [maxUniformSize]byte
	defer clear(buffer[:])
	b, drawn := buffer[:s.g.UniformSize()], Scalar{g: s.g}
	for range attempts {
		if err := uniform.Read(r, b); err != nil {
			return nil, err
		}
		if drawn.reduce(b); drawn.IsZero() == 0 {
			*s = drawn
			return s, nil
		}
	}
	return nil, uniform.ErrZeros
}
