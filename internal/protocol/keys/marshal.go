package keys

import (
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/protocol/labelled"
)

// Form is one of the two marshalled forms.
type Form labelled.Form

const (
	Binary = Form(labelled.Binary)
	Text   = Form(labelled.Text)
)

// A Constructor validates the bare bytes of a key.
type Constructor[K any] func(*group.Group, []byte) (*K, error)

// Marshal writes the bytes of a key of g. A nil g stands for no key.
func (f Form) Marshal(purpose domain.Purpose, g *group.Group, key []byte) ([]byte, error) {
	if g == nil {
		return nil, ErrNoKey
	}
	return labelled.Form(f).Encode(labelled.Value{Purpose: string(purpose), Set: g.ID(), Bytes: key}), nil
}

// Unmarshal replaces *k by the key that data holds, or leaves it on an error.
// have is k's group, if it has one.
func Unmarshal[K any](k *K, have *group.Group, f Form, purpose domain.Purpose, data []byte, newKey Constructor[K]) error {
	if k == nil {
		return ErrNoKey
	}
	key, err := read(have, labelled.Form(f), purpose, data, newKey)
	if err != nil {
		return err
	}
	*k = *key
	return nil
}

// Parse returns the key of g that data holds in either form.
func Parse[K any](g *group.Group, purpose domain.Purpose, data []byte, newKey Constructor[K]) (*K, error) {
	if err := CheckGroup(g); err != nil {
		return nil, err
	}
	return read(g, labelled.FormOf(data), purpose, data, newKey)
}

// read returns a key of g, or of any named set if g is nil.
func read[K any](g *group.Group, f labelled.Form, purpose domain.Purpose, data []byte, newKey Constructor[K]) (*K, error) {
	v, err := f.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrFormat, err)
	}
	defer clear(v.Bytes)
	switch {
	case v.Purpose != string(purpose):
		err = fmt.Errorf("%w: %q, not %q", ErrPurpose, v.Purpose, purpose)
	case g == nil && v.IsCustom():
		err = fmt.Errorf("%w: a key of the custom set %q needs its group: pass that to ParsePublicKey or ParsePrivateKey", ErrNoGroup, v.Set)
	case g == nil:
		g, err = group.ByName(v.Set)
	case v.Set != g.ID():
		err = Mismatch(v.Set, g.ID())
	}
	if err != nil {
		return nil, err
	}
	return newKey(g, v.Bytes)
}

// Redacted returns what is printed in place of a private key of g.
func Redacted(typeName string, g *group.Group) string {
	if g == nil {
		return typeName + "(none)"
	}
	return typeName + "(" + g.Name() + ", redacted)"
}
