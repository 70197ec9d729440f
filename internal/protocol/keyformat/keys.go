package keyformat

import (
	"cmp"
	"crypto"
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

const keyIDSize = 16

func keyID(purpose Purpose, setID string, public []byte) string {
	digest := sha256.Sum256(fmt.Appendf(nil, "etajac/v1/key-id\n%s\n%s\n%s", purpose, setID, public))
	return hex.EncodeToString(digest[:keyIDSize])
}

// FromPublicKey returns the file of a *kex.PublicKey or *sign.PublicKey.
func FromPublicKey(key crypto.PublicKey) (*File, error) {
	switch key := key.(type) {
	case *kex.PublicKey:
		return newKey(PublicKey, Kex, key, key)
	case *sign.PublicKey:
		return newKey(PublicKey, Sign, key, key)
	}
	return nil, fmt.Errorf("%w: a %T is neither a *kex.PublicKey nor a *sign.PublicKey", keys.ErrPurpose, key)
}

// FromPrivateKey returns the file of a *kex.PrivateKey or *sign.PrivateKey.
func FromPrivateKey(key crypto.PrivateKey) (*File, error) {
	switch key := key.(type) {
	case *kex.PrivateKey:
		return newKey(PrivateKey, Kex, key, key.PublicKey())
	case *sign.PrivateKey:
		return newKey(PrivateKey, Sign, key, key.PublicKey())
	}
	return nil, fmt.Errorf("%w: a %T is neither a *kex.PrivateKey nor a *sign.PrivateKey", keys.ErrPurpose, key)
}

// Key is what the four types of key share.
type Key interface {
	Group() *group.Group
	Bytes() []byte
}

func newKey(kind Kind, purpose Purpose, key, public Key) (*File, error) {
	g := key.Group()
	if g == nil {
		return nil, keys.ErrNoKey
	}
	f := &File{Kind: kind, Purpose: purpose, SetID: g.ID(), KeyID: keyID(purpose, g.ID(), public.Bytes()), payload: key.Bytes()}
	if !g.Params().IsNamed() {
		parameters, err := g.Params().MarshalJSON()
		if err != nil {
			return nil, err
		}
		f.parameters = append(parameters, '\n')
	}
	return f, nil
}

// PublicKey returns the public key in f, which must be of the group g.
func (f *File) PublicKey(g *group.Group) (Key, error) {
	if f.Purpose == Kex {
		return decode(f, PublicKey, g, kex.NewPublicKey, (*kex.PublicKey).Bytes)
	}
	return decode(f, PublicKey, g, sign.NewPublicKey, (*sign.PublicKey).Bytes)
}

// PrivateKey returns the unlocked private key in f, which must be of the group g.
func (f *File) PrivateKey(g *group.Group) (Key, error) {
	if f.Purpose == Kex {
		return decode(f, PrivateKey, g, kex.NewPrivateKey, func(k *kex.PrivateKey) []byte { return k.PublicKey().Bytes() })
	}
	return decode(f, PrivateKey, g, sign.NewPrivateKey, func(k *sign.PrivateKey) []byte { return k.PublicKey().Bytes() })
}

// decode checks the key against its ID, because a key with a wrong digit is
// often another valid key.
func decode[K Key](f *File, kind Kind, g *group.Group,
	newKey func(*group.Group, []byte) (K, error), public func(K) []byte,
) (Key, error) {
	if err := cmp.Or(f.expectUnlocked(kind), f.ExpectGroup(g)); err != nil {
		return nil, err
	}
	key, err := newKey(g, f.payload)
	if err != nil {
		return nil, fmt.Errorf("%w: %w; %s", ErrFormat, err, probablyMistyped)
	}
	if f.KeyID != "" && keyID(f.Purpose, f.SetID, public(key)) != f.KeyID {
		return nil, fmt.Errorf("%w: the key does not match its Key-ID; %s", ErrFormat, probablyMistyped)
	}
	return key, nil
}

// ExpectGroup returns an [ErrKind] unless f is a key of g.
func (f *File) ExpectGroup(g *group.Group) error {
	if f.SetID != g.ID() {
		return fmt.Errorf("%w: it is a key of the set %s, and one of %s is needed", ErrKind, f.SetID, g.ID())
	}
	return nil
}

func (f *File) expectUnlocked(kind Kind) error {
	if err := f.Expect(kind, ""); err != nil {
		return err
	}
	if f.Locked() {
		return fmt.Errorf("%w: it is under a passphrase", ErrKind)
	}
	return nil
}
