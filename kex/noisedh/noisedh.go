// Package noisedh presents the key agreement of package kex as a Diffie-Hellman
// function for github.com/flynn/noise.
//
// Both halves of a [noise.DHKey] are the Bytes of a kex key. A DHKey is plain
// bytes, so unlike a [kex.PrivateKey] it shows its secret when printed.
//
// Noise has one length, DHLen, for public keys and for results. Here it is
// [group.Group.ElementSize], and a result is the hash of [kex.PrivateKey.ECDH]
// taken to that length. The Noise specification asks for at least 32 bytes,
// which every named set gives except as5-5e37.
//
// An invalid public key makes DH return the error of [kex.NewPublicKey], and
// the handshake passes it on from the first call that uses the key, which may
// be WriteMessage. flynn/noise does not restore its state after such an error:
// discard the handshake.
package noisedh

import (
	"fmt"
	"io"
	"strings"

	"github.com/flynn/noise"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/kex"
)

// New returns the Diffie-Hellman function of g. Its name, which a handshake
// hashes, is "etajac/v1/" and g's ID with a slash for each hyphen. It panics if
// g is nil.
func New(g *group.Group) noise.DHFunc { return function{domain.Intern(g)} }

type function struct{ g *group.Group }

func (f function) DHLen() int { return f.g.ElementSize() }

// DHName keeps to the characters that Noise allows: letters, digits and the slash.
func (f function) DHName() string { return strings.ReplaceAll(domain.Version+"-"+f.g.ID(), "-", "/") }

// GenerateKeypair reads from random, or from crypto/rand if that is nil.
func (f function) GenerateKeypair(random io.Reader) (noise.DHKey, error) {
	k, err := kex.GenerateKey(f.g, random)
	if err != nil {
		return noise.DHKey{}, err
	}
	return noise.DHKey{Private: k.Bytes(), Public: k.PublicKey().Bytes()}, nil
}

// DH makes no kex.PrivateKey, which would spend a multiplication on its public key.
func (f function) DH(private, public []byte) ([]byte, error) {
	k, err := f.g.NewScalar().SetCanonicalBytes(private)
	if err != nil {
		return nil, fmt.Errorf("noisedh: invalid private key: %w", err)
	}
	if k.IsZero() == 1 {
		return nil, fmt.Errorf("noisedh: the private key is 0: %w", kex.ErrIdentity)
	}
	var peer keys.Public
	if err := peer.SetBytes(f.g, public); err != nil {
		return nil, fmt.Errorf("noisedh: the peer's key: %w", err)
	}
	secret := make([]byte, f.DHLen())
	domain.ECDH.Hash(secret, f.g, peer.Mult(new(group.Element), k).Bytes())
	return secret, nil
}
