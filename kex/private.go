package kex

import (
	"crypto"
	"fmt"
	"io"
	"log/slog"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// PrivateKey is a scalar in [1, n-1], with its public key. Printing or logging
// it does not show it. The zero value is no key, and can be unmarshalled into.
type PrivateKey struct {
	_ [0]func() // forbids ==
	// In an unexported field fmt cannot call Format, and may follow one pointer.
	hidden **secret
}

type secret struct {
	scalar group.Scalar
	public keys.Public
}

// GenerateKey returns a new key of g. It reads from rand, or from crypto/rand
// if that is nil. A reader that fails, runs short or gives only zeros is an error.
func GenerateKey(g *group.Group, rand io.Reader) (*PrivateKey, error) {
	if err := keys.CheckGroup(g); err != nil {
		return nil, err
	}
	scalar, err := g.NewScalar().SetRandom(rand)
	if err != nil {
		return nil, err
	}
	return fromScalar(scalar), nil
}

// NewPrivateKey returns the key of g whose Bytes are b.
func NewPrivateKey(g *group.Group, b []byte) (*PrivateKey, error) {
	if err := keys.CheckGroup(g); err != nil {
		return nil, err
	}
	scalar, err := g.NewScalar().SetCanonicalBytes(b)
	if err != nil {
		return nil, fmt.Errorf("kex: invalid private key: %w", err)
	}
	if scalar.IsZero() == 1 {
		return nil, fmt.Errorf("kex: the private key is 0: %w", ErrIdentity)
	}
	return fromScalar(scalar), nil
}

// fromScalar returns the key of a scalar other than 0, in one allocation.
func fromScalar(scalar *group.Scalar) *PrivateKey {
	all := new(struct {
		key     PrivateKey
		pointer *secret
		secret  secret
	})
	all.key.hidden, all.pointer = &all.pointer, &all.secret
	all.secret.public.SetBase(all.secret.scalar.Set(scalar))
	return &all.key
}

// ParsePrivateKey is [ParsePublicKey] for a private key.
func ParsePrivateKey(g *group.Group, data []byte) (*PrivateKey, error) {
	return keys.Parse(g, domain.KexPrivate, data, NewPrivateKey)
}

// Bytes returns a copy of the scalar's encoding, which does not name the set.
func (k *PrivateKey) Bytes() []byte {
	if s := k.state(); s != nil {
		return s.scalar.Bytes()
	}
	return nil
}

// Equal reports whether x is a *PrivateKey with the same group and value.
func (k *PrivateKey) Equal(x crypto.PrivateKey) bool {
	other, _ := x.(*PrivateKey)
	s, t := k.state(), other.state()
	return s != nil && k.Group().Equal(other.Group()) && s.scalar.Equal(&t.scalar) == 1
}

func (k *PrivateKey) state() *secret {
	if k == nil || k.hidden == nil {
		return nil
	}
	return *k.hidden
}

// PublicKey returns k's public key, or nil for no key.
func (k *PrivateKey) PublicKey() *PublicKey {
	if s := k.state(); s != nil {
		return &PublicKey{public: &s.public}
	}
	return nil
}

// Public returns PublicKey, as the standard library's private keys do.
func (k *PrivateKey) Public() crypto.PublicKey {
	if k.state() == nil {
		return nil
	}
	return k.PublicKey()
}

// Group returns k's group, or nil for no key.
func (k *PrivateKey) Group() *group.Group { return k.PublicKey().Group() }

// IsZero reports whether k is the zero value. YAML's omitempty would drop every key without it.
func (k PrivateKey) IsZero() bool { return k.hidden == nil }

// MarshalBinary returns the secret Bytes behind a label that names the purpose
// and the set.
func (k PrivateKey) MarshalBinary() ([]byte, error) {
	return keys.Binary.Marshal(domain.KexPrivate, k.Group(), k.Bytes())
}

// MarshalText returns one line, "etajac-v1:kex-private:SET:HEX", that holds
// the secret. YAML, TOML and XML encoders call it, and so does encoding/json for
// a map's keys: do not log what they write.
func (k PrivateKey) MarshalText() ([]byte, error) {
	return keys.Text.Marshal(domain.KexPrivate, k.Group(), k.Bytes())
}

// UnmarshalBinary sets k to the key from MarshalBinary, or leaves it on an
// error. It takes the sets that [PublicKey.UnmarshalBinary] does.
func (k *PrivateKey) UnmarshalBinary(data []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Binary, domain.KexPrivate, data, NewPrivateKey)
}

// UnmarshalText is UnmarshalBinary for the result of MarshalText. A line break may follow it.
func (k *PrivateKey) UnmarshalText(text []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Text, domain.KexPrivate, text, NewPrivateKey)
}

// MarshalJSON always fails, or a JSON logger would show a key inside a struct.
// To store a key in JSON, store its MarshalText; json.Unmarshal reads that back.
func (PrivateKey) MarshalJSON() ([]byte, error) { return nil, keys.ErrJSON }

// Format prints the type and the set, whatever the verb, and never the key.
func (k PrivateKey) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, k.LogValue().String()) }

// LogValue gives log/slog what Format prints.
func (k PrivateKey) LogValue() slog.Value {
	return slog.StringValue(keys.Redacted("kex.PrivateKey", k.Group()))
}
