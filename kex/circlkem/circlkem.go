// Package circlkem presents the KEM of package kex, a DHKEM built as in RFC
// 9180, as a [kem.Scheme] of Cloudflare's circl.
//
// Ciphertexts and secrets are those of [kex.PublicKey.Encapsulate] and
// [kex.PrivateKey.Decapsulate], and a key's MarshalBinary is its Bytes in kex.
//
// As in circl's own schemes, a wrong length gives the bare sentinel of package
// kem, such as [kem.ErrCiphertextSize], and DeriveKeyPair panics with
// [kem.ErrSeedSize]. A key that is nil, or of another scheme or parameter set,
// gives [kem.ErrTypeMismatch]. Invalid bytes of the right length give an error
// that matches [kem.ErrPubKey], [kem.ErrPrivKey] or [kem.ErrCipherText], and the
// cause from kex.
package circlkem

import (
	"crypto/rand"
	"fmt"

	"github.com/cloudflare/circl/kem"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/dhkem"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/kex"
)

// New returns the KEM of g, which is also a [kem.AuthScheme]. The results for
// groups with the same ID are equal under ==. It panics if g is nil.
func New(g *group.Group) kem.Scheme { return schemeOf(g) }

type scheme struct{ g *group.Group }

var _ kem.AuthScheme = scheme{}

func schemeOf(g *group.Group) scheme { return scheme{domain.Intern(g)} }

func (s scheme) Name() string               { return "etajac-DHKEM-" + s.g.ID() }
func (s scheme) CiphertextSize() int        { return s.g.ElementSize() }
func (s scheme) PublicKeySize() int         { return s.g.ElementSize() }
func (s scheme) PrivateKeySize() int        { return s.g.ScalarSize() }
func (s scheme) SharedKeySize() int         { return kex.SecretSize }
func (s scheme) SeedSize() int              { return dhkem.SeedSize }
func (s scheme) EncapsulationSeedSize() int { return dhkem.SeedSize }

func (s scheme) GenerateKeyPair() (kem.PublicKey, kem.PrivateKey, error) {
	k, err := kex.GenerateKey(s.g, nil)
	if err != nil {
		return nil, nil, err
	}
	sk := &privateKey{s, *k}
	return sk.Public(), sk, nil
}

func (s scheme) DeriveKeyPair(seed []byte) (kem.PublicKey, kem.PrivateKey) {
	k, err := s.derive(seed)
	if err != nil {
		panic(err)
	}
	sk := &privateKey{s, *k}
	return sk.Public(), sk
}

func (s scheme) derive(seed []byte) (*kex.PrivateKey, error) {
	if len(seed) != dhkem.SeedSize {
		return nil, kem.ErrSeedSize
	}
	return kex.DeriveKey(s.g, seed)
}

func (s scheme) UnmarshalBinaryPublicKey(b []byte) (kem.PublicKey, error) {
	k, err := s.decode(b, kem.ErrPubKeySize, kem.ErrPubKey)
	if err != nil {
		return nil, err
	}
	return &publicKey{s, *k}, nil
}

// decode reads a public key or a ciphertext, which differ only in their errors.
func (s scheme) decode(b []byte, errSize, errInvalid error) (*kex.PublicKey, error) {
	if len(b) != s.g.ElementSize() {
		return nil, errSize
	}
	k, err := kex.NewPublicKey(s.g, b)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errInvalid, err)
	}
	return k, nil
}

func (s scheme) UnmarshalBinaryPrivateKey(b []byte) (kem.PrivateKey, error) {
	if len(b) != s.PrivateKeySize() {
		return nil, kem.ErrPrivKeySize
	}
	k, err := kex.NewPrivateKey(s.g, b)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", kem.ErrPrivKey, err)
	}
	return &privateKey{s, *k}, nil
}

func (s scheme) Encapsulate(pk kem.PublicKey) (ct, ss []byte, err error) {
	recipient := s.public(pk)
	if recipient == nil {
		return nil, nil, kem.ErrTypeMismatch
	}
	ss, ct = recipient.Encapsulate()
	return ct, ss, nil
}

func (s scheme) EncapsulateDeterministically(pk kem.PublicKey, seed []byte) (ct, ss []byte, err error) {
	recipient := s.public(pk)
	if recipient == nil {
		return nil, nil, kem.ErrTypeMismatch
	}
	ephemeral, err := s.derive(seed)
	if err != nil {
		return nil, nil, err
	}
	ss, ct, err = dhkem.Encap(dhkem.SuiteOf(s.g), ephemeral, recipient)
	return ct, ss, err
}

func (s scheme) Decapsulate(sk kem.PrivateKey, ct []byte) ([]byte, error) {
	recipient := s.private(sk)
	if recipient == nil {
		return nil, kem.ErrTypeMismatch
	}
	ephemeral, err := s.decode(ct, kem.ErrCiphertextSize, kem.ErrCipherText)
	if err != nil {
		return nil, err
	}
	return dhkem.Decap(dhkem.SuiteOf(s.g), ephemeral, recipient)
}

func (s scheme) AuthEncapsulate(pkr kem.PublicKey, sks kem.PrivateKey) (ct, ss []byte, err error) {
	var seed [dhkem.SeedSize]byte
	defer clear(seed[:])
	rand.Read(seed[:])
	return s.AuthEncapsulateDeterministically(pkr, sks, seed[:])
}

func (s scheme) AuthEncapsulateDeterministically(pkr kem.PublicKey, sks kem.PrivateKey, seed []byte) (ct, ss []byte, err error) {
	recipient, sender := s.public(pkr), s.private(sks)
	if recipient == nil || sender == nil {
		return nil, nil, kem.ErrTypeMismatch
	}
	ephemeral, err := s.derive(seed)
	if err != nil {
		return nil, nil, err
	}
	ss, ct, err = dhkem.AuthEncap(dhkem.SuiteOf(s.g), ephemeral, recipient, sender)
	return ct, ss, err
}

func (s scheme) AuthDecapsulate(skr kem.PrivateKey, ct []byte, pks kem.PublicKey) ([]byte, error) {
	recipient, sender := s.private(skr), s.public(pks)
	if recipient == nil || sender == nil {
		return nil, kem.ErrTypeMismatch
	}
	ephemeral, err := s.decode(ct, kem.ErrCiphertextSize, kem.ErrCipherText)
	if err != nil {
		return nil, err
	}
	return dhkem.AuthDecap(dhkem.SuiteOf(s.g), ephemeral, recipient, sender)
}
