// Package sign is key-prefixed Schnorr signatures in a [group.Group], shaped
// like crypto/ed25519.
//
// Keys are safe for concurrent use. Only UnmarshalBinary and UnmarshalText
// change one, and they change no key but their receiver. Making keys and
// signing are constant-time; verifying takes public data. docs/formats.md
// specifies every byte.
package sign

import (
	"crypto"
	"crypto/sha512"
	"errors"
	"io"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// The causes of an error, for errors.Is.
var (
	// ErrSignature matches every signature that does not verify.
	ErrSignature = errors.New("sign: the signature does not verify")
	// ErrOptions is a context that is too long, a hash other than SHA-512, or
	// a digest of the wrong length.
	ErrOptions = errors.New("sign: invalid options")
)

// The causes of an error about a key; package kex has the same values. Bad key
// bytes can also match [group.ErrLength], [group.ErrNonCanonical],
// [group.ErrNotOnCurve] or [group.ErrSubgroup], and a bad reader [group.ErrRandom].
var (
	ErrNoGroup       = keys.ErrNoGroup       // a nil group, or a custom set that the receiver does not have
	ErrNoKey         = keys.ErrNoKey         // a nil or zero-value key
	ErrIdentity      = keys.ErrIdentity      // the identity as a public key
	ErrGroupMismatch = keys.ErrGroupMismatch // a marshalled key of another set than the receiver's
	ErrPurpose       = keys.ErrPurpose       // a marshalled key of another type
	ErrFormat        = keys.ErrFormat        // bytes that are not a marshalled key
)

var _ crypto.MessageSigner = (*PrivateKey)(nil)

// SignatureSize returns the length of a signature in g, or 0 for a nil group.
func SignatureSize(g *group.Group) int {
	if keys.CheckGroup(g) != nil {
		return 0
	}
	return g.ElementSize() + g.ScalarSize()
}

// Sign returns k's signature of msg, which is the same every time. It panics on
// a nil or zero-value key, where [PrivateKey.Sign] returns an error.
func Sign(k *PrivateKey, msg []byte) []byte {
	sig, err := k.sign(nil, msg, Options{})
	if err != nil {
		panic(err)
	}
	return sig
}

// Sign implements [crypto.Signer]. opts is nil, an *Options, crypto.Hash(0), or
// crypto.SHA512 for the prehash mode, in which msg is the SHA-512 digest.
//
// If rand is nil the signature is deterministic. Otherwise 32 bytes of it are
// mixed into the nonce, as a guard against fault attacks. A poor reader does no
// harm, but one that fails, runs short or gives only zeros is an error.
func (k *PrivateKey) Sign(rand io.Reader, msg []byte, opts crypto.SignerOpts) ([]byte, error) {
	o, err := optionsFrom(opts)
	if err != nil {
		return nil, err
	}
	return k.sign(rand, msg, o)
}

// SignMessage implements [crypto.MessageSigner]. It is [PrivateKey.Sign], except
// that in the prehash mode it takes the whole message and hashes it.
func (k *PrivateKey) SignMessage(rand io.Reader, msg []byte, opts crypto.SignerOpts) ([]byte, error) {
	o, err := optionsFrom(opts)
	if err != nil {
		return nil, err
	}
	if o.Prehashed {
		digest := sha512.Sum512(msg)
		return k.sign(rand, digest[:], o)
	}
	return k.sign(rand, msg, o)
}

func (k *PrivateKey) sign(rand io.Reader, msg []byte, o Options) ([]byte, error) {
	s := k.state()
	if s == nil {
		return nil, ErrNoKey
	}
	if err := o.check(msg); err != nil {
		return nil, err
	}
	var buffer [SeedSize]byte
	var noise []byte
	if rand != nil {
		if err := keys.ReadSeed(rand, &buffer); err != nil {
			return nil, err
		}
		noise = buffer[:]
	}

	// The nonce covers all that the challenge does but R, which it determines.
	// It is never 0, which would give the key away.
	g := s.public.Group()
	var r, h group.Scalar
	domain.NonZero(domain.SignNonce.Scalar(&r, g,
		s.prefix[:], []byte{byte(len(noise))}, noise, s.public.Encoding, o.appendHeader(new(header)[:0]), msg))
	sig := new(group.Element).ScalarBaseMult(&r).AppendBytes(make([]byte, 0, SignatureSize(g)))
	challenge(&h, sig, &s.public, o, msg)
	return r.MultiplyAdd(&h, &s.scalar, &r).AppendBytes(sig), nil
}

// challenge sets h to the hash of R's encoding, the key and what is signed.
func challenge(h *group.Scalar, commitment []byte, key *keys.Public, o Options, msg []byte) {
	domain.SignChallenge.Scalar(h, key.Group(), commitment, key.Encoding, o.appendHeader(new(header)[:0]), msg)
}
