package params

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"sync"
	"time"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/count/weil"
)

// Errors of [Search] and [Count], for errors.Is.
var (
	// ErrRequest is a search or count that cannot succeed.
	ErrRequest = errors.New("params: the search cannot succeed")
	// ErrNoGP is a search or count that needs PARI/GP where it is not installed.
	ErrNoGP = errors.New("params: PARI/GP is needed to count points over this field")
	// ErrCheckpoint is a checkpoint that is damaged or from another search.
	ErrCheckpoint = errors.New("params: unusable checkpoint")
)

// SearchOptions describes a search. Family, Genus, P, Degree and Seed determine
// the result; the other fields never change it.
type SearchOptions struct {
	Family Family
	Genus  int      // 2 or 3
	P      *big.Int // the characteristic
	Degree int      // the field has P^Degree elements; 0 means 1
	Seed   string   // 1 to 256 bytes of UTF-8 with no control characters

	// Insecure allows a field over which every set is weak.
	Insecure bool
	// Workers is how many candidates to count at once; 0 means one a core.
	// Fewer run if memory is short.
	Workers int
	// GP is the name or path of PARI/GP's program; "" means "gp".
	GP string
	// Resume, if not empty, is a [Progress.Checkpoint] of the same search.
	Resume []byte
	// Progress, if not nil, is called on Search's goroutine: once the request
	// is accepted, and after each curve that is counted.
	Progress func(Progress)
}

// Progress is the state of a search.
type Progress struct {
	// Candidates is how many candidates have been ruled out with no gap, from
	// counter 0 and including the runs before a resumption.
	Candidates uint64
	// Counted is how many curves this run has counted the points of, in full or
	// until a small prime divided the order.
	Counted int
	// Expected is about how many curves a search counts, on average.
	Expected int
	// Elapsed is the time that this run has taken.
	Elapsed time.Duration
	// Remaining estimates the time still needed, or is 0 before the first count.
	// Candidates are independent, so it does not shrink as the search goes on.
	Remaining time.Duration
	// Method names what counts the points: "PARI/GP", "baby-step giant-step" or
	// "Schoof's algorithm".
	Method string
	// Workers is how many curves are counted at once, and Memory is about the most
	// bytes that each takes.
	Workers int
	Memory  int64
	// Checkpoint is a short text. Keep the latest for [SearchOptions.Resume].
	Checkpoint []byte
}

// Search derives candidate curves from a seed and returns the first whose
// Jacobian has prime order, or p times a prime in the Artin-Schreier family.
// Over a field that admits strong sets it passes over weak ones. The set's file
// records the seed and the counter. docs/custom-curves.md gives the derivation
// and the fields that can be searched.
//
// Before any work, and so before the first call of Progress, it may refuse with
// [ErrRequest], [ErrLimit] (also for want of memory), [ErrWeak] (unless Insecure
// is set), [ErrNoGP] or [ErrCheckpoint]. A tiny field can also run out of
// curves, with ErrRequest. If ctx ends, Search stops its subprocesses and
// returns ctx's error.
func Search(ctx context.Context, options SearchOptions) (*Set, error) {
	s, err := newSearch(ctx, options)
	if err != nil {
		return nil, err
	}
	return s.run(ctx)
}

// outcome is the verdict on one candidate.
type outcome struct {
	counter uint64
	counted bool
	set     *Set // nil if the candidate is ruled out
	err     error
}

// count gives up on a curve once an odd prime is known to divide its order.
// Where that can happen, the cofactor is 1 and the order far exceeds the prime.
func (s *search) count(ctx context.Context, eta *endo.Endomorphism, random io.Reader) (weil.Polynomial, error) {
	return s.method.count(ctx, eta, random, func(f pointcount.Findings) bool { return f.Factor == 0 })
}

// decide is examine, with a curve that count gave up on ruled out.
func (s *search) decide(ctx context.Context, counter uint64) outcome {
	o := s.examine(ctx, counter)
	if errors.Is(o.err, pointcount.ErrDropped) {
		o.counted, o.err = true, nil
	}
	return o
}

// run hands out counters in order and settles them in order, so the result does
// not depend on which worker finishes first.
func (s *search) run(ctx context.Context) (*Set, error) {
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()

	size := s.method.jobs
	outcomes := make(chan outcome, size)
	early := make(map[uint64]outcome)
	next, settled, end := s.start, s.start, s.candidateLimit()
	busy, counted, began := 0, 0, time.Now()
	s.report(settled, 0, 0)
	for settled < end {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for ; busy < size && next < end; busy, next = busy+1, next+1 {
			counter := next
			workers.Go(func() { outcomes <- s.decide(ctx, counter) })
		}
		o := <-outcomes
		busy--
		if early[o.counter] = o; o.set != nil || o.err != nil {
			end = min(end, o.counter+1)
		}
		for first, ok := early[settled]; ok; first, ok = early[settled] {
			if first.set != nil || first.err != nil {
				return first.set, first.err
			}
			delete(early, settled)
			settled++
		}
		if o.counted {
			counted++
			s.report(settled, counted, time.Since(began))
		}
	}
	return nil, fmt.Errorf("%w: none of %d candidates has a suitable order; take a larger field", ErrRequest, end)
}

// candidateLimit is 32 times the number of curves, after which each has been
// tried with overwhelming probability, but at most 2^20.
func (s *search) candidateLimit() uint64 {
	limit := new(big.Int).Lsh(s.base.q, 5)
	if s.base.family == Mestre {
		limit.Mul(limit, s.base.q)
	}
	if limit.BitLen() > 20 {
		return 1 << 20
	}
	return limit.Uint64()
}

func (s *search) report(settled uint64, counted int, elapsed time.Duration) {
	if s.options.Progress == nil {
		return
	}
	// An odd number near n is prime once in ln(n)/2 tries. Only primes that
	// split in Z[eta] divide an order often, which makes that about ln(n)/3.
	expected := 1 + int(float64(s.base.genus*s.base.q.BitLen())*math.Ln2/3)
	p := Progress{
		Candidates: settled, Counted: counted, Expected: expected, Elapsed: elapsed,
		Method: s.method.name, Workers: s.method.jobs, Memory: int64(s.method.memory),
		Checkpoint: s.checkpoint(settled),
	}
	if counted > 0 {
		p.Remaining = elapsed / time.Duration(counted) * time.Duration(expected)
	}
	s.options.Progress(p)
}
