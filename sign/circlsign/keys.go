package circlsign

import (
	"crypto"
	"fmt"
	"io"
	"log/slog"

	circl "github.com/cloudflare/circl/sign"

	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/sign"
)

// The wrappers hold copies, so unmarshalling into a converted key changes no other.

type publicKey struct {
	scheme scheme
	key    sign.PublicKey
}

type privateKey struct {
	scheme scheme
	key    sign.PrivateKey
}

var (
	_ circl.Seeded         = (*privateKey)(nil)
	_ crypto.MessageSigner = (*privateKey)(nil)
)

// FromPublicKey returns k as a key of New(k.Group()). The error for a nil or
// zero-value key is [sign.ErrNoKey].
func FromPublicKey(k *sign.PublicKey) (circl.PublicKey, error) {
	if k.Group() == nil {
		return nil, sign.ErrNoKey
	}
	return &publicKey{schemeOf(k.Group()), *k}, nil
}

// FromPrivateKey is FromPublicKey for a private key. Printing or logging the
// result does not show the key.
func FromPrivateKey(k *sign.PrivateKey) (circl.PrivateKey, error) {
	if k.Group() == nil {
		return nil, sign.ErrNoKey
	}
	return &privateKey{schemeOf(k.Group()), *k}, nil
}

// ToPublicKey returns pk as a key of package sign. The error for a key that did
// not come from this package is [circl.ErrTypeMismatch].
func ToPublicKey(pk circl.PublicKey) (*sign.PublicKey, error) {
	if k, ok := pk.(*publicKey); ok {
		return new(k.key), nil
	}
	return nil, circl.ErrTypeMismatch
}

// ToPrivateKey is ToPublicKey for a private key.
func ToPrivateKey(sk circl.PrivateKey) (*sign.PrivateKey, error) {
	if k, ok := sk.(*privateKey); ok {
		return new(k.key), nil
	}
	return nil, circl.ErrTypeMismatch
}

func (k *publicKey) Scheme() circl.Scheme           { return k.scheme }
func (k *publicKey) MarshalBinary() ([]byte, error) { return k.key.Bytes(), nil }
func (k *publicKey) MarshalText() ([]byte, error)   { return nil, keys.ErrAdapter }
func (k *publicKey) LogValue() slog.Value           { return slog.StringValue(k.String()) }
func (k *publicKey) String() string                 { return k.key.String() }

func (k *publicKey) Equal(x crypto.PublicKey) bool {
	other, ok := x.(*publicKey)
	return ok && k.key.Equal(&other.key)
}

func (k *privateKey) Scheme() circl.Scheme           { return k.scheme }
func (k *privateKey) MarshalBinary() ([]byte, error) { return k.key.Bytes(), nil }
func (k *privateKey) Seed() []byte                   { return k.key.Bytes() }
func (k *privateKey) MarshalText() ([]byte, error)   { return nil, keys.ErrAdapter }
func (k *privateKey) Format(f fmt.State, verb rune)  { k.key.Format(f, verb) }
func (k *privateKey) LogValue() slog.Value           { return k.key.LogValue() }

// Public returns a circl.PublicKey, which circl's callers assert it to be.
func (k *privateKey) Public() crypto.PublicKey { return &publicKey{k.scheme, *k.key.PublicKey()} }

func (k *privateKey) Equal(x crypto.PrivateKey) bool {
	other, ok := x.(*privateKey)
	return ok && k.key.Equal(&other.key)
}

func (k *privateKey) Sign(rand io.Reader, msg []byte, opts crypto.SignerOpts) ([]byte, error) {
	return k.key.Sign(rand, msg, opts)
}

func (k *privateKey) SignMessage(rand io.Reader, msg []byte, opts crypto.SignerOpts) ([]byte, error) {
	return k.key.SignMessage(rand, msg, opts)
}
