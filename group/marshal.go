package group

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/etajac/etajac/internal/protocol/labelled"
	"github.com/etajac/etajac/params"
)

// The writers have value receivers: an encoder that found no method on a field
// held by value would write an empty object, and lose the field in silence.

const (
	elementPurpose = "element"
	unsetJSON      = "{}" // an Element or Scalar that is the zero value
)

var (
	errStoreScalar = errors.New("group: a Scalar may be secret, and is not written by an encoder; store its Bytes")
	errStoreTable  = errors.New("group: a Table is not written by an encoder; store its element")
)

// IsZero reports whether v is the zero value, which belongs to no group and is
// not the identity. YAML's omitempty would drop every element without it.
func (v Element) IsZero() bool { return v.g == nil }

// MarshalBinary returns Bytes behind a label that names the set.
func (v Element) MarshalBinary() ([]byte, error) { return v.marshal(labelled.Binary) }

// MarshalText returns one line, "etajac-v1:element:SET:HEX".
func (v Element) MarshalText() ([]byte, error) { return v.marshal(labelled.Text) }

// MarshalJSON returns MarshalText as a string, or {} for the zero value.
func (v Element) MarshalJSON() ([]byte, error) {
	if v.g == nil {
		return []byte(unsetJSON), nil
	}
	return json.Marshal(v.String())
}

func (v *Element) marshal(f labelled.Form) ([]byte, error) {
	if v.g == nil {
		return nil, ErrNoGroup
	}
	return f.Encode(labelled.Value{Purpose: elementPurpose, Set: v.g.id, Bytes: v.Bytes()}), nil
}

// UnmarshalBinary sets v to the element from MarshalBinary, or leaves it on an
// error. It takes public data.
//
// If v belongs to a group, data must be of that group. The zero value takes any
// named set, the weaker ones too, so check Group afterwards. It takes no custom
// set: for that, unmarshal into the group's NewIdentity.
func (v *Element) UnmarshalBinary(data []byte) error { return v.unmarshal(labelled.Binary, data) }

// UnmarshalText is UnmarshalBinary for the result of MarshalText. A line break may follow it.
func (v *Element) UnmarshalText(text []byte) error { return v.unmarshal(labelled.Text, text) }

// UnmarshalJSON is UnmarshalText for a string. {} and null change nothing.
func (v *Element) UnmarshalJSON(data []byte) error {
	var members map[string]json.RawMessage
	if json.Unmarshal(data, &members) == nil && len(members) == 0 {
		return nil
	}
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return fmt.Errorf("%w: not a marshalled element: %w", ErrNonCanonical, err)
	}
	return v.UnmarshalText([]byte(text))
}

func (v *Element) unmarshal(f labelled.Form, data []byte) error {
	if v == nil {
		return ErrNoGroup
	}
	stored, err := f.Decode(data)
	g := v.g
	switch {
	case err != nil:
		err = fmt.Errorf("%w: not a marshalled element: %w", ErrNonCanonical, err)
	case stored.Purpose != elementPurpose:
		err = fmt.Errorf("%w: not a marshalled element: its label says %q", ErrNonCanonical, stored.Purpose)
	case g == nil && stored.IsCustom():
		err = fmt.Errorf("%w: an element of the custom set %q needs its group: unmarshal into its NewIdentity", ErrNoGroup, stored.Set)
	case g == nil:
		g, err = ByName(stored.Set)
	case stored.Set != g.id:
		err = fmt.Errorf("group: an element of the set %q, not %q", stored.Set, g.id)
	}
	if err != nil {
		return err
	}
	if size := g.ElementSize(); len(stored.Bytes) != size {
		return fmt.Errorf("%w: an element of %d bytes, not %d", ErrLength, len(stored.Bytes), size)
	}
	decoded, err := g.NewIdentity().SetBytes(stored.Bytes)
	if err != nil {
		return err
	}
	v.Set(decoded)
	return nil
}

// MarshalText always fails, so that an encoder neither shows s nor drops it.
// Store Bytes, which SetCanonicalBytes reads back.
func (Scalar) MarshalText() ([]byte, error) { return nil, errStoreScalar }

// MarshalJSON fails as MarshalText does, except that the zero value is {}.
func (s Scalar) MarshalJSON() ([]byte, error) {
	if s.g == nil {
		return []byte(unsetJSON), nil
	}
	return nil, errStoreScalar
}

// MarshalText always fails, so that an encoder does not drop the table in
// silence. Store its element.
func (Table) MarshalText() ([]byte, error) { return nil, errStoreTable }

// MarshalText returns the [params.Set.MarshalText] of g's set.
func (g Group) MarshalText() ([]byte, error) {
	if g.set == nil {
		return nil, ErrNoGroup
	}
	return g.Params().MarshalText()
}

// UnmarshalText reads a group as [params.Set.UnmarshalText] reads a set: only
// the zero value is changed, and for a group any other set is an error.
func (g *Group) UnmarshalText(text []byte) error {
	switch {
	case g == nil:
		return ErrNoGroup
	case g.set != nil:
		return g.Params().UnmarshalText(text)
	}
	set := new(params.Set)
	if err := set.UnmarshalText(text); err != nil {
		return err
	}
	made, err := FromParams(set)
	if err != nil {
		return err
	}
	*g = *made
	return nil
}

// IsZero reports whether g is the zero value. YAML's omitempty would drop every
// group without it.
func (g Group) IsZero() bool { return g.id == "" }
