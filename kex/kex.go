// Package kex is Diffie-Hellman key agreement in a [group.Group], shaped like
// crypto/ecdh, and the key encapsulation that RFC 9180 builds from it.
//
// Keys are safe for concurrent use. Only UnmarshalBinary and UnmarshalText
// change one, and they change no key but their receiver. Work on private keys
// is constant-time; public keys are public data. docs/formats.md specifies
// every byte.
package kex

import (
	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// SecretSize is the length of a shared secret, from ECDH or from the KEM.
const SecretSize = 32

// The causes of an error, for errors.Is; package sign has the same values. Bad
// key bytes can also match [group.ErrLength], [group.ErrNonCanonical],
// [group.ErrNotOnCurve] or [group.ErrSubgroup], and a bad reader [group.ErrRandom].
var (
	ErrNoGroup       = keys.ErrNoGroup       // a nil group, or a custom set that the receiver does not have
	ErrNoKey         = keys.ErrNoKey         // a nil or zero-value key
	ErrIdentity      = keys.ErrIdentity      // the identity as a public key, or 0 as a private key
	ErrGroupMismatch = keys.ErrGroupMismatch // keys of two different sets
	ErrPurpose       = keys.ErrPurpose       // a marshalled key of another type
	ErrFormat        = keys.ErrFormat        // bytes that are not a marshalled key
)

// ECDH returns the SecretSize bytes that k shares with peer: a hash of the
// shared element, fit for use as a key. As in X25519, it covers neither public
// key; a protocol that must bind them hashes them in, as the KEM does.
func (k *PrivateKey) ECDH(peer *PublicKey) ([]byte, error) {
	s, p := k.state(), peer.state()
	if err := s.checkPeer(p); err != nil {
		return nil, err
	}
	return hashShared(make([]byte, SecretSize), p.Mult(new(group.Element), &s.scalar)), nil
}

// ECDHBatch returns what ECDH does for each peer, and can be quicker where the
// group's BatchSize is above 1. The errors are nil if every peer is good.
// Otherwise there is an entry for each, and only the bad peers' secrets are nil.
func (k *PrivateKey) ECDHBatch(peers []*PublicKey) ([][]byte, []error) {
	s := k.state()
	secrets, all := make([][]byte, len(peers)), make([]byte, len(peers)*SecretSize)
	var (
		errs           keys.Errors
		index          [keys.Chunk]int
		shared         [keys.Chunk]group.Element
		results, bases [keys.Chunk]*group.Element
		scalars        [keys.Chunk]*group.Scalar
	)
	for next := 0; next < len(peers); {
		count := 0
		for ; next < len(peers) && count < keys.Chunk; next++ {
			p := peers[next].state()
			if err := s.checkPeer(p); err != nil {
				errs.Set(next, len(peers), err)
				continue
			}
			secrets[next] = all[next*SecretSize:][:SecretSize:SecretSize]
			// A precomputed key's table beats four lanes, though not eight.
			if p.Table != nil && p.Group().BatchSize() < 8 {
				hashShared(secrets[next], p.Mult(&shared[count], &s.scalar))
				continue
			}
			index[count], results[count], scalars[count], bases[count] = next, &shared[count], &s.scalar, &p.Element
			count++
		}
		if count == 0 {
			break
		}
		k.Group().ScalarMultBatch(results[:count], scalars[:count], bases[:count])
		for j, i := range index[:count] {
			hashShared(secrets[i], results[j])
		}
	}
	return secrets, errs
}

func (s *secret) checkPeer(peer *keys.Public) error {
	if s == nil || peer == nil {
		return ErrNoKey
	}
	if g, h := s.public.Group(), peer.Group(); !g.Equal(h) {
		return keys.Mismatch(h.ID(), g.ID())
	}
	return nil
}

// hashShared fills and returns out. The order is prime and neither key is
// trivial, so shared is never the identity.
func hashShared(out []byte, shared *group.Element) []byte {
	var buffer [keys.InlineSize]byte
	domain.ECDH.Hash(out, shared.Group(), shared.AppendBytes(buffer[:0]))
	return out
}
