package params

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/pointcount"
)

// CountOptions names a curve as a parameter file does.
type CountOptions struct {
	Family Family
	Genus  int      // 2 or 3
	P      *big.Int // the characteristic
	Degree int      // the field has P^Degree elements; 0 means 1
	// Modulus is an extension's polynomial, such as "z^3 + z + 4". "" means the
	// one that [Search] takes.
	Modulus string
	// S, T and Tau are elements of the field, by [field.Element.Int]. Only
	// Mestre's families have S. Only the cyclotomic ones have Tau, which does not
	// change the answer and may be nil.
	S, T, Tau *big.Int

	// GP is the name or path of PARI/GP's program; "" means "gp".
	GP string
	// Progress, if not nil, is called on Count's goroutine with the method's name,
	// as in [Progress.Method], and an estimate from 0 to 1 of the work done. The
	// first call is with 0, and only Schoof's algorithm makes more.
	Progress func(method string, done float64)
}

// Counted is the result of [Count].
type Counted struct {
	// Charpoly is Frobenius's characteristic polynomial, as in a parameter file,
	// and Coefficients are its 2g + 1 coefficients, lowest first.
	Charpoly     string
	Coefficients []*big.Int
	// Order and TwistOrder are the numbers of classes on the curve and on its
	// quadratic twist: the polynomial's values at 1 and -1.
	Order, TwistOrder *big.Int
	// Modulus is that of the field, or "" for a prime field.
	Modulus string
}

// Count finds Frobenius's polynomial of a curve by the method that fits its
// field, and tests it on random classes of the curve and of its twist.
// docs/counting.md gives the fields, and the time and memory that each takes.
//
// Before any work, and so before the first call of Progress, it may refuse with
// [ErrRequest], [ErrLimit] or [ErrNoGP]. If ctx ends, Count stops its subprocess
// and returns ctx's error.
func Count(ctx context.Context, options CountOptions) (*Counted, error) {
	r, err := countableField(options.Family, options.Genus, options.P, options.Degree)
	if err != nil {
		return nil, refuseCount(err)
	}
	m, err := r.chooseMethod(options.GP, 1, memory.Budget())
	if err != nil {
		return nil, err
	}
	if options.Modulus != "" {
		if r.modulus, err = parseModulus(options.Modulus, r.p); err != nil {
			return nil, refuseCount(fmt.Errorf("the modulus: %w", err))
		}
	}
	r.s, r.t, r.tau = options.S, options.T, options.Tau
	k, err := r.completeField(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, refuseCount(err)
	}
	eta, err := r.endomorphism(k)
	if err != nil {
		return nil, refuseCount(err)
	}
	report := func(f pointcount.Findings) bool {
		if options.Progress != nil {
			options.Progress(m.name, f.Done)
		}
		return true
	}
	report(pointcount.Findings{})
	chi, err := m.count(ctx, eta, rand.NewChaCha8(r.digest()), report)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("params: counting points: %w", err)
	}
	return &Counted{
		Charpoly: formatPolynomial(chi, "x"), Coefficients: chi,
		Order: chi.At(1), TwistOrder: chi.At(-1), Modulus: formatPolynomial(r.modulus, "z"),
	}, nil
}

// countRefusal matches ErrRequest, whose own words speak of a search.
type countRefusal struct{ cause error }

func (e countRefusal) Error() string   { return "params: " + e.cause.Error() }
func (e countRefusal) Unwrap() []error { return []error{ErrRequest, e.cause} }

func refuseCount(err error) error {
	if errors.Is(err, ErrLimit) {
		return err
	}
	return countRefusal{err}
}
