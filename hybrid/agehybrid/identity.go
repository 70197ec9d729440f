package agehybrid

import (
	"fmt"
	"io"
	"log/slog"

	"filippo.io/age/plugin"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// Identity is a key that decrypts files. Unlike age's own, it has no String
// method, and printing or logging it does not show it: see MarshalText. The
// zero value is no key, and can be unmarshalled into.
type Identity struct{ key hybrid.PrivateKey }

// GenerateIdentity returns a new identity, from crypto/rand.
func GenerateIdentity() (*Identity, error) {
	k, err := hybrid.GenerateKey(group.K127(), nil)
	if err != nil {
		return nil, err
	}
	return &Identity{*k}, nil
}

// ParseIdentity reads "AGE-PLUGIN-ETAJAC-1...". Blank lines and lines that start
// with # may surround it, so it reads the file that age-plugin-etajac writes.
func ParseIdentity(s string) (*Identity, error) {
	seed, err := decode(s, "AGE-PLUGIN-ETAJAC-1", plugin.ParseIdentity)
	if err != nil {
		return nil, err
	}
	defer clear(seed)
	k, err := hybrid.NewPrivateKey(group.K127(), seed)
	if err != nil {
		return nil, err
	}
	return &Identity{*k}, nil
}

// Recipient returns the recipient whose files i decrypts, or nil for no key.
func (i *Identity) Recipient() *Recipient {
	if i == nil || i.IsZero() {
		return nil
	}
	return &Recipient{*i.key.PublicKey()}
}

// IsZero reports whether i is the zero value. YAML's omitempty would drop every identity without it.
func (i Identity) IsZero() bool { return i.key.IsZero() }

// MarshalText returns "AGE-PLUGIN-ETAJAC-1...", which holds the secret. age's
// Bech32 code writes and reads it, and is not constant-time.
func (i Identity) MarshalText() ([]byte, error) {
	if i.IsZero() {
		return nil, keys.ErrNoKey
	}
	return []byte(plugin.EncodeIdentity(pluginName, i.key.Bytes())), nil
}

// UnmarshalText sets i as [ParseIdentity] does, or leaves it on an error.
func (i *Identity) UnmarshalText(text []byte) error { return set(i, text, ParseIdentity) }

// MarshalJSON always fails, as [hybrid.PrivateKey.MarshalJSON] does.
func (Identity) MarshalJSON() ([]byte, error) { return nil, keys.ErrJSON }

// Format prints the type and the set, whatever the verb, and never the key.
func (i Identity) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, i.LogValue().String()) }

// LogValue gives log/slog what Format prints.
func (i Identity) LogValue() slog.Value {
	return slog.StringValue(keys.Redacted("agehybrid.Identity", i.key.Group()))
}
