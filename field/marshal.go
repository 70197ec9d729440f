package field

import (
	"errors"
	"fmt"
	"strings"

	"github.com/etajac/etajac/internal/notation"
)

var errUnset = errors.New("field: an uninitialised Field, Element or Poly cannot be written")

// IsZero reports whether f is the zero value. YAML's omitempty would drop every
// field without it.
func (f Field) IsZero() bool { return f.degree == 0 }

// MarshalText writes "F_7" or "F_5[z]/(z^2 + 2)", which [Parse] reads.
func (f Field) MarshalText() ([]byte, error) {
	switch f.degree {
	case 0:
		return nil, errUnset
	case 1:
		return []byte(f.String()), nil
	}
	modulus := writeSum("z", f.degree, func(i int) string { return f.modulus[i].String() })
	return fmt.Appendf(nil, "F_%v[z]/(%s)", f.p, modulus), nil
}

// UnmarshalText sets a zero Field as [Parse] would. Fields are shared, so it
// refuses to turn one into another.
func (f *Field) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text))
	switch {
	case err != nil:
		return err
	case f.IsZero():
		*f = *parsed
	case !f.Equal(parsed):
		return errors.New("field: cannot overwrite a Field that is in use: unmarshal into a nil or zero one")
	}
	return nil
}

// MarshalText writes a with its field: "z + 1 in F_5[z]/(z^2 + 2)".
func (a Element) MarshalText() ([]byte, error) { return withField(a.Notation, " in ", a.f) }

// UnmarshalText reads what [Element.MarshalText] writes.
func (a *Element) UnmarshalText(text []byte) error {
	return readWithField(a, text, " in ", (*Field).ParseElement)
}

// MarshalText writes a with its field: "x^2 + 3 over F_7". It refuses a degree
// that [Field.ParsePoly] would.
func (a Poly) MarshalText() ([]byte, error) {
	if a.Degree() > notation.MaxDegree {
		return nil, fmt.Errorf("field: a polynomial of degree above %d cannot be written", notation.MaxDegree)
	}
	return withField(a.Notation, " over ", a.f)
}

// UnmarshalText reads what [Poly.MarshalText] writes.
func (a *Poly) UnmarshalText(text []byte) error {
	return readWithField(a, text, " over ", (*Field).ParsePoly)
}

func withField(value func() string, separator string, f *Field) ([]byte, error) {
	if f == nil {
		return nil, errUnset
	}
	name, err := f.MarshalText()
	if err != nil {
		return nil, err
	}
	return append([]byte(value()+separator), name...), nil
}

func readWithField[T any](result *T, text []byte, separator string, parse func(*Field, string) (T, error)) error {
	value, name, ok := strings.Cut(string(text), separator)
	if !ok {
		return fmt.Errorf("%w: the text does not end with its field, as in \"3%sF_7\"", ErrNotation, separator)
	}
	f, err := Parse(name)
	if err != nil {
		return err
	}
	parsed, err := parse(f, value)
	if err == nil {
		*result = parsed
	}
	return err
}
