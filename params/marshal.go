package params

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

var errNoSet = errors.New("params: the set is nil or the zero value")

// String returns [Set.Name].
func (s Set) String() string {
	if s.IsZero() {
		return "params.Set(none)"
	}
	return s.id
}

// IsZero reports whether s is the zero value. YAML's omitempty would drop every set without it.
func (s Set) IsZero() bool { return s.record == nil }

// MarshalJSON returns the set's parameter file, with [Set.ID] as the name. The
// zero value is null.
func (s Set) MarshalJSON() ([]byte, error) {
	if s.IsZero() {
		return []byte("null"), nil
	}
	m := s.record.members()
	m.Name = s.id
	return json.Marshal(m)
}

// MarshalText returns one line: a named set's name, or a custom set's parameter file.
func (s Set) MarshalText() ([]byte, error) {
	switch {
	case s.IsZero():
		return nil, errNoSet
	case s.named:
		return []byte(s.id), nil
	}
	return s.file()
}

// MarshalBinary is MarshalText, for encoding/gob.
func (s Set) MarshalBinary() ([]byte, error) { return s.MarshalText() }

// UnmarshalText reads a name as [ByName] does, or a parameter file as [Parse]
// does. Either may be weak: see [Set.RequireBits].
//
// Only the zero value is changed, because a set may be shared, as [Default] is.
// If s is a set already, any other set is an error.
func (s *Set) UnmarshalText(text []byte) error {
	if s == nil {
		return errNoSet
	}
	set, err := parseText(text)
	switch {
	case err != nil:
		return err
	case s.IsZero():
		*s = *set
	case s.id != set.id:
		return fmt.Errorf("params: %s cannot replace %s, which may be in use: unmarshal into a nil pointer or the zero value", set.id, s.id)
	}
	return nil
}

func parseText(text []byte) (*Set, error) {
	if bytes.ContainsRune(text, '{') {
		return Parse(text)
	}
	return ByName(string(bytes.TrimSpace(text)))
}

// UnmarshalBinary is UnmarshalText, for encoding/gob.
func (s *Set) UnmarshalBinary(data []byte) error { return s.UnmarshalText(data) }

// UnmarshalJSON is UnmarshalText for a parameter file, or for a string that
// holds one or a name. null changes nothing.
func (s *Set) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	var text string
	if json.Unmarshal(data, &text) == nil {
		data = []byte(text)
	}
	return s.UnmarshalText(data)
}
