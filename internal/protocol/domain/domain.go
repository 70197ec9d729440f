// Package domain separates the hashes and stored keys of the protocols by
// version, purpose and group. docs/formats.md specifies it.
package domain

import (
	"crypto/sha512"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/engine/uniform"
	"github.com/etajac/etajac/internal/protocol/labelled"
)

// Version starts every label.
const Version = labelled.Version

// Purpose is the middle part of a label. It has no colon.
type Purpose string

// Every purpose, in one list so that no two uses share one.
const (
	KexPublic     Purpose = "kex-public"
	KexPrivate    Purpose = "kex-private"
	ECDH          Purpose = "ecdh"
	KEM           Purpose = "kem"
	SignPublic    Purpose = "sign-public"
	SignPrivate   Purpose = "sign-private"
	SignScalar    Purpose = "sign-scalar"
	SignPrefix    Purpose = "sign-prefix"
	SignNonce     Purpose = "sign-nonce"
	SignChallenge Purpose = "sign-challenge"
	HybridPublic  Purpose = "hybrid-public"
	HybridPrivate Purpose = "hybrid-private"
	HybridKey     Purpose = "hybrid-key"
	HybridKEM     Purpose = "hybrid-kem"
)

// MaxUniformSize bounds group.Group.UniformSize.
const MaxUniformSize = uniform.MaxRead

// AppendLabel appends "version:purpose:ID", which is under 100 bytes.
func (p Purpose) AppendLabel(b []byte, g *group.Group) []byte {
	b = append(b, Version+":"...)
	b = append(append(b, p...), ':')
	return append(b, g.ID()...)
}

// AppendTag appends the label's length and the label. No tag is a prefix of another.
func (p Purpose) AppendTag(b []byte, g *group.Group) []byte {
	start := len(b)
	b = p.AppendLabel(append(b, 0), g)
	b[start] = byte(len(b) - start - 1)
	return b
}

// Hash fills out with the blocks SHA-512(tag, i, parts...) for i = 0, 1, ...
// The parts are simply joined, so the caller must keep them unambiguous.
func (p Purpose) Hash(out []byte, g *group.Group, parts ...[]byte) {
	var buffer [sha512.BlockSize]byte
	var block [sha512.Size]byte
	tag := p.AppendTag(buffer[:0], g)
	h := sha512.New()
	for i := byte(0); len(out) > 0; i++ {
		h.Reset()
		h.Write(append(tag, i))
		for _, part := range parts {
			h.Write(part)
		}
		out = out[copy(out, h.Sum(block[:0])):]
	}
}

// Scalar sets s to UniformSize bytes of Hash modulo n, and returns s.
func (p Purpose) Scalar(s *group.Scalar, g *group.Group, parts ...[]byte) *group.Scalar {
	var buffer [MaxUniformSize]byte
	wide := buffer[:g.UniformSize()]
	p.Hash(wide, g, parts...)
	return Reduce(s, g, wide)
}

// Reduce sets s to wide modulo n, and returns s. wide has UniformSize bytes.
func Reduce(s *group.Scalar, g *group.Group, wide []byte) *group.Scalar {
	if _, err := s.Set(g.NewScalar()).SetUniformBytes(wide); err != nil {
		panic(err)
	}
	return s
}

// NonZero replaces 0 by 1 in constant time, and returns s. Only in a tiny
// group does a hash ever give 0.
func NonZero(s *group.Scalar) *group.Scalar {
	return s.Select(s.Group().NewScalar().SetUint64(1), s, s.IsZero())
}
