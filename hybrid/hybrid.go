// Package hybrid is a key encapsulation that joins ML-KEM-768 with key agreement
// in a [group.Group], in the manner of X-Wing. Its secret stays secret while
// either half holds. Only ML-KEM holds against a quantum computer.
//
// It does not authenticate the sender. To encrypt a file, see package agehybrid.
//
// Keys behave as those of package [kex], and errors match its sentinels, such
// as [kex.ErrNoKey]. docs/formats.md specifies every byte.
package hybrid

import (
	"crypto"
	"crypto/mlkem"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/internal/protocol/xwing"
	"github.com/etajac/etajac/kex"
)

const (
	// SeedSize is the length of a private key's Bytes, in every group.
	SeedSize = 32
	// SecretSize is the length of a shared secret.
	SecretSize = 32
)

var _ crypto.Decapsulator = (*PrivateKey)(nil)

// CiphertextSize returns the length of a ciphertext in g, or 0 for a nil group.
func CiphertextSize(g *group.Group) int {
	if keys.CheckGroup(g) != nil {
		return 0
	}
	return mlkem.CiphertextSize768 + g.ElementSize()
}

// Encapsulate returns a new secret, and a ciphertext from which only k's owner
// can recover it. It implements [crypto.Encapsulator], and so has no error to
// return: it panics on a nil or zero-value key.
func (k *PublicKey) Encapsulate() (sharedKey, ciphertext []byte) {
	p := k.state()
	if p == nil {
		panic(keys.ErrNoKey)
	}
	ephemeral, err := kex.GenerateKey(k.Group(), nil)
	if err == nil {
		sharedKey, ciphertext = p.lattice.Encapsulate()
		sharedKey, ciphertext, err = xwing.Encapsulate(sharedKey, ciphertext, ephemeral, p.curve)
	}
	if err != nil {
		panic(err) // crypto/rand cannot fail, and both keys are of one group
	}
	return sharedKey, ciphertext
}

// Decapsulate returns the secret of a ciphertext from Encapsulate. One of the
// wrong length, or whose element is not a valid public key, is an error. Any
// other change, or another key, gives an unrelated secret. It implements
// [crypto.Decapsulator].
func (k *PrivateKey) Decapsulate(ciphertext []byte) (sharedKey []byte, err error) {
	s := k.state()
	if s == nil {
		return nil, keys.ErrNoKey
	}
	g := k.Group()
	if size := CiphertextSize(g); len(ciphertext) != size {
		return nil, fmt.Errorf("hybrid: bad ciphertext: %w: %d bytes, not %d", group.ErrLength, len(ciphertext), size)
	}
	share, err := kex.NewPublicKey(g, ciphertext[mlkem.CiphertextSize768:])
	if err != nil {
		return nil, fmt.Errorf("hybrid: bad ciphertext: %w", err)
	}
	if sharedKey, err = s.lattice.Decapsulate(ciphertext[:mlkem.CiphertextSize768]); err != nil {
		return nil, fmt.Errorf("hybrid: bad ciphertext: %w", err)
	}
	return xwing.Decapsulate(sharedKey, share, s.curve)
}

// Encapsulator returns k's public key. It implements [crypto.Decapsulator].
func (k *PrivateKey) Encapsulator() crypto.Encapsulator {
	if k.state() == nil {
		return nil
	}
	return k.PublicKey()
}
