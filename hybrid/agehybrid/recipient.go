package agehybrid

import (
	"filippo.io/age/plugin"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// Recipient is a key that files are encrypted to. The zero value is no key, and
// can be unmarshalled into.
type Recipient struct{ key hybrid.PublicKey }

// ParseRecipient reads "age1etajac1...". Blank lines and lines that start with #
// may surround it.
func ParseRecipient(s string) (*Recipient, error) {
	data, err := decode(s, "age1etajac1", plugin.ParseRecipient)
	if err != nil {
		return nil, err
	}
	k, err := hybrid.NewPublicKey(group.K127(), data)
	if err != nil {
		return nil, err
	}
	return &Recipient{*k}, nil
}

// IsZero reports whether r is the zero value. YAML's omitempty would drop every recipient without it.
func (r Recipient) IsZero() bool { return r.key.IsZero() }

// String returns "age1etajac1...".
func (r Recipient) String() string {
	if r.IsZero() {
		return "agehybrid.Recipient(none)"
	}
	return plugin.EncodeRecipient(pluginName, r.key.Bytes())
}

// MarshalText returns String.
func (r Recipient) MarshalText() ([]byte, error) {
	if r.IsZero() {
		return nil, keys.ErrNoKey
	}
	return []byte(r.String()), nil
}

// UnmarshalText sets r as [ParseRecipient] does, or leaves it on an error.
func (r *Recipient) UnmarshalText(text []byte) error { return set(r, text, ParseRecipient) }

// MarshalBinary is MarshalText, for encoding/gob.
func (r Recipient) MarshalBinary() ([]byte, error) { return r.MarshalText() }

// UnmarshalBinary is UnmarshalText, for encoding/gob.
func (r *Recipient) UnmarshalBinary(data []byte) error { return r.UnmarshalText(data) }
