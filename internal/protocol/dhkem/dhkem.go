// Package dhkem is the DHKEM of RFC 9180, section 4.1, with HKDF-SHA-256.
//
// It sees keys only as bytes and a Diffie-Hellman function, so it runs over
// the keys of kex and of crypto/ecdh alike. The caller supplies the ephemeral
// key: a new one, or for a deterministic encapsulation one derived from a seed.
// The ciphertext is that key's public Bytes.
package dhkem

import (
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
)

const (
	// SecretSize is the length of a shared secret, Nsecret.
	SecretSize = sha256.Size
	// SeedSize is the least keying material from which kex derives a key.
	SeedSize = 32
)

const version = "HPKE-v1"

// PublicKey is a validated public key.
type PublicKey interface{ Bytes() []byte }

// PrivateKey is a private key whose public keys have the type P.
type PrivateKey[P PublicKey] interface {
	PublicKey() P
	ECDH(P) ([]byte, error)
}

// Suite is the RFC's suite_id.
type Suite []byte

// SuiteOf returns the suite of g.
func SuiteOf(g *group.Group) Suite { return domain.KEM.AppendTag(nil, g) }

// Encap returns a shared secret for recipient, and its ciphertext.
func Encap[K PrivateKey[P], P PublicKey](s Suite, ephemeral K, recipient P) (secret, enc []byte, err error) {
	return encap(s, recipient, ephemeral)
}

// AuthEncap is Encap, with a secret that only sender could have made.
func AuthEncap[K PrivateKey[P], P PublicKey](s Suite, ephemeral K, recipient P, sender K) (secret, enc []byte, err error) {
	return encap(s, recipient, ephemeral, sender)
}

// Decap returns the secret of Encap. ephemeral is the decoded ciphertext.
func Decap[K PrivateKey[P], P PublicKey](s Suite, ephemeral P, recipient K) ([]byte, error) {
	return decap(s, recipient, ephemeral)
}

// AuthDecap returns the secret of AuthEncap. ephemeral is the decoded ciphertext.
func AuthDecap[K PrivateKey[P], P PublicKey](s Suite, ephemeral P, recipient K, sender P) ([]byte, error) {
	return decap(s, recipient, ephemeral, sender)
}

// encap takes the ephemeral key, and then the sender's if there is one.
func encap[K PrivateKey[P], P PublicKey](s Suite, recipient P, own ...K) (secret, enc []byte, err error) {
	var dh, public [2][]byte
	for i, k := range own {
		if dh[i], err = k.ECDH(recipient); err != nil {
			return nil, nil, err
		}
		public[i] = k.PublicKey().Bytes()
	}
	secret, err = s.sharedSecret(dh, public[0], recipient.Bytes(), public[1])
	return secret, public[0], err
}

// decap takes the ephemeral key, and then the sender's if there is one.
func decap[K PrivateKey[P], P PublicKey](s Suite, recipient K, peers ...P) (secret []byte, err error) {
	var dh, public [2][]byte
	for i, p := range peers {
		if dh[i], err = recipient.ECDH(p); err != nil {
			return nil, err
		}
		public[i] = p.Bytes()
	}
	return s.sharedSecret(dh, public[0], recipient.PublicKey().Bytes(), public[1])
}

func (s Suite) sharedSecret(dh [2][]byte, enc, recipient, sender []byte) ([]byte, error) {
	return s.derive("eae_prk", slices.Concat(dh[:]...), "shared_secret", slices.Concat(enc, recipient, sender), SecretSize)
}

// KeyBytes returns the size bytes that DeriveKeyPair (section 7.1.3) turns
// into a private key, with the labels that it uses for X25519.
func (s Suite) KeyBytes(ikm []byte, size int) ([]byte, error) {
	return s.derive("dkp_prk", ikm, "sk", nil, size)
}

// derive is LabeledExtract with an empty salt, then LabeledExpand.
func (s Suite) derive(extractLabel string, ikm []byte, expandLabel string, info []byte, size int) ([]byte, error) {
	prk, err := hkdf.Extract(sha256.New, s.labeled(nil, extractLabel, ikm), nil)
	if err != nil {
		return nil, err
	}
	length := binary.BigEndian.AppendUint16(nil, uint16(size))
	return hkdf.Expand(sha256.New, prk, string(s.labeled(length, expandLabel, info)), size)
}

func (s Suite) labeled(prefix []byte, label string, data []byte) []byte {
	return slices.Concat(prefix, []byte(version), []byte(s), []byte(label), data)
}
