package hybrid

import (
	"bytes"
	"crypto"
	"crypto/mlkem"
	"crypto/sha3"
	"crypto/subtle"
	"fmt"
	"io"
	"log/slog"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/dhkem"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/kex"
)

// PrivateKey is a seed, with the two keys derived from it. Printing or logging
// it does not show it. The zero value is no key, and can be unmarshalled into.
type PrivateKey struct {
	_ [0]func() // forbids ==
	// In an unexported field fmt cannot call Format, and may follow one pointer.
	hidden **secret
}

type secret struct {
	seed    [SeedSize]byte
	lattice *mlkem.DecapsulationKey768
	curve   *kex.PrivateKey
	public  public
}

// GenerateKey returns a new key of g. It reads the seed from rand, or from
// crypto/rand if that is nil. A reader that fails, runs short or gives only
// zeros is an error.
func GenerateKey(g *group.Group, rand io.Reader) (*PrivateKey, error) {
	var seed [SeedSize]byte
	defer clear(seed[:])
	if err := keys.ReadSeed(rand, &seed); err != nil {
		return nil, err
	}
	return NewPrivateKey(g, seed[:])
}

// NewPrivateKey returns the key of g with the given seed of SeedSize bytes.
// One seed gives unrelated keys in different groups.
func NewPrivateKey(g *group.Group, seed []byte) (*PrivateKey, error) {
	if err := keys.CheckGroup(g); err != nil {
		return nil, err
	}
	if len(seed) != SeedSize {
		return nil, fmt.Errorf("hybrid: invalid private key: %w: a seed of %d bytes, not %d", group.ErrLength, len(seed), SeedSize)
	}
	input := append(domain.HybridKey.AppendTag(nil, g), seed...)
	defer clear(input)
	expanded := sha3.SumSHAKE256(input, mlkem.SeedSize+dhkem.SeedSize)
	defer clear(expanded)
	lattice, err := mlkem.NewDecapsulationKey768(expanded[:mlkem.SeedSize])
	if err != nil {
		return nil, fmt.Errorf("hybrid: %w", err)
	}
	curve, err := kex.DeriveKey(g, expanded[mlkem.SeedSize:])
	if err != nil {
		return nil, err
	}
	s := &secret{[SeedSize]byte(seed), lattice, curve, public{lattice.EncapsulationKey(), curve.PublicKey()}}
	return &PrivateKey{hidden: &s}, nil
}

// ParsePrivateKey is [ParsePublicKey] for a private key.
func ParsePrivateKey(g *group.Group, data []byte) (*PrivateKey, error) {
	return keys.Parse(g, domain.HybridPrivate, data, NewPrivateKey)
}

// Bytes returns a copy of the seed, which does not name the set.
func (k *PrivateKey) Bytes() []byte {
	if s := k.state(); s != nil {
		return bytes.Clone(s.seed[:])
	}
	return nil
}

// Equal reports whether x is a *PrivateKey with the same group and seed.
func (k *PrivateKey) Equal(x crypto.PrivateKey) bool {
	other, _ := x.(*PrivateKey)
	s, t := k.state(), other.state()
	return s != nil && k.Group().Equal(other.Group()) && subtle.ConstantTimeCompare(s.seed[:], t.seed[:]) == 1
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
	return keys.Binary.Marshal(domain.HybridPrivate, k.Group(), k.Bytes())
}

// MarshalText returns one line, "etajac-v1:hybrid-private:SET:HEX", that holds
// the secret. YAML, TOML and XML encoders call it, and so does encoding/json for
// a map's keys: do not log what they write.
func (k PrivateKey) MarshalText() ([]byte, error) {
	return keys.Text.Marshal(domain.HybridPrivate, k.Group(), k.Bytes())
}

// UnmarshalBinary sets k to the key from MarshalBinary, or leaves it on an
// error. It takes the sets that [PublicKey.UnmarshalBinary] does.
func (k *PrivateKey) UnmarshalBinary(data []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Binary, domain.HybridPrivate, data, NewPrivateKey)
}

// UnmarshalText is UnmarshalBinary for the result of MarshalText. A line break may follow it.
func (k *PrivateKey) UnmarshalText(text []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Text, domain.HybridPrivate, text, NewPrivateKey)
}

// MarshalJSON always fails, or a JSON logger would show a key inside a struct.
// To store a key in JSON, store its MarshalText; json.Unmarshal reads that back.
func (PrivateKey) MarshalJSON() ([]byte, error) { return nil, keys.ErrJSON }

// Format prints the type and the set, whatever the verb, and never the key.
func (k PrivateKey) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, k.LogValue().String()) }

// LogValue gives log/slog what Format prints.
func (k PrivateKey) LogValue() slog.Value {
	return slog.StringValue(keys.Redacted("hybrid.PrivateKey", k.Group()))
}
