// Package params holds parameter sets: a curve of one of Kohel and Smith's
// families, a subgroup of prime order n in its Jacobian, and eta's eigenvalue
// there.
//
// [ByName] returns a named set and [Parse] reads a parameter file. [Check]
// reports on a file condition by condition, [Count] counts the points on a curve,
// and [Search] finds a new set from a seed. docs/parameters.md specifies the
// format and the conditions.
//
// Parameters are public data: nothing here runs in constant time.
package params

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/etajac/etajac/endo"
)

// Errors, for errors.Is. The messages that wrap them name the cause.
var (
	// ErrUnknownSet is a name that is not in [Names].
	ErrUnknownSet = errors.New("params: unknown set")
	// ErrFormat is a file that cannot be read as a parameter file.
	ErrFormat = errors.New("params: malformed parameter file")
	// ErrLimit is a file or field past [MaxFileSize], [MaxFieldBits], [MaxDegree]
	// or another of the limits in docs/parameters.md.
	ErrLimit = errors.New("params: past a limit")
	// ErrUnsound is a set that fails a condition of soundness.
	ErrUnsound = errors.New("params: unsound set")
	// ErrWeak is a set that fails a condition of strength.
	ErrWeak = errors.New("params: weak set")
)

// Limits on parameter files and searches.
const (
	MaxFileSize  = 1 << 20 // bytes in a file
	MaxFieldBits = 521     // bits in q, the size of the field
	MaxDegree    = 128     // degree of the field over F_p
)

// Family is a family of curves with an endomorphism eta, spelled as in files.
type Family string

// The families. Each has curves of genus 2 and of genus 3.
const (
	ArtinSchreier Family = "artin-schreier"
	Cyclotomic    Family = "cyclotomic"
	Mestre        Family = "mestre"
)

// String returns the family's spelling in files.
func (f Family) String() string { return string(f) }

// Set is a sound parameter set. It is immutable and safe for concurrent use,
// and its methods return copies. The zero value is not a set, and is the only
// one that unmarshalling changes.
type Set struct {
	record   *record
	id       string
	named    bool
	bits     int
	weakness error
	eta      func() *endo.Endomorphism
	// file is a custom set's MarshalJSON. Called through this field, encoding/json
	// stays out of programs that have only named sets.
	file func() ([]byte, error)
}

// Parse reads a parameter file, or a vector file with one as its "set" member,
// and tests every condition of soundness. The error matches [ErrFormat],
// [ErrLimit] or [ErrUnsound]. A weak set is not an error: see [Set.Weakness].
//
// The name in the file is ignored. The parameters of a named set give that set.
func Parse(data []byte) (*Set, error) {
	r, err := readRecord(data)
	if err != nil {
		return nil, err
	}
	if set := findNamed(r); set != nil && r.origin == nil {
		return set, nil
	}
	return newSet(r)
}

// newSet returns the set that r describes, if it is sound.
func newSet(r *record) (*Set, error) {
	a := newAudit(r)
	a.leanOnGenerator = true
	if err := a.stopAtFailure(soundness(), ErrUnsound); err != nil {
		if a.results["order"] == Passed && a.orderIsPinned() {
			// A false order is the cause of whatever failed after it.
			a.leanOnGenerator = false
			err = cmp.Or(a.stopAtFailure([]rule{orderRule()}, ErrUnsound), err)
		}
		return nil, err
	}
	if a.named != nil {
		return a.named, nil
	}
	eta := a.eta
	set := &Set{record: r, id: r.customID(), eta: func() *endo.Endomorphism { return eta }}
	for c := range a.run(strength()) {
		if c.Result == Failed && set.weakness == nil {
			set.weakness = c.err(ErrWeak)
		}
	}
	set.bits = a.bits
	set.file = set.MarshalJSON
	return set, nil
}

// newNamedSet trusts m, which the tests check.
func newNamedSet(m *members) *Set {
	r := must(m.record())
	return &Set{
		record: r, id: m.Name, named: true, bits: rating(r.q, r.genus, r.order),
		eta: sync.OnceValue(func() *endo.Endomorphism {
			return must(r.endomorphism(must(r.field())))
		}),
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Sprintf("params: built-in set: %v", err))
	}
	return value
}

// ID identifies the parameters: it is the name of a named set, and otherwise
// "custom-" and 64 hexadecimal digits of a digest.
func (s *Set) ID() string { return s.id }

// Name is the name to show, and equals [Set.ID]. It is never text from a file.
func (s *Set) Name() string { return s.id }

// IsNamed reports whether s is one of the sets in [Names].
func (s *Set) IsNamed() bool { return s.named }

// Family returns the curve's family.
func (s *Set) Family() Family { return s.record.family }

// Genus returns 2 or 3.
func (s *Set) Genus() int { return s.record.genus }

// Order returns n, the subgroup's order: an odd prime other than 2g + 1.
func (s *Set) Order() *big.Int { return new(big.Int).Set(s.record.order) }

// Cofactor returns the Jacobian's order over n. It is not a multiple of n.
func (s *Set) Cofactor() *big.Int { return new(big.Int).Set(s.record.cofactor) }

// Lambda returns the integer in [1, n-1] by which eta multiplies the subgroup.
func (s *Set) Lambda() *big.Int { return new(big.Int).Set(s.record.lambda) }

// Generator returns the uncompressed encoding of the subgroup's generator.
func (s *Set) Generator() []byte { return bytes.Clone(s.record.generator) }

// Endomorphism returns eta, and through it the curve and the field. A named
// set builds them on the first call.
func (s *Set) Endomorphism() *endo.Endomorphism { return s.eta() }

// SecurityBits returns about the base-2 logarithm of the cost of the best known
// attack, and at most 256, the bits of a signing seed. It is 0 if the set has a
// weak structure, for which no cost is claimed.
func (s *Set) SecurityBits() int { return s.bits }

// Weakness returns nil for a named set, and for a custom set that meets every
// condition of strength, a rating of 100 bits among them. Otherwise the error
// matches [ErrWeak] and names the first condition that fails. To refuse weak
// sets, named ones included, call [Set.RequireBits].
func (s *Set) Weakness() error { return s.weakness }

// RequireBits is how a program refuses weak sets. It returns an error that
// matches [ErrWeak] if s has a [Set.Weakness] or is rated below bits. Named sets
// are no exception: RequireBits(100) refuses as5-5e37.
func (s *Set) RequireBits(bits int) error {
	if s.weakness == nil && s.bits < bits {
		return fmt.Errorf("%w: %s is rated at about %d bits, below %d", ErrWeak, s.id, s.bits, bits)
	}
	return s.weakness
}
