// Package circlgroup presents a [group.Group] as a group of Cloudflare's circl,
// so that code written for that interface, such as circl's secretsharing,
// zk/dl, zk/dleq and ot/simot, runs on a Jacobian.
//
// An element's MarshalBinary is [group.Element.BytesUncompressed], its
// MarshalBinaryCompress is [group.Element.Bytes], and UnmarshalBinary takes
// either. The identity is all zeros. A scalar is [group.Scalar.Bytes]:
// little-endian, as in circl's ristretto255 and unlike its P-256. A decoding
// error matches both [circl.ErrUnmarshal] and the cause from package group, and
// leaves the receiver unchanged.
//
// A receiver may alias any argument, and arguments are never changed. A
// selector other than 0 or 1 panics with [circl.ErrSelector]. An argument that
// is nil, or from another library or parameter set, panics with [circl.ErrType].
//
// The Random methods use the reader that they are given, or crypto/rand for
// nil. They cannot return an error, so a reader that fails makes them panic
// with one that matches [group.ErrRandom].
//
// Store a value by its MarshalBinary: JSON and other text encoders refuse it. As
// in circl's own groups, fmt prints a scalar's value; log/slog does not.
//
// Timing is that of package group. SetBigInt, String and an element's
// UnmarshalBinary take public data.
package circlgroup

import (
	"crypto/rand"
	"fmt"
	"io"

	circl "github.com/cloudflare/circl/group"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
)

const randomElementTag = "circlgroup.RandomElement"

// New returns g as a circl group. The results for groups with the same ID are
// equal under ==, and their elements and scalars mix freely. It panics if g is nil.
func New(g *group.Group) circl.Group { return adapter{domain.Intern(g)} }

type adapter struct{ g *group.Group }

func (a adapter) String() string { return a.g.ID() }

func (a adapter) Params() *circl.Params {
	return &circl.Params{
		ElementLength:           uint(a.g.UncompressedSize()),
		CompressedElementLength: uint(a.g.ElementSize()),
		ScalarLength:            uint(a.g.ScalarSize()),
	}
}

func (a adapter) NewElement() circl.Element { return a.Identity() }
func (a adapter) Identity() circl.Element   { return &element{a, *a.g.NewIdentity()} }
func (a adapter) Generator() circl.Element  { return &element{a, *a.g.NewGenerator()} }
func (a adapter) NewScalar() circl.Scalar   { return &scalar{a, *a.g.NewScalar()} }

func (a adapter) HashToElement(msg, dst []byte) circl.Element {
	return &element{a, *a.g.HashToElement(msg, dst)}
}

// HashToElementNonUniform has no cheaper map to use.
func (a adapter) HashToElementNonUniform(msg, dst []byte) circl.Element {
	return a.HashToElement(msg, dst)
}

func (a adapter) HashToScalar(msg, dst []byte) circl.Scalar {
	return &scalar{a, *a.g.HashToScalar(msg, dst)}
}

// RandomElement hashes, so that the reader's bytes do not give the logarithm.
func (a adapter) RandomElement(r io.Reader) circl.Element {
	b := a.uniformBytes(r)
	defer clear(b)
	return a.HashToElement(b, []byte(randomElementTag))
}

// RandomScalar can return zero: secret sharing needs uniform coefficients.
func (a adapter) RandomScalar(r io.Reader) circl.Scalar {
	b := a.uniformBytes(r)
	defer clear(b)
	return a.mustScalar(a.g.NewScalar().SetUniformBytes(b))
}

func (a adapter) RandomNonZeroScalar(r io.Reader) circl.Scalar {
	return a.mustScalar(a.g.NewScalar().SetRandom(r))
}

func (a adapter) mustScalar(s *group.Scalar, err error) circl.Scalar {
	if err != nil {
		panic(err)
	}
	return &scalar{a, *s}
}

func (a adapter) uniformBytes(r io.Reader) []byte {
	if r == nil {
		r = rand.Reader
	}
	b := make([]byte, a.g.UniformSize())
	if _, err := io.ReadFull(r, b); err != nil {
		panic(fmt.Errorf("%w: %w", group.ErrRandom, err))
	}
	return b
}

// selector returns b, which must be 0 or 1. Its one branch is the same for both.
func selector(b int) int {
	if b&^1 != 0 {
		panic(circl.ErrSelector)
	}
	return b
}

func unmarshalError(cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", circl.ErrUnmarshal, cause)
}
