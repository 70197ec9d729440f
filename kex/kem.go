package kex

import (
	"crypto"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/dhkem"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
)

var _ crypto.Decapsulator = (*PrivateKey)(nil)

// DeriveKey returns the key of g that ikm determines, in the manner of RFC
// 9180's DeriveKeyPair. ikm must be at least 32 bytes, and as hard to guess as
// a key: not a password. One ikm gives unrelated keys in different groups.
func DeriveKey(g *group.Group, ikm []byte) (*PrivateKey, error) {
	if err := keys.CheckGroup(g); err != nil {
		return nil, err
	}
	if len(ikm) < dhkem.SeedSize {
		return nil, fmt.Errorf("%w: %d bytes of keying material, not at least %d", group.ErrLength, len(ikm), dhkem.SeedSize)
	}
	wide, err := dhkem.SuiteOf(g).KeyBytes(ikm, g.UniformSize())
	if err != nil {
		return nil, fmt.Errorf("kex: %w", err)
	}
	defer clear(wide)
	return fromScalar(domain.NonZero(domain.Reduce(new(group.Scalar), g, wide))), nil
}

// Encapsulate returns a new secret of SecretSize bytes, and a ciphertext from
// which only k's owner can recover it. The ciphertext is as long as k's Bytes.
// It implements [crypto.Encapsulator], and so has no error to return: it
// panics on a nil or zero-value key.
func (k *PublicKey) Encapsulate() (sharedKey, ciphertext []byte) {
	if k.state() == nil {
		panic(ErrNoKey)
	}
	ephemeral, err := GenerateKey(k.Group(), nil)
	if err == nil {
		sharedKey, ciphertext, err = dhkem.Encap(dhkem.SuiteOf(k.Group()), ephemeral, k)
	}
	if err != nil {
		panic(err) // neither crypto/rand nor HKDF at this length can fail
	}
	return sharedKey, ciphertext
}

// Decapsulate returns the secret of a ciphertext from Encapsulate. One that is
// not a valid public key is an error; one made for another key of the group
// gives an unrelated secret. It implements [crypto.Decapsulator].
func (k *PrivateKey) Decapsulate(ciphertext []byte) (sharedKey []byte, err error) {
	if k.state() == nil {
		return nil, ErrNoKey
	}
	ephemeral, err := NewPublicKey(k.Group(), ciphertext)
	if err != nil {
		return nil, fmt.Errorf("kex: bad ciphertext: %w", err)
	}
	return dhkem.Decap(dhkem.SuiteOf(k.Group()), ephemeral, k)
}

// Encapsulator returns k's public key. It implements [crypto.Decapsulator].
func (k *PrivateKey) Encapsulator() crypto.Encapsulator {
	if k.state() == nil {
		return nil
	}
	return k.PublicKey()
}
