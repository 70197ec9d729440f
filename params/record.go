package params

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/weil"
)

// record is what a file claims: well formed and within the limits, but not yet
// known to be true.
type record struct {
	claimedName string
	family      Family
	genus       int
	p, q        *big.Int
	degree      int
	modulus     []*big.Int // nil if absent
	s, t, tau   *big.Int   // nil if absent

	order, cofactor, lambda *big.Int
	charpoly                weil.Polynomial
	generator               []byte

	origin *origin // nil if absent
}

func (m *members) record() (*record, error) {
	r := &record{claimedName: m.Name, family: Family(strings.ToLower(m.Family))}
	var first error
	check := func(key string, err error) {
		if first != nil || err == nil {
			return
		}
		kind := ErrFormat
		if errors.Is(err, errTooLong) {
			kind = ErrLimit
		}
		first = fmt.Errorf("%w: %q: %w", kind, key, err)
	}
	required := func(key, text string) string {
		if text == "" {
			check(key, errors.New("it is missing"))
		}
		return text
	}
	natural := func(key, text string) *big.Int {
		n, err := parseNatural(required(key, text))
		check(key, err)
		return n
	}
	optional := func(key, text string) *big.Int {
		if text == "" {
			return nil
		}
		return natural(key, text)
	}
	polynomial := func(key, text, variable string) []*big.Int {
		coefficients, err := parsePolynomial(required(key, text), variable)
		check(key, err)
		return coefficients
	}

	required("family", m.Family)
	check("family", r.family.validate())
	genus, degree := natural("genus", m.Genus), natural("degree", m.Degree)
	r.p = natural("p", m.P)
	if first != nil {
		return nil, first
	}
	r.genus, r.degree = saturate(genus), saturate(degree)
	check("genus", validateGenus(r.genus))
	if r.degree == 0 {
		check("degree", errors.New("it is 1 for a prime field, never 0"))
	}
	if first != nil {
		return nil, first
	}
	var err error
	if r.q, err = r.fieldSize(); err != nil {
		return nil, err
	}
	if m.Modulus != "" {
		r.modulus = polynomial("modulus", m.Modulus, "z")
		for _, c := range r.modulus {
			if c.Sign() < 0 && c.CmpAbs(r.p) < 0 {
				c.Add(c, r.p)
			}
		}
	}
	r.s, r.t, r.tau = optional("s", m.S), natural("t", m.T), optional("tau", m.Tau)
	r.order, r.cofactor = natural("order", m.Order), natural("cofactor", m.Cofactor)
	r.lambda = natural("lambda", m.Lambda)
	r.charpoly = polynomial("charpoly", m.Charpoly, "x")
	if r.generator, err = hex.DecodeString(required("generator", m.Generator)); err != nil {
		check("generator", errors.New("it is not whole bytes in hexadecimal"))
	}
	if m.Seed != "" || m.Counter != "" {
		check("seed", validateSeed(required("seed", m.Seed)))
		counter, err := strconv.ParseUint(required("counter", m.Counter), 10, 64)
		if err != nil {
			check("counter", errors.New("it is not a whole number below 2^64"))
		}
		r.origin = &origin{m.Seed, counter}
	}
	if first != nil {
		return nil, first
	}
	return r, nil
}

// saturate converts a natural number, or returns one past every limit.
func saturate(n *big.Int) int {
	if n.BitLen() > 30 {
		return 1 << 30
	}
	return int(n.Int64())
}

func (f Family) validate() error {
	if f != ArtinSchreier && f != Cyclotomic && f != Mestre {
		return fmt.Errorf("%s is not %s, %s or %s", quote(string(f)), ArtinSchreier, Cyclotomic, Mestre)
	}
	return nil
}

func validateGenus(genus int) error {
	if genus != 2 && genus != 3 {
		return errors.New("it must be 2 or 3")
	}
	return nil
}

// Validation takes time in proportion to degree^2 bits(q^g), and far more once
// p is too large for package field's word arithmetic. These limits on
// degree bits(q^g) keep the slowest file to seconds.
const (
	maxWeight       = 1 << 16
	maxWeightLargeP = 1 << 13
	smallPBits      = 26
)

// fieldSize returns p^degree if that is within the limits.
func (r *record) fieldSize() (*big.Int, error) {
	if r.degree > MaxDegree {
		return nil, fmt.Errorf("%w: the field's degree is above %d", ErrLimit, MaxDegree)
	}
	q := r.p
	if q.BitLen() <= MaxFieldBits {
		q = new(big.Int).Exp(r.p, big.NewInt(int64(r.degree)), nil)
	}
	if q.BitLen() > MaxFieldBits {
		return nil, fmt.Errorf("%w: the field's size has more than %d bits", ErrLimit, MaxFieldBits)
	}
	limit := maxWeight
	if r.p.BitLen() > smallPBits {
		limit = maxWeightLargeP
	}
	if weight := r.genus * r.degree * q.BitLen(); weight > limit {
		return nil, fmt.Errorf("%w: the genus times the degree times the bits of q is %d, above %d", ErrLimit, weight, limit)
	}
	return q, nil
}

// members returns the canonical text, without a name.
func (r *record) members() members {
	m := members{
		Family: string(r.family), Genus: strconv.Itoa(r.genus),
		P: r.p.String(), Degree: strconv.Itoa(r.degree), Modulus: formatPolynomial(r.modulus, "z"),
		S: formatOptional(r.s), T: formatOptional(r.t), Tau: formatOptional(r.tau),
		Order: formatOptional(r.order), Cofactor: formatOptional(r.cofactor), Lambda: formatOptional(r.lambda),
		Charpoly: formatPolynomial(r.charpoly, "x"), Generator: hex.EncodeToString(r.generator),
	}
	if r.origin != nil {
		m.Seed, m.Counter = r.origin.seed, strconv.FormatUint(r.origin.counter, 10)
	}
	return m
}

// transcript is the input of a hash: a line for its purpose, then a "key=value"
// line for each member. No value holds a line break.
func transcript(purpose string, fields []member) []byte {
	var b strings.Builder
	b.WriteString("etajac/v1/" + purpose + "\n")
	for _, f := range fields {
		b.WriteString(f.key + "=" + *f.value + "\n")
	}
	return []byte(b.String())
}

func (r *record) digest() [sha256.Size]byte {
	m := r.members()
	return sha256.Sum256(transcript("params", m.parameters()))
}

func (r *record) customID() string { return fmt.Sprintf("custom-%x", r.digest()) }

// jacobianOrder is the claimed number of classes.
func (r *record) jacobianOrder() *big.Int { return new(big.Int).Mul(r.order, r.cofactor) }

func (r *record) field() (*field.Field, error) {
	switch {
	case r.degree == 1 && r.modulus == nil:
		return field.NewPrime(r.p)
	case r.degree == 1:
		return nil, errors.New("a field of degree 1 takes no modulus")
	case len(r.modulus) != r.degree+1:
		return nil, fmt.Errorf("the field needs a modulus of degree %d", r.degree)
	}
	for _, c := range r.modulus {
		if c.Sign() < 0 || c.Cmp(r.p) >= 0 {
			return nil, errors.New("a coefficient of the modulus is not reduced modulo p")
		}
	}
	return field.NewExtension(r.p, r.modulus)
}

// validateCharacteristic reports whether the family exists in characteristic p.
func (r *record) validateCharacteristic() error {
	if n := int64(2*r.genus + 1); r.family == ArtinSchreier && r.p.Cmp(big.NewInt(n)) != 0 {
		return fmt.Errorf("the Artin-Schreier curves of genus %d need characteristic %d", r.genus, n)
	}
	return nil
}

func (r *record) endomorphism(k *field.Field) (*endo.Endomorphism, error) {
	if err := r.validateCharacteristic(); err != nil {
		return nil, err
	}
	var s, t, tau field.Element
	for _, c := range []struct {
		key     string
		value   *big.Int
		used    bool
		element *field.Element
	}{{"s", r.s, r.family == Mestre, &s}, {"t", r.t, true, &t}, {"tau", r.tau, r.family == Cyclotomic, &tau}} {
		var err error
		switch {
		case c.used && c.value == nil:
			return nil, fmt.Errorf("the %s family needs %s", r.family, c.key)
		case !c.used && c.value != nil:
			return nil, fmt.Errorf("the %s family takes no %s", r.family, c.key)
		case c.used:
			if *c.element, err = k.FromInt(c.value); err != nil {
				return nil, fmt.Errorf("%s is not below q", c.key)
			}
		}
	}
	switch {
	case r.family == ArtinSchreier:
		return endo.ArtinSchreier(t)
	case r.family == Cyclotomic:
		return endo.Cyclotomic(2*r.genus+1, tau, t)
	case r.genus == 2:
		return endo.Mestre5(s, t)
	}
	return endo.Mestre7(s, t)
}
