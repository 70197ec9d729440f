package params

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/pointcount"
)

// Result is the outcome of one condition.
type Result string

// The outcomes.
const (
	Passed  Result = "pass"
	Failed  Result = "FAIL"
	Skipped Result = "skip" // it rests on a condition that did not pass
)

// Condition is one line of a [Report]. Its text is safe to print.
type Condition struct {
	Name   string // a stable key such as "n-prime", listed in docs/parameters.md
	Claim  string // what must hold, such as "n is an odd prime"
	Result Result
	Note   string // why it failed or was skipped, or what a pass rests on; may be empty
}

func (c Condition) err(kind error) error { return fmt.Errorf("%w: %s: %s", kind, c.Name, c.Note) }

// Report is the result of [Check].
type Report struct {
	// ID is what [Set.ID] returns for these parameters.
	ID string
	// Sound lists the conditions without which the group would not work as
	// claimed. [Parse] accepts a file exactly when all of them pass.
	Sound []Condition
	// Strong lists the conditions against known attacks, which a user may waive.
	Strong []Condition
	// SecurityBits is as in [Set.SecurityBits], and 0 for an unsound set.
	SecurityBits int
	// Notes are findings that fail nothing, such as the small factors of n - 1
	// and n + 1. They are safe to print.
	Notes []string
}

// Unsoundness returns nil if the set is sound. Otherwise the error matches
// [ErrUnsound] and names the first condition that fails.
func (r *Report) Unsoundness() error { return firstFailure(r.Sound, ErrUnsound) }

// Weakness returns nil if every condition of strength passes. Otherwise the
// error matches [ErrWeak] and names the first that does not.
func (r *Report) Weakness() error { return firstFailure(r.Strong, ErrWeak) }

func firstFailure(conditions []Condition, kind error) error {
	for _, result := range []Result{Failed, Skipped} {
		for _, c := range conditions {
			if c.Result == result {
				return c.err(kind)
			}
		}
	}
	return nil
}

// Check tests every condition on a parameter file, trusting nothing, not even a
// named set. To check a [Set], pass it the result of [Set.MarshalJSON].
//
// A condition that fails is in the report and is not an error. The error is for
// a file that cannot be read, and matches [ErrFormat] or [ErrLimit].
func Check(data []byte) (*Report, error) {
	r, err := readRecord(data)
	if err != nil {
		return nil, err
	}
	a := newAudit(r)
	report := &Report{ID: r.customID()}
	if a.named != nil {
		report.ID = a.named.id
	}
	report.Sound = slices.Collect(a.run(soundness()))
	report.Strong = slices.Collect(a.run(strength()))
	if report.Unsoundness() == nil {
		report.SecurityBits = a.bits
	}
	if r.claimedName != report.ID && slices.Contains(Names(), r.claimedName) {
		report.Notes = append(report.Notes, "the file calls itself "+r.claimedName+", but its parameters are not that set's")
	}
	if a.results["n-prime"] == Passed {
		report.Notes = append(report.Notes, neighbourFactors(r.order)...)
	}
	return report, nil
}

// A rule tests one condition. Its test runs only if those it needs passed.
type rule struct {
	name, claim string
	needs       []string
	test        func(*audit) (note string, err error)
}

// audit is a record and what the rules so far have established about it.
type audit struct {
	*record
	named   *Set // the named set with these parameters, or nil
	results map[string]Result
	// random is seeded with the digest, so one file always gets one verdict.
	random *rand.ChaCha8
	// leanOnGenerator saves the random classes where a generator of order n
	// proves the order anyway. It changes which rule fails, never whether one does.
	leanOnGenerator bool

	k    *field.Field
	eta  *endo.Endomorphism
	base *pointcount.Multiples // of the generator
	bits int
}

func newAudit(r *record) *audit {
	return &audit{record: r, named: findNamed(r), results: map[string]Result{}, random: rand.NewChaCha8(r.digest())}
}

// run tests the rules in order, as far as the caller reads.
func (a *audit) run(rules []rule) iter.Seq[Condition] {
	return func(yield func(Condition) bool) {
		for _, r := range rules {
			if r.name == descent && !a.isArtinSchreierField() {
				a.results[r.name] = Passed
				continue
			}
			c := Condition{Name: r.name, Claim: r.claim}
			c.Result, c.Note = a.apply(r)
			a.results[r.name] = c.Result
			if !yield(c) {
				return
			}
		}
	}
}

// stopAtFailure tests the rules until one fails, and returns that as an error.
func (a *audit) stopAtFailure(rules []rule, kind error) error {
	for c := range a.run(rules) {
		if c.Result == Failed {
			return c.err(kind)
		}
	}
	return nil
}

func (a *audit) apply(r rule) (Result, string) {
	for _, name := range r.needs {
		if a.results[name] != Passed {
			return Skipped, "needs " + name
		}
	}
	note, err := r.test(a)
	if err != nil {
		return Failed, err.Error()
	}
	return Passed, note
}
