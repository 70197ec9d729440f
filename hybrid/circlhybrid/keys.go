package circlhybrid

import (
	"fmt"
	"log/slog"

	"github.com/cloudflare/circl/kem"

	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/kex"
)

// The wrappers hold copies, so unmarshalling into a converted key changes no other.

type publicKey struct {
	scheme scheme
	key    hybrid.PublicKey
}

type privateKey struct {
	scheme scheme
	key    hybrid.PrivateKey
}

// FromPublicKey returns k as a key of New(k.Group()). The error for a nil or
// zero-value key is [kex.ErrNoKey].
func FromPublicKey(k *hybrid.PublicKey) (kem.PublicKey, error) {
	if k.Group() == nil {
		return nil, kex.ErrNoKey
	}
	return &publicKey{schemeOf(k.Group()), *k}, nil
}

// FromPrivateKey is FromPublicKey for a private key. Printing or logging the
// result does not show the key.
func FromPrivateKey(k *hybrid.PrivateKey) (kem.PrivateKey, error) {
	if k.Group() == nil {
		return nil, kex.ErrNoKey
	}
	return &privateKey{schemeOf(k.Group()), *k}, nil
}

// ToPublicKey returns pk as a key of package hybrid. The error for a key that did
// not come from this package is [kem.ErrTypeMismatch].
func ToPublicKey(pk kem.PublicKey) (*hybrid.PublicKey, error) {
	if k, ok := pk.(*publicKey); ok {
		return new(k.key), nil
	}
	return nil, kem.ErrTypeMismatch
}

// ToPrivateKey is ToPublicKey for a private key.
func ToPrivateKey(sk kem.PrivateKey) (*hybrid.PrivateKey, error) {
	if k, ok := sk.(*privateKey); ok {
		return new(k.key), nil
	}
	return nil, kem.ErrTypeMismatch
}

func (k *publicKey) Scheme() kem.Scheme             { return k.scheme }
func (k *publicKey) MarshalBinary() ([]byte, error) { return k.key.Bytes(), nil }
func (k *publicKey) MarshalText() ([]byte, error)   { return nil, keys.ErrAdapter }
func (k *publicKey) LogValue() slog.Value           { return slog.StringValue(k.String()) }
func (k *publicKey) String() string                 { return k.key.String() }

func (k *privateKey) Scheme() kem.Scheme             { return k.scheme }
func (k *privateKey) MarshalBinary() ([]byte, error) { return k.key.Bytes(), nil }
func (k *privateKey) Public() kem.PublicKey          { return &publicKey{k.scheme, *k.key.PublicKey()} }
func (k *privateKey) MarshalText() ([]byte, error)   { return nil, keys.ErrAdapter }
func (k *privateKey) Format(f fmt.State, verb rune)  { k.key.Format(f, verb) }
func (k *privateKey) LogValue() slog.Value           { return k.key.LogValue() }

func (k *publicKey) Equal(x kem.PublicKey) bool {
	other, ok := x.(*publicKey)
	return ok && k.key.Equal(&other.key)
}

func (k *privateKey) Equal(x kem.PrivateKey) bool {
	other, ok := x.(*privateKey)
	return ok && k.key.Equal(&other.key)
}
