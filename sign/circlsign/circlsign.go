// Package circlsign presents the signatures of package sign as a [circl.Scheme]
// of Cloudflare's circl.
//
// A signature is the deterministic one of package sign, with circl's context
// string as [sign.Options.Context]. A key's MarshalBinary is its Bytes in sign.
// A private key is also a [circl.Seeded] and a [crypto.MessageSigner], and takes
// the options of [sign.PrivateKey.Sign] there.
//
// As in circl's own schemes, Sign and Verify panic with [circl.ErrTypeMismatch]
// on a key that is nil, or of another scheme or parameter set, and DeriveKey
// panics with [circl.ErrSeedSize]. With a context of over 255 bytes, Sign panics
// with [circl.ErrContextTooLong] and Verify returns false. Key bytes of the wrong
// length give [circl.ErrPubKeySize] or [circl.ErrPrivKeySize], and an invalid
// public key gives the error of [sign.NewPublicKey].
package circlsign

import (
	circl "github.com/cloudflare/circl/sign"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/sign"
)

// New returns the signature scheme of g. The results for groups with the same
// ID are equal under ==. It panics if g is nil.
func New(g *group.Group) circl.Scheme { return schemeOf(g) }

type scheme struct{ g *group.Group }

func schemeOf(g *group.Group) scheme { return scheme{domain.Intern(g)} }

func (s scheme) Name() string          { return "etajac-Schnorr-" + s.g.ID() }
func (s scheme) PublicKeySize() int    { return s.g.ElementSize() }
func (s scheme) PrivateKeySize() int   { return sign.SeedSize }
func (s scheme) SeedSize() int         { return sign.SeedSize }
func (s scheme) SignatureSize() int    { return sign.SignatureSize(s.g) }
func (s scheme) SupportsContext() bool { return true }

func (s scheme) GenerateKey() (circl.PublicKey, circl.PrivateKey, error) {
	return s.pair(sign.GenerateKey(s.g, nil))
}

func (s scheme) DeriveKey(seed []byte) (circl.PublicKey, circl.PrivateKey) {
	pk, sk, err := s.pair(sign.NewPrivateKey(s.g, seed))
	if err != nil { // every seed of the right length is a key
		panic(circl.ErrSeedSize)
	}
	return pk, sk
}

func (s scheme) UnmarshalBinaryPrivateKey(b []byte) (circl.PrivateKey, error) {
	if len(b) != s.PrivateKeySize() {
		return nil, circl.ErrPrivKeySize
	}
	_, sk := s.DeriveKey(b)
	return sk, nil
}

func (s scheme) pair(k *sign.PrivateKey, err error) (circl.PublicKey, circl.PrivateKey, error) {
	if err != nil {
		return nil, nil, err
	}
	return &publicKey{s, *k.PublicKey()}, &privateKey{s, *k}, nil
}

func (s scheme) UnmarshalBinaryPublicKey(b []byte) (circl.PublicKey, error) {
	if len(b) != s.PublicKeySize() {
		return nil, circl.ErrPubKeySize
	}
	k, err := sign.NewPublicKey(s.g, b)
	if err != nil {
		return nil, err
	}
	return &publicKey{s, *k}, nil
}

func (s scheme) Sign(sk circl.PrivateKey, message []byte, opts *circl.SignatureOpts) []byte {
	k, ok := sk.(*privateKey)
	if !ok || k.scheme != s {
		panic(circl.ErrTypeMismatch)
	}
	if opts != nil && len(opts.Context) > sign.MaxContextSize {
		panic(circl.ErrContextTooLong)
	}
	signature, err := k.key.Sign(nil, message, options(opts))
	if err != nil {
		panic(err)
	}
	return signature
}

func (s scheme) Verify(pk circl.PublicKey, message, signature []byte, opts *circl.SignatureOpts) bool {
	k, ok := pk.(*publicKey)
	if !ok || k.scheme != s {
		panic(circl.ErrTypeMismatch)
	}
	return sign.VerifyWithOptions(&k.key, message, signature, options(opts)) == nil
}

func options(opts *circl.SignatureOpts) *sign.Options {
	if opts == nil {
		return nil
	}
	return &sign.Options{Context: opts.Context}
}
