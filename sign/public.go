package sign

import (
	"crypto"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// PublicKey is a key that verifies signatures: an element of a group, never the identity.
// The zero value is no key, and can be unmarshalled into.
type PublicKey struct {
	_      [0]func() // forbids ==
	public *keys.Public
}

// NewPublicKey returns the key of g whose Bytes are b. No other encoding of
// the element is accepted.
func NewPublicKey(g *group.Group, b []byte) (*PublicKey, error) {
	k, p := allocatePublic()
	if err := p.SetBytes(g, b); err != nil {
		return nil, err
	}
	return k, nil
}

// ParsePublicKey returns the key of g that MarshalText or MarshalBinary wrote as
// data. It takes a custom set as well as a named one, and no set but g's.
func ParsePublicKey(g *group.Group, data []byte) (*PublicKey, error) {
	return keys.Parse(g, domain.SignPublic, data, NewPublicKey)
}

// NewPublicKeys is NewPublicKey on each encoding, and can be quicker where g's
// BatchSize is above 1. The errors are nil if all are valid. Otherwise there is
// an entry for each, and only the invalid keys are nil.
func NewPublicKeys(g *group.Group, encodings [][]byte) ([]*PublicKey, []error) {
	return keys.DecodeBatch(g, encodings, allocatePublic)
}

func allocatePublic() (*PublicKey, *keys.Public) {
	both := new(struct {
		key    PublicKey
		public keys.Public
	})
	both.key.public = &both.public
	return &both.key, &both.public
}

func (k *PublicKey) state() *keys.Public {
	if k == nil {
		return nil
	}
	return k.public
}

// Group returns k's group, or nil for no key.
func (k *PublicKey) Group() *group.Group { return k.state().Group() }

// Bytes returns a copy of the element's encoding, which does not name the set.
func (k *PublicKey) Bytes() []byte { return k.state().Bytes() }

// Equal reports whether x is a *PublicKey with the same group and value.
func (k *PublicKey) Equal(x crypto.PublicKey) bool {
	other, _ := x.(*PublicKey)
	return k.state().Equal(other.state())
}

// Precompute returns an equal key that holds a [group.Table], which makes
// Verify quicker. It pays after a few uses, at a cost in memory.
func (k *PublicKey) Precompute() *PublicKey { return &PublicKey{public: k.state().WithTable()} }

// IsZero reports whether k is the zero value. YAML's omitempty would drop every key without it.
func (k PublicKey) IsZero() bool { return k.public == nil }

// String returns the text form.
func (k PublicKey) String() string {
	text, err := k.MarshalText()
	if err != nil {
		return "sign.PublicKey(none)"
	}
	return string(text)
}

// MarshalBinary returns Bytes behind a label that names the purpose and the set.
func (k PublicKey) MarshalBinary() ([]byte, error) {
	return keys.Binary.Marshal(domain.SignPublic, k.Group(), k.Bytes())
}

// MarshalText returns one line, "etajac-v1:sign-public:SET:HEX".
func (k PublicKey) MarshalText() ([]byte, error) {
	return keys.Text.Marshal(domain.SignPublic, k.Group(), k.Bytes())
}

// UnmarshalBinary sets k to the key from MarshalBinary, or leaves it on an error.
//
// If k is a key already, data must be of the same set. The zero value takes any
// named set, the weaker ones too, so check Group afterwards. It takes no custom
// set: for that, see [ParsePublicKey].
func (k *PublicKey) UnmarshalBinary(data []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Binary, domain.SignPublic, data, NewPublicKey)
}

// UnmarshalText is UnmarshalBinary for the result of MarshalText. A line break may follow it.
func (k *PublicKey) UnmarshalText(text []byte) error {
	return keys.Unmarshal(k, k.Group(), keys.Text, domain.SignPublic, text, NewPublicKey)
}
