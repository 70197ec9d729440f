package hec

import (
	"errors"
	"fmt"
	"strings"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/notation"
)

var (
	errUnset = errors.New("hec: an uninitialised Curve, Model or Divisor cannot be written")
	errInUse = errors.New("hec: cannot overwrite a curve that is in use: unmarshal into a nil or zero one")
)

// IsZero reports whether c is the zero value. YAML's omitempty would drop every
// curve without it.
func (c Curve) IsZero() bool { return c.f.Field() == nil }

// IsZero is [Curve.IsZero] for a Model.
func (m Model) IsZero() bool { return m.curve == nil }

// IsZero is [Curve.IsZero] for a Divisor. The zero value is on no curve, and is not
// the identity: see [Divisor.IsIdentity].
func (d Divisor) IsZero() bool { return d.c == nil }

// MarshalText writes [Curve.String]. It refuses a degree that [ParseCurve] would.
func (c Curve) MarshalText() ([]byte, error) { return marshalEquation(c.f, field.Poly{}) }

// UnmarshalText sets a zero Curve to what [Curve.MarshalText] wrote. Curves are
// shared, so it refuses to turn one into another.
func (c *Curve) UnmarshalText(text []byte) error {
	parsed, err := parseWithField(string(text), ParseCurve)
	switch {
	case err != nil:
		return err
	case c.IsZero():
		*c = *parsed
	case !c.Equal(parsed):
		return errInUse
	}
	return nil
}

// MarshalText writes [Model.String]. It refuses a degree that [ParseModel] would.
func (m Model) MarshalText() ([]byte, error) { return marshalEquation(m.f, m.h) }

// UnmarshalText is [Curve.UnmarshalText] for a Model.
func (m *Model) UnmarshalText(text []byte) error {
	parsed, err := parseWithField(string(text), ParseModel)
	switch {
	case err != nil:
		return err
	case m.IsZero():
		*m = *parsed
	case !m.f.Equal(parsed.f) || !m.h.Equal(parsed.h):
		return errInUse
	}
	return nil
}

// on comes between a divisor and its curve.
const on = " on "

// MarshalText writes d with its curve: "[x, 1] on y^2 = x^5 + 3*x + 1 over F_7".
// Package encoding has a short form without the curve.
func (d Divisor) MarshalText() ([]byte, error) {
	if d.IsZero() {
		return nil, errUnset
	}
	curve, err := d.c.MarshalText()
	if err != nil {
		return nil, err
	}
	return append([]byte(d.Notation()+on), curve...), nil
}

// UnmarshalText reads what [Divisor.MarshalText] writes. The text chooses the
// curve, so compare [Divisor.Curve] with the one that you expect.
func (d *Divisor) UnmarshalText(text []byte) error {
	pair, curve, ok := strings.Cut(string(text), on)
	if !ok {
		return fmt.Errorf("%w: the text does not have its curve, as in \"[x, 1] on y^2 = x^5 + 1 over F_7\"", field.ErrNotation)
	}
	c, err := parseWithField(curve, ParseCurve)
	if err != nil {
		return err
	}
	parsed, err := c.ParseDivisor(pair)
	if err == nil {
		*d = parsed
	}
	return err
}

func marshalEquation(f, h field.Poly) ([]byte, error) {
	if f.Field() == nil {
		return nil, errUnset
	}
	if max(f.Degree(), h.Degree()) > notation.MaxDegree {
		return nil, fmt.Errorf("hec: a curve of degree above %d cannot be written", notation.MaxDegree)
	}
	return []byte(writeEquation(f, h)), nil
}

func parseWithField[T any](text string, parse func(*field.Field, string) (*T, error)) (*T, error) {
	equation, name, ok := strings.Cut(text, over)
	if !ok {
		return nil, fmt.Errorf("%w: the text does not end with its field, as in \"y^2 = x^5 + 1 over F_7\"", field.ErrNotation)
	}
	k, err := field.Parse(name)
	if err != nil {
		return nil, err
	}
	return parse(k, equation)
}
