package keyfile

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

const keyIDSize = 16

func keyID(purpose Purpose, setID string, public []byte) string {
	digest := sha256.Sum256(fmt.Appendf(nil, "etajac/v1/key-id\n%s\n%s\n%s", purpose, setID, public))
	return hex.EncodeToString(digest[:keyIDSize])
}

// Generate returns a new private key from crypto/rand.
func Generate(purpose Purpose, g *group.Group) (*File, error) {
	f := &File{Kind: PrivateKey, Purpose: purpose, SetID: g.ID()}
	var public []byte
	switch purpose {
	case Kex:
		key, err := kex.GenerateKey(g, nil)
		if err != nil {
			return nil, err
		}
		f.payload, public = key.Bytes(), key.PublicKey().Bytes()
	case Sign:
		key, err := sign.GenerateKey(g, nil)
		if err != nil {
			return nil, err
		}
		f.payload, public = key.Bytes(), key.PublicKey().Bytes()
	default:
		return nil, fmt.Errorf("no key has the purpose %s", quote(string(purpose)))
	}
	f.KeyID = keyID(purpose, f.SetID, public)
	if !g.Params().IsNamed() {
		parameters, err := g.Params().MarshalJSON()
		if err != nil {
			return nil, err
		}
		f.parameters = append(parameters, '\n')
	}
	return f, nil
}

// Public validates a public or unlocked private key of the group g, and returns
// the file of its public key.
func (f *File) Public(g *group.Group) (*File, error) {
	public := *f
	public.Kind = PublicKey
	var err error
	switch {
	case f.Kind != PrivateKey && f.Purpose == Kex:
		_, err = f.KexPublicKey(g)
	case f.Kind != PrivateKey:
		_, err = f.SignPublicKey(g)
	case f.Purpose == Kex:
		var key *kex.PrivateKey
		if key, err = f.KexPrivateKey(g); err == nil {
			public.payload = key.PublicKey().Bytes()
		}
	default:
		var key *sign.PrivateKey
		if key, err = f.SignPrivateKey(g); err == nil {
			public.payload = key.PublicKey().Bytes()
		}
	}
	if err != nil {
		return nil, err
	}
	return &public, nil
}

// KexPrivateKey returns the key in f, which must be of the group g.
func (f *File) KexPrivateKey(g *group.Group) (*kex.PrivateKey, error) {
	return decode(f, PrivateKey, Kex, g, kex.NewPrivateKey, func(k *kex.PrivateKey) []byte { return k.PublicKey().Bytes() })
}

// KexPublicKey returns the key in f, which must be of the group g.
func (f *File) KexPublicKey(g *group.Group) (*kex.PublicKey, error) {
	return decode(f, PublicKey, Kex, g, kex.NewPublicKey, (*kex.PublicKey).Bytes)
}

// SignPrivateKey returns the key in f, which must be of the group g.
func (f *File) SignPrivateKey(g *group.Group) (*sign.PrivateKey, error) {
	return decode(f, PrivateKey, Sign, g, sign.NewPrivateKey, func(k *sign.PrivateKey) []byte { return k.PublicKey().Bytes() })
}

// SignPublicKey returns the key in f, which must be of the group g.
func (f *File) SignPublicKey(g *group.Group) (*sign.PublicKey, error) {
	return decode(f, PublicKey, Sign, g, sign.NewPublicKey, (*sign.PublicKey).Bytes)
}

// decode checks the key against its ID, because a key with a wrong digit is
// often another valid key.
func decode[K any](f *File, kind Kind, purpose Purpose, g *group.Group,
	newKey func(*group.Group, []byte) (*K, error), public func(*K) []byte,
) (*K, error) {
	if err := f.expectUnlocked(kind, purpose); err != nil {
		return nil, err
	}
	if f.SetID != g.ID() {
		return nil, fmt.Errorf("%w: it is a key of the set %s, and one of %s is needed", ErrKind, f.SetID, g.ID())
	}
	key, err := newKey(g, f.payload)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrFormat, err)
	}
	if keyID(purpose, f.SetID, public(key)) != f.KeyID {
		return nil, fmt.Errorf("%w: the key does not match its Key-ID", ErrFormat)
	}
	return key, nil
}

func (f *File) expectUnlocked(kind Kind, purpose Purpose) error {
	if err := f.Expect(kind, purpose); err != nil {
		return err
	}
	if f.Locked() {
		return fmt.Errorf("%w: it is under a passphrase", ErrKind)
	}
	return nil
}
