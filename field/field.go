// Package field implements the finite fields F_p and F_{p^n} of odd
// characteristic, and polynomials over them.
//
// It is for public data only: running time depends on every operand. Package
// group has the constant-time arithmetic.
//
// Fields, elements and polynomials are immutable and safe to share between
// goroutines. Using a zero Element or Poly value, or mixing two different
// fields, is a programming error and panics.
//
// Each has a text form that names its field, so it comes back equal from JSON,
// XML, YAML and TOML. Package gob refuses to write them. The element and the
// polynomial 0 report IsZero, so omitzero and YAML's omitempty leave them out.
package field

import (
	cryptorand "crypto/rand"
	"errors"
	"fmt"
	"io"
	"math/big"
	mathrand "math/rand/v2"
	"slices"
	"sync"
)

// The largest fields that the constructors accept.
const (
	MaxCharacteristicBits = 521  // bit length of p
	MaxDegree             = 1024 // n
	MaxOrderBits          = 4096 // bit length of p^n
)

// Errors from the constructors.
var (
	ErrCharacteristic = errors.New("field: the characteristic is not an odd prime")
	ErrModulus        = errors.New("field: invalid modulus")
	ErrTooLarge       = errors.New("field: the field is too large")
	ErrRange          = errors.New("field: the integer is not in [0, q)")
)

// Field is F_p, or F_p[z] modulo an irreducible polynomial.
type Field struct {
	p, q      *big.Int
	degree    int
	modulus   []*big.Int // nil for F_p
	arith     arithmetic
	zero, one value
	nonSquare func() Element
}

// arithmetic is one representation of F_p[z] modulo a monic polynomial, which
// need not be irreducible. No method changes its arguments.
type arithmetic interface {
	add(a, b value) value
	sub(a, b value) value
	mul(a, b value) value
	inverse(a value) value          // zero if a is not a unit
	fromInt(n *big.Int) value       // the base-p digits of n, for 0 <= n < q
	coefficients(a value) []big.Int // read-only
}

// value holds reduced coefficients, lowest first. Each representation uses one member.
type value struct {
	word  uint32
	words []uint32
	ints  []big.Int
}

func (a value) equal(b value) bool {
	for i := range a.ints {
		if a.ints[i].Cmp(&b.ints[i]) != 0 {
			return false
		}
	}
	return a.word == b.word && slices.Equal(a.words, b.words)
}

// NewPrime returns F_p for an odd prime p.
func NewPrime(p *big.Int) (*Field, error) {
	if p != nil && p.BitLen() > MaxCharacteristicBits {
		return nil, fmt.Errorf("%w: p has %d bits, the limit is %d", ErrTooLarge, p.BitLen(), MaxCharacteristicBits)
	}
	if p != nil && p.Sign() > 0 && p.TrailingZeroBits() == uint(p.BitLen()-1) && p.BitLen() > 1 {
		return nil, fmt.Errorf("%w: %v; characteristic 2 is outside the paper", ErrCharacteristic, p)
	}
	if p == nil || p.Bit(0) == 0 || !p.ProbablyPrime(4) {
		return nil, fmt.Errorf("%w: %v", ErrCharacteristic, p)
	}
	p = new(big.Int).Set(p)
	f := &Field{p: p, q: p, degree: 1}
	if p.BitLen() <= maxWordBits {
		return f.with(wordPrime(p.Uint64())), nil
	}
	return f.with(bigPrime{p}), nil
}

// NewExtension returns F_p[z] modulo a monic irreducible polynomial, given by
// its coefficients in [0, p), lowest first. A modulus of degree 1 gives F_p.
func NewExtension(p *big.Int, modulus []*big.Int) (*Field, error) {
	base, err := NewPrime(p)
	if err != nil {
		return nil, err
	}
	n := len(modulus) - 1
	if n < 1 {
		return nil, fmt.Errorf("%w: its degree is below 1", ErrModulus)
	}
	if n > MaxDegree {
		return nil, fmt.Errorf("%w: the degree is %d, the limit is %d", ErrTooLarge, n, MaxDegree)
	}
	q := new(big.Int).Exp(p, big.NewInt(int64(n)), nil)
	if q.BitLen() > MaxOrderBits {
		return nil, fmt.Errorf("%w: q has %d bits, the limit is %d", ErrTooLarge, q.BitLen(), MaxOrderBits)
	}
	coeffs := make([]Element, n+1)
	for i, c := range modulus {
		if coeffs[i], err = base.FromInt(c); err != nil {
			return nil, fmt.Errorf("%w: the coefficient of z^%d is not in [0, p)", ErrModulus, i)
		}
	}
	if !coeffs[n].IsOne() {
		return nil, fmt.Errorf("%w: it is not monic", ErrModulus)
	}
	if n == 1 {
		return base, nil
	}
	f := &Field{p: base.p, q: q, degree: n, modulus: cloneInts(modulus)}
	if word, ok := base.arith.(wordPrime); ok {
		f.with(newWordExtension(word, coeffs))
	} else {
		f.with(bigExtension{base.p, base.NewPoly(coeffs...)})
	}
	z, isUnit := Element{f, f.arith.fromInt(f.p)}, func(a Element) bool { return !a.Inverse().IsZero() }
	if !hasNoSmallFactor(z, n, f.p, isUnit) {
		return nil, fmt.Errorf("%w: it is not irreducible", ErrModulus)
	}
	return f, nil
}

// with finishes the construction of f.
func (f *Field) with(arith arithmetic) *Field {
	f.arith = arith
	f.zero, f.one = arith.fromInt(new(big.Int)), arith.fromInt(big.NewInt(1))
	f.nonSquare = sync.OnceValue(func() Element {
		for next := f.trialElements(); ; {
			if a := next(); !a.IsSquare() {
				return a
			}
		}
	})
	return f
}

func cloneInts(ints []*big.Int) (out []*big.Int) {
	for _, n := range ints {
		out = append(out, new(big.Int).Set(n))
	}
	return out
}

// Characteristic returns p.
func (f *Field) Characteristic() *big.Int { return new(big.Int).Set(f.p) }

// Degree returns n, the degree over F_p.
func (f *Field) Degree() int { return f.degree }

// Order returns q = p^n, the number of elements.
func (f *Field) Order() *big.Int { return new(big.Int).Set(f.q) }

// Modulus returns the modulus's coefficients, lowest first, or nil for F_p.
func (f *Field) Modulus() []*big.Int { return cloneInts(f.modulus) }

// Equal reports whether f and g have the same characteristic and modulus.
// The elements of equal fields can be mixed.
func (f *Field) Equal(g *Field) bool {
	return f == g || f != nil && g != nil && f.p.Cmp(g.p) == 0 &&
		slices.EqualFunc(f.modulus, g.modulus, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// String returns a name such as F_7 or F_5^37.
func (f Field) String() string {
	if f.degree == 1 {
		return fmt.Sprintf("F_%v", f.p)
	}
	return fmt.Sprintf("F_%v^%d", f.p, f.degree)
}

// mustMatch panics unless f and g are one field.
func (f *Field) mustMatch(g *Field) {
	if f == nil || f != g {
		f.mustMatchSlow(g)
	}
}

func (f *Field) mustMatchSlow(g *Field) {
	if f == nil || g == nil {
		panic("field: use of an uninitialised Element or Poly")
	}
	if !f.Equal(g) {
		panic("field: operands from different fields")
	}
}

// checked returns f, and panics if f comes from an uninitialised value.
func (f *Field) checked() *Field {
	f.mustMatch(f)
	return f
}

// Zero returns 0.
func (f *Field) Zero() Element { return Element{f, f.checked().zero} }

// One returns 1.
func (f *Field) One() Element { return Element{f, f.checked().one} }

// FromInt64 returns n times 1.
func (f *Field) FromInt64(n int64) Element {
	r := big.NewInt(n)
	return Element{f, f.arith.fromInt(r.Mod(r, f.p))}
}

// FromInt returns the element whose coefficients are the base-p digits of n,
// for 0 <= n < q. It is the inverse of [Element.Int].
func (f *Field) FromInt(n *big.Int) (Element, error) {
	if n == nil || n.Sign() < 0 || n.Cmp(f.q) >= 0 {
		return Element{}, ErrRange
	}
	return Element{f, f.arith.fromInt(n)}, nil
}

// Random returns an element that is uniform to within 2^-128. A nil rand
// stands for crypto/rand.
func (f *Field) Random(rand io.Reader) (Element, error) {
	if rand == nil {
		rand = cryptorand.Reader
	}
	buf := make([]byte, f.randomSize())
	if _, err := io.ReadFull(rand, buf); err != nil {
		return Element{}, fmt.Errorf("field: reading random bytes: %w", err)
	}
	return f.reduceBytes(buf), nil
}

func (f *Field) randomSize() int { return (f.q.BitLen() + 128 + 7) / 8 }

func (f *Field) reduceBytes(b []byte) Element {
	n := new(big.Int).SetBytes(b)
	return Element{f, f.arith.fromInt(n.Mod(n, f.q))}
}

// trialElements returns a fixed sequence that looks random, for searches in
// which about every second candidate succeeds.
func (f *Field) trialElements() func() Element {
	stream, buf := mathrand.NewChaCha8([32]byte{}), make([]byte, f.randomSize())
	return func() Element {
		_, _ = stream.Read(buf) // never fails
		return f.reduceBytes(buf)
	}
}
