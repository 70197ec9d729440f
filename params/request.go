package params

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/pari"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/count/weil"
	"github.com/etajac/etajac/internal/protocol/textfile"
)

// search is a request that can succeed.
type search struct {
	options SearchOptions
	base    record // the family, the field, tau and the cofactor
	k       *field.Field
	strong  bool // whether the field admits strong sets
	start   uint64

	method string
	count  func(context.Context, *endo.Endomorphism, io.Reader) (weil.Polynomial, error)
}

func newSearch(ctx context.Context, options SearchOptions) (*search, error) {
	if err := options.validate(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRequest, err)
	}
	s := &search{options: options, base: record{
		family: options.Family, genus: options.Genus, p: new(big.Int).Set(options.P),
		degree: max(options.Degree, 1), cofactor: big.NewInt(1),
	}}
	r := &s.base
	var err error
	if r.q, err = r.fieldSize(); err != nil {
		return nil, err
	}
	if err := r.validateSearchField(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRequest, err)
	}
	if r.family == ArtinSchreier {
		r.cofactor = r.p // the Jacobian always has a class of order p
	}
	weakness := r.fieldWeakness()
	if s.strong = weakness == nil; !s.strong && !options.Insecure {
		return nil, fmt.Errorf("%w: %w", ErrWeak, weakness)
	}
	if err := s.chooseMethod(); err != nil {
		return nil, err
	}
	if s.start, err = s.resume(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrCheckpoint, err)
	}
	if s.k, err = firstField(ctx, r.p, r.degree); err != nil {
		return nil, err
	}
	r.modulus = s.k.Modulus()
	if r.family == Cyclotomic {
		taus, err := endo.Taus(s.k, 2*r.genus+1)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrRequest, err)
		}
		r.tau = taus[0].Int()
	}
	return s, nil
}

func (o *SearchOptions) validate() error {
	if err := o.Family.validate(); err != nil {
		return fmt.Errorf("the family: %w", err)
	}
	if err := validateGenus(o.Genus); err != nil {
		return fmt.Errorf("the genus: %w", err)
	}
	if err := validateSeed(o.Seed); err != nil {
		return fmt.Errorf("the seed: %w", err)
	}
	if o.P == nil || o.P.Sign() <= 0 || o.Degree < 0 {
		return errors.New("the field needs a positive characteristic and degree")
	}
	return nil
}

// validateSearchField reports whether the family has curves over the field, and
// a way to count their points.
func (r *record) validateSearchField() error {
	if !isOddPrime(r.p) {
		return errors.New("the characteristic is not an odd prime (a prime power is p with a degree, as in 5^2)")
	}
	if err := r.validateCharacteristic(); err != nil {
		return err
	}
	n := int64(2*r.genus + 1)
	if residue := new(big.Int).Mod(r.q, big.NewInt(n)).Int64(); r.family == Cyclotomic && residue != 1 && residue != n-1 {
		return fmt.Errorf("the field has no tau: q is %d modulo %d, and must be 1 or %d", residue, n, n-1)
	}
	limit := pointcount.MaxBits(r.genus, r.degree)
	if r.q.BitLen() <= limit || r.p.BitLen() <= pari.MaxCharacteristicBits {
		return nil
	}
	return fmt.Errorf("points cannot be counted over this field: baby-step giant-step reaches q of %d bits, "+
		"PARI/GP reaches p of %d bits, and a large prime field needs Schoof's algorithm (see tools/search); "+
		"take an extension of a small prime", limit, pari.MaxCharacteristicBits)
}

// fieldWeakness returns why every set with r's field and cofactor is weak, or nil.
func (r *record) fieldWeakness() error {
	if err := validateDegree(r.degree); err != nil {
		return err
	}
	_, n := weil.Interval(r.q, r.genus)
	if bits := rating(r.q, r.genus, n.Quo(n, r.cofactor)); bits < minSecurityBits {
		return fmt.Errorf("this field gives at most %d bits of strength, below %d", bits, minSecurityBits)
	}
	return nil
}

// chooseMethod takes the built-in counter where it is the quicker one or the
// only one.
func (s *search) chooseMethod() error {
	r := &s.base
	s.method, s.count = "baby-step giant-step", pointcount.Count
	possible := r.q.BitLen() <= pointcount.MaxBits(r.genus, r.degree)
	quicker := r.degree <= 3 || r.genus*r.q.BitLen() <= 52
	if possible && quicker {
		return nil
	}
	gp, err := pari.Find(s.options.GP)
	switch {
	case err == nil:
		s.useGP(gp)
	case !possible:
		return fmt.Errorf(`%w: install it with "apt install pari-gp", "dnf install pari-gp" or "brew install pari" (%w)`, ErrNoGP, err)
	}
	return nil
}

func (s *search) useGP(gp pari.GP) {
	s.method = "PARI/GP"
	s.count = func(ctx context.Context, eta *endo.Endomorphism, random io.Reader) (weil.Polynomial, error) {
		return gp.Count(ctx, eta.Curve(), random)
	}
}

// firstField returns F_p, or F_p[z] modulo z^degree + tail for the first tail
// in counter order that gives a field. In an extension p fits an int64.
func firstField(ctx context.Context, p *big.Int, degree int) (*field.Field, error) {
	if degree == 1 {
		return field.NewPrime(p)
	}
	for tail := int64(1); ctx.Err() == nil; tail++ {
		var modulus []*big.Int
		for digits := tail; len(modulus) < degree; digits /= p.Int64() {
			modulus = append(modulus, big.NewInt(digits%p.Int64()))
		}
		if k, err := field.NewExtension(p, append(modulus, big.NewInt(1))); !errors.Is(err, field.ErrModulus) {
			return k, err
		}
	}
	return nil, ctx.Err()
}

const checkpointPrefix = "etajac search checkpoint v1 "

// checkpoint is a line with the next counter and a digest of that and the
// request. The digest catches damage, which would otherwise change the result.
func (s *search) checkpoint(next uint64) []byte {
	m := s.base.members()
	m.Seed, m.Counter = s.options.Seed, strconv.FormatUint(next, 10)
	digest := sha256.Sum256(transcript("checkpoint", []member{
		{"family", &m.Family}, {"genus", &m.Genus}, {"p", &m.P}, {"degree", &m.Degree},
		{"seed", &m.Seed}, {"counter", &m.Counter},
	}))
	return fmt.Appendf(nil, "%s%d %x\n", checkpointPrefix, next, digest)
}

func (s *search) resume() (next uint64, err error) {
	if len(s.options.Resume) == 0 {
		return 0, nil
	}
	text, err := textfile.Decode(s.options.Resume)
	if err != nil {
		return 0, err
	}
	text = bytes.TrimSpace(text)
	if _, err := fmt.Sscanf(string(text), checkpointPrefix+"%d", &next); err != nil {
		return 0, errors.New("it is not a checkpoint")
	}
	if !bytes.Equal(text, bytes.TrimSpace(s.checkpoint(next))) {
		return 0, errors.New("it is damaged, or from a search with another family, genus, field or seed")
	}
	return next, nil
}
