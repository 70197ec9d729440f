package params

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// maxDigits is above the 471 digits of the largest order within the limits.
const maxDigits = 500

var errTooLong = fmt.Errorf("a number has more than %d digits", maxDigits)

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// parseNatural reads decimal digits.
func parseNatural(text string) (*big.Int, error) {
	if text == "" || strings.TrimFunc(text, isDigit) != "" {
		hint := ""
		if _, err := strconv.ParseFloat(text, 64); err == nil && strings.ContainsAny(text, ".eE") {
			hint = " (a tool may have rounded it: keep numbers in quotes)"
		}
		return nil, fmt.Errorf("%s is not a whole number in decimal digits%s", quote(text), hint)
	}
	if len(text) > maxDigits {
		return nil, errTooLong
	}
	n, _ := new(big.Int).SetString(text, 10)
	return n, nil
}

// parsePolynomial reads a sum of terms such as "3*x^2", as PARI/GP prints it,
// and returns the coefficients, lowest first, with no leading zero.
func parsePolynomial(text, variable string) ([]*big.Int, error) {
	var terms [MaxDegree + 1]*big.Int
	for text != "" {
		negative := text[0] == '-'
		if negative || text[0] == '+' {
			text = text[1:]
		}
		end := strings.IndexAny(text, "+-")
		if end < 0 {
			end = len(text)
		}
		c, exponent, err := parseTerm(strings.TrimSpace(text[:end]), variable)
		if err != nil {
			return nil, err
		}
		if terms[exponent] != nil {
			return nil, fmt.Errorf("it has two terms of degree %d", exponent)
		}
		if negative {
			c.Neg(c)
		}
		terms[exponent], text = c, text[end:]
	}
	length := 0
	for i, c := range terms {
		if c == nil {
			terms[i] = new(big.Int)
		} else if c.Sign() != 0 {
			length = i + 1
		}
	}
	if length == 0 {
		return nil, errors.New("it is zero")
	}
	return slices.Clone(terms[:length]), nil
}

// parseModulus reads a polynomial in z, and adds p to its negative coefficients.
func parseModulus(text string, p *big.Int) ([]*big.Int, error) {
	modulus, err := parsePolynomial(strings.TrimSpace(text), "z")
	for _, c := range modulus {
		if c.Sign() < 0 && c.CmpAbs(p) < 0 {
			c.Add(c, p)
		}
	}
	return modulus, err
}

func parseTerm(term, variable string) (c *big.Int, exponent int, err error) {
	factor, power, hasVariable := strings.Cut(term, variable)
	if hasVariable {
		if factor == "" {
			factor = "1"
		}
		factor = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(factor), "*"))
		exponent = 1
	}
	c, err = parseNatural(factor)
	if errors.Is(err, errTooLong) {
		return nil, 0, err
	}
	digits, hasPower := strings.CutPrefix(strings.TrimSpace(power), "^")
	if err != nil || !hasPower && digits != "" {
		return nil, 0, fmt.Errorf("%s is not a term such as 3*%s^2", quote(term), variable)
	}
	if hasPower {
		exponent, err = strconv.Atoi(strings.TrimSpace(digits))
		if err != nil || exponent > MaxDegree {
			return nil, 0, fmt.Errorf("the exponent in %s is not a number up to %d", quote(term), MaxDegree)
		}
	}
	return c, exponent, nil
}

// formatPolynomial writes the canonical form, which is PARI/GP's.
func formatPolynomial(coefficients []*big.Int, variable string) string {
	var b strings.Builder
	for i, c := range slices.Backward(coefficients) {
		switch {
		case c.Sign() == 0:
			continue
		case c.Sign() < 0:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		var factors []string
		if digits := new(big.Int).Abs(c).String(); digits != "1" || i == 0 {
			factors = append(factors, digits)
		}
		if i == 1 {
			factors = append(factors, variable)
		} else if i > 1 {
			factors = append(factors, variable+"^"+strconv.Itoa(i))
		}
		b.WriteString(strings.Join(factors, "*"))
	}
	return b.String()
}

// formatOptional writes "" for nil.
func formatOptional(n *big.Int) string {
	if n == nil {
		return ""
	}
	return n.String()
}
