package keyformat

import (
	"crypto/sha512"
	"fmt"

	"github.com/etajac/etajac/sign"
)

// Digest is the SHA-512 hash of a signed file.
type Digest [sha512.Size]byte

// NewSignature signs in prehash mode. The same inputs give the same file.
func NewSignature(key *sign.PrivateKey, digest Digest, context string) (*File, error) {
	payload, err := key.Sign(nil, digest[:], &sign.Options{Context: context, Prehashed: true})
	if err != nil {
		return nil, err
	}
	setID := key.Group().ID()
	return &File{
		Kind: Signature, Purpose: Sign, SetID: setID,
		KeyID: keyID(Sign, setID, key.PublicKey().Bytes()), payload: payload,
	}, nil
}

// ClaimsKey returns a [sign.ErrSignature] if f cannot be a signature by key,
// whatever the data. Passing proves nothing.
func (f *File) ClaimsKey(key *sign.PublicKey) error {
	if err := f.Expect(Signature, Sign); err != nil {
		return err
	}
	g := key.Group()
	switch id := keyID(Sign, g.ID(), key.Bytes()); {
	case f.SetID != g.ID():
		return fmt.Errorf("%w: it is of the set %s, and the key is of %s", sign.ErrSignature, f.SetID, g.ID())
	case f.KeyID != id:
		return fmt.Errorf("%w: it names another key, %s, and this one is %s", sign.ErrSignature, f.KeyID, id)
	case len(f.payload) != sign.SignatureSize(g):
		return fmt.Errorf("%w: it has %d bytes, not %d", sign.ErrSignature, len(f.payload), sign.SignatureSize(g))
	}
	return nil
}

// Verify returns nil if f is key's signature on the digest in that context.
func (f *File) Verify(key *sign.PublicKey, digest Digest, context string) error {
	if err := f.ClaimsKey(key); err != nil {
		return err
	}
	if sign.VerifyWithOptions(key, digest[:], f.payload, &sign.Options{Context: context, Prehashed: true}) != nil {
		return fmt.Errorf("%w: the data, the context or the signature is not as it was signed", sign.ErrSignature)
	}
	return nil
}
