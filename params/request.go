package params

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"strconv"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/memory"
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

	method method
}

func newSearch(ctx context.Context, options SearchOptions) (*search, error) {
	if err := validateSeed(options.Seed); err != nil {
		return nil, fmt.Errorf("%w: the seed: %w", ErrRequest, err)
	}
	r, err := countableField(options.Family, options.Genus, options.P, options.Degree)
	if errors.Is(err, ErrLimit) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRequest, err)
	}
	if r.cofactor = big.NewInt(1); r.family == ArtinSchreier {
		r.cofactor = r.p // the Jacobian always has a class of order p
	}
	s := &search{options: options, base: *r}
	weakness := r.fieldWeakness()
	if s.strong = weakness == nil; !s.strong && !options.Insecure {
		return nil, fmt.Errorf("%w: %w", ErrWeak, weakness)
	}
	workers := options.Workers
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	if s.method, err = r.chooseMethod(options.GP, workers, memory.Budget()); err != nil {
		return nil, err
	}
	if s.start, err = s.resume(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrCheckpoint, err)
	}
	if s.k, err = s.base.completeField(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// countableField returns a record of the family and the field's size, if the
// family has curves there and a method can count their points.
func countableField(family Family, genus int, p *big.Int, degree int) (r *record, err error) {
	if err := family.validate(); err != nil {
		return nil, fmt.Errorf("the family: %w", err)
	}
	if err := validateGenus(genus); err != nil {
		return nil, fmt.Errorf("the genus: %w", err)
	}
	if p == nil || p.Sign() <= 0 || degree < 0 {
		return nil, errors.New("the field needs a positive characteristic and degree")
	}
	r = &record{family: family, genus: genus, p: new(big.Int).Set(p), degree: max(degree, 1)}
	if r.q, err = r.fieldSize(); err != nil {
		return nil, err
	}
	if !isOddPrime(r.p) {
		return nil, errors.New("the characteristic is not an odd prime (a prime power is p with a degree, as in 5^2)")
	}
	if err := r.validateCharacteristic(); err != nil {
		return nil, err
	}
	n := int64(2*r.genus + 1)
	if residue := new(big.Int).Mod(r.q, big.NewInt(n)).Int64(); r.family == Cyclotomic && residue != 1 && residue != n-1 {
		return nil, fmt.Errorf("the field has no tau: q is %d modulo %d, and must be 1 or %d", residue, n, n-1)
	}
	return r, r.validateCountable()
}

// completeField returns the field of a record from countableField. It fills in
// the first modulus and the least tau, where they are needed and absent.
func (r *record) completeField(ctx context.Context) (k *field.Field, err error) {
	if r.modulus != nil {
		k, err = r.field()
	} else {
		k, err = firstField(ctx, r.p, r.degree)
	}
	if err != nil {
		return nil, err
	}
	r.modulus = k.Modulus()
	if r.family == Cyclotomic && r.tau == nil {
		taus, err := endo.Taus(k, 2*r.genus+1)
		if err != nil {
			return nil, err
		}
		r.tau = taus[0].Int()
	}
	return k, nil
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
