package keys

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
)

// Form is one of the two marshalled forms.
type Form int

const (
	Binary Form = iota // the tag, then the key's bytes
	Text               // the label, a colon, then the key's bytes in hexadecimal
)

// maxLabel bounds the label in either form, and so what an error quotes.
const maxLabel = 255

// Marshal writes the bytes of a key of g. A nil g stands for no key.
func (f Form) Marshal(purpose domain.Purpose, g *group.Group, key []byte) ([]byte, error) {
	if g == nil {
		return nil, ErrNoKey
	}
	if f == Binary {
		return append(purpose.AppendTag(nil, g), key...), nil
	}
	return appendHex(append(purpose.AppendLabel(nil, g), ':'), key), nil
}

// Unmarshal replaces *k by the key that data holds, or leaves it on an error.
// have is k's group, if it has one, and newKey validates the key's bytes.
func Unmarshal[K any](k *K, have *group.Group, f Form, purpose domain.Purpose, data []byte, newKey func(*group.Group, []byte) (*K, error)) error {
	if k == nil {
		return ErrNoKey
	}
	label, body, ok := f.split(data)
	if !ok {
		return fmt.Errorf("%w: it has no label", ErrFormat)
	}
	g, err := groupOf(string(label), purpose, have)
	if err != nil {
		return err
	}
	if f == Text {
		if body, ok = decodeHex(body); !ok {
			return fmt.Errorf("%w: the key is not in lower-case hexadecimal", ErrFormat)
		}
		defer clear(body)
	}
	key, err := newKey(g, body)
	if err != nil {
		return err
	}
	*k = *key
	return nil
}

func (f Form) split(data []byte) (label, body []byte, ok bool) {
	if f == Binary {
		if len(data) == 0 || int(data[0]) >= len(data) {
			return nil, nil, false
		}
		return data[1:][:data[0]], data[1:][data[0]:], true
	}
	end := 0
	for range 3 {
		i := bytes.IndexByte(data[end:], ':')
		if i < 0 || end+i > maxLabel {
			return nil, nil, false
		}
		end += i + 1
	}
	return data[:end-1], data[end:], true
}

// groupOf returns the group that label names, which must be have unless that is nil.
func groupOf(label string, want domain.Purpose, have *group.Group) (*group.Group, error) {
	parts := strings.Split(label, ":")
	if len(parts) != 3 || parts[0] != domain.Version {
		return nil, fmt.Errorf("%w: its label is not %s:PURPOSE:SET", ErrFormat, domain.Version)
	}
	switch purpose, id := domain.Purpose(parts[1]), parts[2]; {
	case purpose != want:
		return nil, fmt.Errorf("%w: %q, not %q", ErrPurpose, purpose, want)
	case have == nil && strings.HasPrefix(id, "custom-"):
		return nil, fmt.Errorf("%w: a key of the set %q needs a receiver that is a key of that set", ErrNoGroup, id)
	case have == nil:
		return group.ByName(id)
	case id != have.ID():
		return nil, Mismatch(id, have.ID())
	}
	return have, nil
}

// Redacted returns what is printed in place of a private key of g.
func Redacted(typeName string, g *group.Group) string {
	if g == nil {
		return typeName + "(none)"
	}
	return typeName + "(" + g.Name() + ", redacted)"
}
