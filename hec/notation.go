package hec

import (
	"errors"
	"fmt"
	"strings"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/notation"
)

// ParseCurve reads "y^2 = f(x)", "v^2 = f(u)" or just f, as [field.Field.ParsePoly]
// reads f. It inverts [Curve.Notation] and [Curve.String]. An even degree, or a
// term in y, needs [ParseModel].
func ParseCurve(k *field.Field, text string) (*Curve, error) {
	f, h, err := parseEquation(k, text)
	if err != nil {
		return nil, err
	}
	if !h.IsZero() {
		return nil, fmt.Errorf("%w: the equation has a term in y: use ParseModel", field.ErrNotation)
	}
	return NewCurve(f)
}

// ParseModel reads what [ParseCurve] does, in any degree, and also an equation
// such as "y^2 + (x + 1) y = x^6 + 3", or PARI/GP's "[f, h]". It inverts
// [Model.Notation] and [Model.String].
func ParseModel(k *field.Field, text string) (*Model, error) {
	f, h, err := parseEquation(k, text)
	if err != nil {
		return nil, err
	}
	return NewModel(f, h)
}

// over comes between an equation and its field.
const over = " over "

func parseEquation(k *field.Field, text string) (f, h field.Poly, err error) {
	if k == nil {
		return f, h, errors.New("hec: no field")
	}
	text, name, named := strings.Cut(text, over)
	if named {
		if other, err := field.Parse(name); err != nil {
			return f, h, err
		} else if !k.Equal(other) {
			return f, h, fmt.Errorf("%w: the text names another field", ErrField)
		}
	}
	left, right, isEquation := strings.Cut(text, "=")
	if !isEquation {
		first, second, err := splitPair(text)
		if err == nil {
			f, err = k.ParsePoly(first)
		}
		if err == nil {
			h, err = k.ParsePoly(second)
		}
		return f, h, err
	}
	var sides [2][3]field.Poly
	for i, side := range []string{left, strings.TrimPrefix(right, "=")} { // Sage has ==
		if sides[i], err = parseInY(k, side); err != nil {
			return f, h, err
		}
	}
	ofY := func(j int) field.Poly { return sides[0][j].Sub(sides[1][j]) }
	if ofY(2).Degree() != 0 {
		return f, h, fmt.Errorf("%w: the equation is not of the form y^2 + h(x) y = f(x)", field.ErrNotation)
	}
	scale := ofY(2).Leading().Inverse()
	return ofY(0).Neg().Scale(scale), ofY(1).Scale(scale), nil
}

// splitPair returns the items of a list of two, where a missing second is "0".
func splitPair(text string) (first, second string, err error) {
	items := append(notation.List(text), "0")
	if len(items) > 3 {
		return "", "", fmt.Errorf("%w: the list has more than two items", field.ErrNotation)
	}
	return items[0], items[1], nil
}

// parseInY returns the coefficients of 1, y and y^2.
func parseInY(k *field.Field, text string) (ofY [3]field.Poly, err error) {
	rows, err := notation.Polynomial(k, text, "xy")
	for j, row := range rows {
		ofY[j] = k.NewPoly(row...)
	}
	return ofY, err
}

// ParseDivisor reads a reduced Mumford pair "[u, v]" or "(u, v)", or the ideal
// "(u, y - v)" or "(1)" that Sage prints. It inverts [Divisor.Notation].
func (c *Curve) ParseDivisor(text string) (Divisor, error) {
	first, second, err := splitPair(text)
	if err != nil {
		return Divisor{}, err
	}
	u, err := c.Field().ParsePoly(first)
	if err != nil {
		return Divisor{}, err
	}
	switch ofY, err := parseInY(c.Field(), second); {
	case err != nil:
		return Divisor{}, err
	case !ofY[2].IsZero() || ofY[1].Degree() > 0:
		return Divisor{}, fmt.Errorf("%w: the second item is neither v(x) nor y - v(x)", field.ErrNotation)
	case ofY[1].IsZero():
		return c.NewDivisor(u, ofY[0])
	default:
		return c.NewDivisor(u, ofY[0].Neg().Div(ofY[1]))
	}
}

// Notation writes f, which is how PARI/GP and Sage take the curve.
func (c *Curve) Notation() string { return c.f.Notation() }

// Notation writes "[f, h]", which is how PARI/GP and Sage take the curve.
func (m *Model) Notation() string { return writePair(m.f, m.h) }

// Notation writes "[u, v]" as PARI/GP and Sage read it.
func (d Divisor) Notation() string { return writePair(d.u, d.v) }

func writePair(a, b field.Poly) string { return "[" + a.Notation() + ", " + b.Notation() + "]" }

// String returns the equation and the field: "y^2 = x^5 + 3*x + 1 over F_7".
func (c Curve) String() string { return writeEquation(c.f, field.Poly{}) }

// String returns the equation and the field: "y^2 + (x + 1)*y = x^6 + 3 over F_7".
func (m Model) String() string { return writeEquation(m.f, m.h) }

func writeEquation(f, h field.Poly) string {
	if f.Field() == nil {
		return "uninitialised curve"
	}
	left := "y^2"
	switch text := h.Notation(); {
	case text == "1":
		left += " + y"
	case strings.Contains(text, "+"):
		left += " + (" + text + ")*y"
	case text != "0":
		left += " + " + text + "*y"
	}
	name, _ := f.Field().MarshalText() // a polynomial's field is set
	return left + " = " + f.Notation() + over + string(name)
}
