package field

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/etajac/etajac/internal/notation"
)

// ErrNotation is text that cannot be read, here or in package hec.
var ErrNotation = notation.Err

// Parse returns the field that text names: "F_7", "GF(2^127 - 1)" or just "7",
// or an extension such as "F_5[z]/(z^2 + 2)".
func Parse(text string) (*Field, error) {
	name, rest, isExtension := strings.Cut(strings.TrimSpace(text), "[")
	p, err := notation.Integer(strings.TrimPrefix(strings.TrimPrefix(name, "F_"), "GF"))
	if err != nil {
		return nil, fmt.Errorf("%w; %s", err, fieldSyntax)
	}
	base, err := NewPrime(p)
	if errors.Is(err, ErrCharacteristic) && p.Bit(0) == 1 {
		return nil, fmt.Errorf("%w; %s", err, fieldSyntax)
	}
	if err != nil || !isExtension {
		return base, err
	}
	ring, modulus, ok := strings.Cut(rest, "/")
	if !ok || strings.TrimSpace(ring) != "z]" {
		return nil, fmt.Errorf("%w: %s", ErrNotation, fieldSyntax)
	}
	rows, err := notation.Polynomial(base, modulus, "z")
	if err != nil {
		return nil, err
	}
	var coeffs []*big.Int
	for _, c := range rows[0] {
		coeffs = append(coeffs, c.Int())
	}
	return NewExtension(p, coeffs)
}

const fieldSyntax = "write a field as F_7, or with its modulus as F_5[z]/(z^2 + 2)"

// ParseElement reads an element as [Field.ParsePoly] reads a coefficient. It is
// the inverse of [Element.Notation].
func (f *Field) ParseElement(text string) (Element, error) {
	a, err := f.parse(text, "")
	if err != nil {
		return Element{}, err
	}
	return a.Coeff(0), nil
}

// ParsePoly reads a polynomial in x, or in u, as PARI/GP and Sage print one or as
// people write one: "(z + 1)*x^2 - 1/2", "u(u^2 - 1)^2", "Mod(3, 7)*x". Its
// degree is at most 4096. It is the inverse of [Poly.Notation].
//
// z is the root of an extension's modulus. As in those systems, an integer is
// that multiple of 1. So over an extension this does not invert [Poly.String],
// whose integers are for [Field.FromInt].
func (f *Field) ParsePoly(text string) (Poly, error) { return f.parse(text, "x") }

func (f *Field) parse(text, variable string) (Poly, error) {
	rows, err := notation.Polynomial(f.checked(), text, variable)
	if err != nil {
		return Poly{}, err
	}
	return f.NewPoly(rows[0]...), nil
}

// Notation writes a as PARI/GP and Sage read it: as a polynomial in z, the root of
// the field's modulus, such as "3*z^2 + 1".
func (a Element) Notation() string {
	coeffs := a.f.checked().arith.coefficients(a.v)
	return writeSum("z", len(coeffs)-1, func(i int) string { return coeffs[i].String() })
}

// Notation writes a as PARI/GP and Sage read it, such as "x^2 + (z + 1)*x + 3*z".
func (a Poly) Notation() string {
	return writeSum("x", a.Degree(), func(i int) string { return a.Coeff(i).Notation() })
}

// writeSum writes a polynomial, given the text of each coefficient.
func writeSum(variable string, degree int, coefficient func(i int) string) string {
	var terms []string
	for i := degree; i >= 0; i-- {
		c, monomial := coefficient(i), variable
		if i > 1 {
			monomial += "^" + strconv.Itoa(i)
		}
		switch {
		case c == "0":
		case i == 0:
			terms = append(terms, c)
		case c == "1":
			terms = append(terms, monomial)
		case strings.Contains(c, "+"):
			terms = append(terms, "("+c+")*"+monomial)
		default:
			terms = append(terms, c+"*"+monomial)
		}
	}
	if terms == nil {
		return "0"
	}
	return strings.Join(terms, " + ")
}
