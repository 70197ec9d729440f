// Package notation reads integers and polynomials as PARI/GP, Sage and people
// write them, for packages field and hec. All data is public.
//
//	sum     = product {("+" | "-") product}
//	product = signed {["*" | "/"] signed}
//	signed  = {"+" | "-"} atom [("^" | "**") signed]
//	atom    = digits | letter | "(" sum ")" | "{" sum "}" | "Mod(" sum "," sum ")"
//
// The "*" may be left out before a letter or a bracket. An exponent is an integer.
package notation

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Err is field.ErrNotation.
var Err = errors.New("field: invalid notation")

const (
	maxDepth  = 100
	maxDigits = 2000 // more than the order of any field has
)

// scanner is the unread text. The first failure empties it, which ends the parse.
type scanner struct {
	rest  string
	depth int
	err   error
}

func (s *scanner) fail(format string, arguments ...any) {
	if s.err == nil {
		s.rest, s.err = "", fmt.Errorf("%w: %s", Err, fmt.Sprintf(format, arguments...))
	}
}

// peek skips space and returns the next character, or -1 at the end.
func (s *scanner) peek() rune {
	if s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace); s.rest == "" {
		return -1
	}
	r, _ := utf8.DecodeRuneInString(s.rest)
	return r
}

func (s *scanner) accept(token string) (found bool) {
	s.peek()
	s.rest, found = strings.CutPrefix(s.rest, token)
	return found
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.expected(`"` + token + `"`)
	}
}

func (s *scanner) expected(what string) {
	if s.peek() < 0 {
		s.fail("expected %s at the end", what)
	} else {
		s.fail("expected %s at %+.20q", what, s.rest)
	}
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// algebra gives meaning to the syntax. An operation may overwrite its operands.
// One that fails tells the scanner, and returns any valid value.
type algebra[T any] interface {
	number(n *big.Int) T
	letter(name rune) T
	add(a, b T) T
	negate(a T) T
	multiply(a, b T) T
	divide(a, b T) T
	power(a T, k *big.Int) T
	residue(a, modulus T) T
}

type parser[T any] struct {
	*scanner
	algebra[T]
}

func (p parser[T]) whole() (T, error) {
	a := p.sum()
	if p.peek() >= 0 {
		p.expected("an operator")
	}
	return a, p.err
}

func (p parser[T]) sum() T {
	a := p.product()
	for p.peek() == '+' || p.peek() == '-' {
		a = p.add(a, p.product()) // the sign belongs to the first factor
	}
	return a
}

func (p parser[T]) product() T {
	for a := p.signed(); ; {
		switch next := p.peek(); {
		case p.accept("/"):
			a = p.divide(a, p.signed())
		case p.accept("*"), next == '(', unicode.IsLetter(next):
			a = p.multiply(a, p.signed())
		default:
			return a
		}
	}
}

func (p parser[T]) signed() T {
	if p.depth++; p.depth > maxDepth {
		p.fail("it is nested more than %d deep", maxDepth)
	}
	defer func() { p.depth-- }()
	switch {
	case p.accept("+"):
		return p.signed()
	case p.accept("-"):
		return p.negate(p.signed())
	}
	a := p.atom()
	if p.accept("^") || p.accept("**") {
		return p.power(a, integerParser(p.scanner).signed())
	}
	return a
}

func (p parser[T]) atom() T {
	sumThen := func(token string) T {
		a := p.sum()
		p.expect(token)
		return a
	}
	switch next := p.peek(); {
	case p.accept("("):
		return sumThen(")")
	case p.accept("{"):
		return sumThen("}")
	case p.accept("Mod("):
		return p.residue(sumThen(","), sumThen(")"))
	case unicode.IsLetter(next):
		p.accept(string(next))
		return p.letter(next)
	case isDigit(next):
		digits := p.rest[:len(p.rest)-len(strings.TrimLeftFunc(p.rest, isDigit))]
		if p.accept(digits); len(digits) <= maxDigits {
			n, _ := new(big.Int).SetString(digits, 10)
			return p.number(n)
		}
		p.fail("a number has more than %d digits", maxDigits)
	}
	p.expected("a number, a variable or a bracket")
	return p.number(new(big.Int))
}

// List returns the items of "[a, b, ...]" or "(a, b, ...)". Any other text is
// its own one item.
func List(text string) []string {
	text = strings.TrimSpace(text)
	if len(text) < 2 {
		return []string{text}
	}
	if ends := text[:1] + text[len(text)-1:]; ends != "[]" && ends != "()" {
		return []string{text}
	}
	var items []string
	inside, start, depth := text[1:len(text)-1], 0, 0
	for i, r := range inside {
		switch {
		case r == '(':
			depth++
		case r == ')' && depth == 0: // as in (a)(b)
			return []string{text}
		case r == ')':
			depth--
		case r == ',' && depth == 0:
			items, start = append(items, inside[start:i]), i+1
		}
	}
	return append(items, inside[start:])
}
