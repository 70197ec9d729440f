// Package hec implements hyperelliptic curves v^2 = f(u), with f of odd degree,
// and their Jacobians: divisor classes in Mumford's representation, added by
// Cantor's algorithm. A [Model] brings other equations to that form, and package
// hec/jacobian finds orders.
//
// It works for any genus and any field of package field, on public data only:
// running time depends on every operand. Package group has the constant-time
// groups. Curves and divisors are immutable and safe to share between goroutines.
//
// Each has a text form that names its field, so it comes back equal from JSON,
// XML, YAML and TOML. Package gob refuses to write them.
package hec

import (
	cryptorand "crypto/rand"
	"errors"
	"fmt"
	"io"

	"github.com/etajac/etajac/field"
)

// Errors from the constructors of curves and divisors.
var (
	ErrDegree     = errors.New("hec: f does not have odd degree of at least 3")
	ErrSingular   = errors.New("hec: the curve is singular")
	ErrField      = errors.New("hec: a polynomial is not over the curve's field")
	ErrNotReduced = errors.New("hec: not a reduced Mumford pair")
	ErrNotOnCurve = errors.New("hec: the divisor is not on the curve")
)

// Curve is a smooth curve v^2 = f(u), where f has degree 2g + 1.
type Curve struct {
	f        field.Poly
	identity Divisor
}

// NewCurve returns the curve v^2 = f(u). f must have odd degree of at least 3
// and no repeated root. It need not be monic.
func NewCurve(f field.Poly) (*Curve, error) {
	if f.Degree() < 3 {
		return nil, fmt.Errorf("%w: its degree is %d", ErrDegree, f.Degree())
	}
	if f.Degree()%2 == 0 {
		return nil, fmt.Errorf("%w: its degree is %d; NewModel and ParseModel take an even degree", ErrDegree, f.Degree())
	}
	if f.GCD(f.Derivative()).Degree() > 0 {
		return nil, fmt.Errorf("%w: f has a repeated root", ErrSingular)
	}
	return newCurve(f), nil
}

func newCurve(f field.Poly) *Curve {
	c := &Curve{f: f}
	c.identity = Divisor{c, f.Field().NewPolyInt64(1), f.Field().NewPoly()}
	return c
}

// F returns f.
func (c *Curve) F() field.Poly { return c.f }

// Field returns the field of f's coefficients.
func (c *Curve) Field() *field.Field { return c.f.Field() }

// Genus returns g.
func (c *Curve) Genus() int { return c.f.Degree() / 2 }

// Equal reports whether two curves have the same field and equation.
// The divisors of equal curves can be mixed.
func (c *Curve) Equal(other *Curve) bool {
	return c == other || c != nil && other != nil && c.f.Equal(other.f)
}

// Identity returns the class (1, 0).
func (c *Curve) Identity() Divisor { return c.identity }

// NewDivisor returns the class (u, v). u must be monic and divide f - v^2, with
// deg v < deg u <= g.
func (c *Curve) NewDivisor(u, v field.Poly) (Divisor, error) {
	if err := c.checkIdeal(u, v); err != nil {
		return Divisor{}, err
	}
	switch {
	case !u.Leading().IsOne():
		return Divisor{}, fmt.Errorf("%w: u is not monic", ErrNotReduced)
	case u.Degree() > c.Genus():
		return Divisor{}, fmt.Errorf("%w: deg u is above the genus", ErrNotReduced)
	case v.Degree() >= u.Degree():
		return Divisor{}, fmt.Errorf("%w: deg v is not below deg u", ErrNotReduced)
	}
	return Divisor{c, u, v}, nil
}

// CantorReduction returns the class of the ideal (a(u), v - b(u)). a must divide
// f - b^2; it need not be monic, and a and b may have any degree.
func (c *Curve) CantorReduction(a, b field.Poly) (Divisor, error) {
	if err := c.checkIdeal(a, b); err != nil {
		return Divisor{}, err
	}
	return c.reduce(a, b), nil
}

func (c *Curve) checkIdeal(a, b field.Poly) error {
	if !c.Field().Equal(a.Field()) || !c.Field().Equal(b.Field()) {
		return ErrField
	}
	if a.IsZero() || !c.f.Sub(b.Mul(b)).Mod(a).IsZero() {
		return fmt.Errorf("%w: u does not divide f - v^2", ErrNotOnCurve)
	}
	return nil
}

// reduce is CantorReduction without the checks. Each round leaves a with
// degree at most max(2g + 1 - deg a, deg a - 2).
func (c *Curve) reduce(a, b field.Poly) Divisor {
	b = b.Mod(a)
	for a.Degree() > c.Genus() {
		a = c.f.Sub(b.Mul(b)).Div(a)
		b = b.Neg().Mod(a)
	}
	return Divisor{c, a.Monic(), b}
}

// Point returns the class of the point (x, y) with sgn0(y) = 0, or the identity
// and false if f(x) is not a square.
func (c *Curve) Point(x field.Element) (Divisor, bool) {
	y, ok := c.f.Eval(x).Sqrt()
	if !ok {
		return c.identity, false
	}
	k := c.Field()
	return Divisor{c, k.NewPoly(x.Neg(), k.One()), k.NewPoly(y)}, true
}

// RandomDivisor returns a random class. Every class can occur, and none is more
// than about 2^g times as likely as another. A nil rand stands for crypto/rand.
func (c *Curve) RandomDivisor(rand io.Reader) (Divisor, error) {
	if rand == nil {
		rand = cryptorand.Reader
	}
	// Over a large field, about one u in sqrt(pi g) belongs to a class, so only a
	// broken reader runs out of attempts. A tiny Jacobian can have much fewer.
	for range 1000 * c.Genus() {
		u, err := c.randomMonic(rand)
		if err != nil {
			return Divisor{}, err
		}
		signs := make([]byte, c.Genus())
		if _, err := io.ReadFull(rand, signs); err != nil {
			return Divisor{}, fmt.Errorf("hec: reading random bytes: %w", err)
		}
		if d, ok := c.lift(u, signs); ok {
			return d, nil
		}
	}
	return Divisor{}, errors.New("hec: the reader's bytes gave no divisor")
}

// randomMonic returns a uniform monic polynomial of degree at most g.
func (c *Curve) randomMonic(rand io.Reader) (u field.Poly, err error) {
	coeffs := make([]field.Element, c.Genus()+1)
	for i := range coeffs {
		if coeffs[i], err = c.Field().Random(rand); err != nil {
			return u, err
		}
	}
	return c.Field().NewPoly(coeffs...).Monic(), nil
}

// lift returns a class over u if there is one. The low bits of signs choose a
// square root of f modulo each factor of u.
func (c *Curve) lift(u field.Poly, signs []byte) (Divisor, bool) {
	d := c.identity
	if u.IsZero() || !u.Resultant(c.f).IsSquare() {
		return d, false
	}
	factors := u.Factors()
	for _, h := range factors {
		if !h.Resultant(c.f).IsSquare() {
			return d, false
		}
	}
	for i, h := range factors {
		v, _ := c.f.SqrtMod(h) // f's norm is a square
		if signs[i]&1 == 1 {
			v = v.Neg()
		}
		d = d.Add(Divisor{c, h, v})
	}
	return d, d.u.Equal(u)
}
