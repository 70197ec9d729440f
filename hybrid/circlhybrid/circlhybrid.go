// Package circlhybrid presents the KEM of package hybrid as a [kem.Scheme] of
// Cloudflare's circl.
//
// Ciphertexts and secrets are those of package hybrid, and a key's MarshalBinary
// is its Bytes there. Errors and panics are as in package circlkem.
package circlhybrid

import (
	"fmt"

	"github.com/cloudflare/circl/kem"
	"github.com/cloudflare/circl/kem/mlkem/mlkem768"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/internal/protocol/dhkem"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/xwing"
	"github.com/etajac/etajac/kex"
)

// New returns the hybrid KEM of g. The results for groups with the same ID are
// equal under ==. It panics if g is nil.
func New(g *group.Group) kem.Scheme { return schemeOf(g) }

type scheme struct{ g *group.Group }

func schemeOf(g *group.Group) scheme { return scheme{domain.Intern(g)} }

func (s scheme) Name() string               { return "etajac-MLKEM768-" + s.g.ID() }
func (s scheme) CiphertextSize() int        { return hybrid.CiphertextSize(s.g) }
func (s scheme) PublicKeySize() int         { return mlkem768.PublicKeySize + s.g.ElementSize() }
func (s scheme) PrivateKeySize() int        { return hybrid.SeedSize }
func (s scheme) SharedKeySize() int         { return hybrid.SecretSize }
func (s scheme) SeedSize() int              { return hybrid.SeedSize }
func (s scheme) EncapsulationSeedSize() int { return mlkem768.EncapsulationSeedSize + dhkem.SeedSize }

func (s scheme) GenerateKeyPair() (kem.PublicKey, kem.PrivateKey, error) {
	return s.pair(hybrid.GenerateKey(s.g, nil))
}

func (s scheme) DeriveKeyPair(seed []byte) (kem.PublicKey, kem.PrivateKey) {
	pk, sk, err := s.pair(hybrid.NewPrivateKey(s.g, seed))
	if err != nil { // every seed of the right length is a key
		panic(kem.ErrSeedSize)
	}
	return pk, sk
}

func (s scheme) pair(k *hybrid.PrivateKey, err error) (kem.PublicKey, kem.PrivateKey, error) {
	if err != nil {
		return nil, nil, err
	}
	sk := &privateKey{s, *k}
	return sk.Public(), sk, nil
}

func (s scheme) UnmarshalBinaryPrivateKey(b []byte) (kem.PrivateKey, error) {
	if len(b) != s.PrivateKeySize() {
		return nil, kem.ErrPrivKeySize
	}
	_, sk, err := s.pair(hybrid.NewPrivateKey(s.g, b))
	return sk, err
}

func (s scheme) UnmarshalBinaryPublicKey(b []byte) (kem.PublicKey, error) {
	if len(b) != s.PublicKeySize() {
		return nil, kem.ErrPubKeySize
	}
	k, err := hybrid.NewPublicKey(s.g, b)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", kem.ErrPubKey, err)
	}
	return &publicKey{s, *k}, nil
}

func (s scheme) Encapsulate(pk kem.PublicKey) (ct, ss []byte, err error) {
	k, ok := pk.(*publicKey)
	if !ok || k.scheme != s {
		return nil, nil, kem.ErrTypeMismatch
	}
	ss, ct = k.key.Encapsulate()
	return ct, ss, nil
}

// EncapsulateDeterministically uses circl's ML-KEM, since crypto/mlkem takes no seed.
func (s scheme) EncapsulateDeterministically(pk kem.PublicKey, seed []byte) (ct, ss []byte, err error) {
	k, ok := pk.(*publicKey)
	if !ok || k.scheme != s {
		return nil, nil, kem.ErrTypeMismatch
	}
	if len(seed) != s.EncapsulationSeedSize() {
		return nil, nil, kem.ErrSeedSize
	}
	b := k.key.Bytes()
	var lattice mlkem768.PublicKey
	if err := lattice.Unpack(b[:mlkem768.PublicKeySize]); err != nil {
		return nil, nil, err
	}
	curve, err := kex.NewPublicKey(s.g, b[mlkem768.PublicKeySize:])
	if err != nil {
		return nil, nil, err
	}
	ephemeral, err := kex.DeriveKey(s.g, seed[mlkem768.EncapsulationSeedSize:])
	if err != nil {
		return nil, nil, err
	}
	ct, ss = make([]byte, mlkem768.CiphertextSize, s.CiphertextSize()), make([]byte, mlkem768.SharedKeySize)
	lattice.EncapsulateTo(ct, ss, seed[:mlkem768.EncapsulationSeedSize])
	ss, ct, err = xwing.Encapsulate(ss, ct, ephemeral, curve)
	return ct, ss, err
}

func (s scheme) Decapsulate(sk kem.PrivateKey, ct []byte) ([]byte, error) {
	k, ok := sk.(*privateKey)
	if !ok || k.scheme != s {
		return nil, kem.ErrTypeMismatch
	}
	if len(ct) != s.CiphertextSize() {
		return nil, kem.ErrCiphertextSize
	}
	ss, err := k.key.Decapsulate(ct)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", kem.ErrCipherText, err)
	}
	return ss, nil
}
