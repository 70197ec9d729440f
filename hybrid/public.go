package hybrid

import (
	"bytes"
	"crypto"
	"crypto/mlkem"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/kex"
)

// PublicKey is an ML-KEM-768 encapsulation key and a key for key agreement.
// The zero value is no key, and can be unmarshalled into.
type PublicKey struct {
	_      [0]func() // forbids ==
	public *public
}

type public struct {
	lattice *mlkem.EncapsulationKey768
	curve   *kex.PublicKey
}

// NewPublicKey returns the key of g whose Bytes are b. It validates both halves.
func NewPublicKey(g *group.Group, b []byte) (*PublicKey, error) {
	if err := keys.CheckGroup(g); err != nil {
		return nil, err
	}
	if size := mlkem.EncapsulationKeySize768 + g.ElementSize(); len(b) != size {
		return nil, fmt.Errorf("hybrid: invalid public key: %w: %d bytes, not %d", group.ErrLength, len(b), size)
	}
	lattice, err := mlkem.NewEncapsulationKey768(b[:mlkem.EncapsulationKeySize768])
	if err != nil {
		return nil, fmt.Errorf("hybrid: invalid public key: %w: %w", group.ErrNonCanonical, err)
	}
	curve, err := kex.NewPublicKey(g, b[mlkem.EncapsulationKeySize768:])
	if err != nil {
		return nil, err
	}
	return &PublicKey{public: &public{lattice, curve}}, nil
}

// ParsePublicKey returns the key of g that MarshalText or MarshalBinary wrote as
// data. It takes a custom set as well as a named one, and no set but g's.
func ParsePublicKey(g *group.Group, data []byte) (*PublicKey, error) {
	return keys.Parse(g, domain.HybridPublic, data, NewPublicKey)
}

func (k *PublicKey) state() *public {
	if k == nil {
		return nil
	}
	return k.public
}

// Group returns k's group, or nil for no key.
func (k *PublicKey) Group() *group.Group {
	if p := k.state(); p != nil {
		return p.curve.Group()
	}
	return nil
}

// Bytes returns the ML-KEM key and then the element, and does not name the set.
func (k *PublicKey) Bytes() []byte {
	if p := k.state(); p != nil {
		return append(p.lattice.Bytes(), p.curve.Bytes()...)
	}
	return nil
}

// Equal reports whether x is a *PublicKey with the same group and value.
func (k *PublicKey) Equal(x crypto.PublicKey) bool {
	other, _ := x.(*PublicKey)
	return k.state() != nil && k.Group().Equal(other.Group()) && bytes.Equal(k.Bytes(), other.Bytes())
}

// IsZero reports whether k is the zero value. YAML's omitempty would drop every key without it.
func (k PublicKey) IsZero() bool { return k.public == nil }

// String returns the text form.
func (k PublicKey) String() string {
	text, err := k.MarshalText()
	if err != nil {
		return "hybrid.PublicKey(none)"
	}
	return string(text)
}

// MarshalBinary returns Bytes behind a label that names the purpose and the set.
func (k PublicKey) MarshalBinary() ([]byte, error) {
	return keys.Binary.Marshal(domain.HybridPublic, k.Group(), k.Bytes())
}

// MarshalText returns one line, "etajac-v1:hybrid-public:SET:HEX".
func (k PublicKey) MarshalText() ([]byte, error) {
	return keys.Text.Marshal(domain.HybridPublic, k.Group(), k.Bytes())
}

// UnmarshalBinary sets k to the key from MarshalBinary, or leaves it on an error.
//
// If k is a key already, data must be of the same set. The zero value takes any
// named set, the weaker ones too, so check Group afterwards. It takes no custom
// set: for that, see [ParsePublicKey].
func (k *PublicKey) UnmarshalBinary(data []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Binary, domain.HybridPublic, data, NewPublicKey)
}

// UnmarshalText is UnmarshalBinary for the result of MarshalText. A line break may follow it.
func (k *PublicKey) UnmarshalText(text []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Text, domain.HybridPublic, text, NewPublicKey)
}
