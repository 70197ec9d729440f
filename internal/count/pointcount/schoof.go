package pointcount

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/genus2"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/modp"
	"github.com/etajac/etajac/internal/count/schoof"
	"github.com/etajac/etajac/internal/count/weil"
)

const (
	// MaxSchoofBits is the most bits in p for which Schoof works.
	MaxSchoofBits = modp.MaxBits

	// maxNorm leaves spare primes: those up to 71 are enough for MaxSchoofBits.
	maxNorm = 101
	// maxBound limits the last search, whose table then takes 256 MiB.
	maxBound = 28e6
)

// SchoofMemory is as Memory, for Schoof. Below 2^64 it is exceeded only on a
// curve that makes most primes fail.
func SchoofMemory(p *big.Int) memory.Bytes {
	if p.BitLen() <= 64 {
		return Memory
	}
	return 640 * memory.MiB
}

// ErrDropped is a count that its watcher ended.
var ErrDropped = errors.New("pointcount: the curve was dropped")

// Findings is what Schoof's algorithm knows so far.
type Findings struct {
	// Factor and TwistFactor are an odd prime that divides the order of the
	// Jacobian and of its twist, or 0 if none is known.
	Factor, TwistFactor int64
	// Done estimates the part of the work that is done, from 0 to 1.
	Done float64
}

// Schoof returns Frobenius's polynomial, which has passed Check, for a curve of
// genus 2 over a prime field. It finds psi (see Count) modulo small primes of
// Z[eta], and then searches that coset as Count searches the whole ring.
//
// watch, if not nil, is called after each prime. If it returns false, the
// error is ErrDropped.
func Schoof(ctx context.Context, eta *endo.Endomorphism, random io.Reader, watch func(Findings) bool) (weil.Polynomial, error) {
	c := eta.Curve()
	p := c.Field().Order()
	if c.Genus() != 2 || c.Field().Degree() != 1 || p.BitLen() > MaxSchoofBits || !c.F().Leading().IsOne() {
		return nil, fmt.Errorf("pointcount: Schoof's algorithm takes a monic quintic modulo a prime below 2^%d", MaxSchoofBits)
	}
	curve, err := schoof.New(eta, random)
	if err != nil {
		return nil, err
	}
	return narrow(ctx, eta, random, curve.Trace, watch)
}

// narrow is Schoof with a given source of traces.
func narrow(ctx context.Context, eta *endo.Endomorphism, random io.Reader,
	trace func(context.Context, schoof.Prime) (int64, error), watch func(Findings) bool,
) (weil.Polynomial, error) {
	c := eta.Curve()
	p := c.Field().Order()
	known, found, total := schoof.Everything(), Findings{}, schoofWork(p)
	var skipped error
	for _, prime := range schoof.Primes(maxNorm) {
		if !worthwhile(prime, cosetRegion(p, known).bound) {
			break
		}
		t, err := trace(ctx, prime)
		if errors.Is(err, schoof.ErrSpecial) {
			skipped = fmt.Errorf("modulo %d, %w", prime.Norm, err)
			continue
		} else if err != nil {
			return nil, err
		}
		known = known.Refine(prime, t)
		// The orders are the norms of p + 1 - psi and p + 1 + psi.
		l := prime.Norm
		pPlus1 := new(big.Int).Mod(p, big.NewInt(l)).Int64() + 1
		if (pPlus1-t)%l == 0 {
			found.Factor = l
		}
		if (pPlus1+t)%l == 0 {
			found.TwistFactor = l
		}
		if found.Done = min(1, found.Done+primeWork(prime)/total); watch != nil && !watch(found) {
			return nil, ErrDropped
		}
	}
	where := cosetRegion(p, known)
	if where.bound > maxBound {
		return nil, fmt.Errorf("pointcount: Schoof's algorithm fails on this curve at too many primes: %w", skipped)
	}
	return babyGiant(ctx, eta, wideAdder{genus2.NewAdder(modp.NewField(c.Field()), c)}, where, random)
}

// primeWork is the time that a trace takes, in units of the time that the last
// search takes for each 1 in its bound.
func primeWork(prime schoof.Prime) float64 { return 30 * math.Pow(float64(prime.Norm), 3) }

// worthwhile reports whether to use a prime before a search with this bound.
func worthwhile(prime schoof.Prime, bound float64) bool {
	return bound > min(primeWork(prime), maxBound)
}

// schoofWork estimates a whole count, in the units of primeWork.
func schoofWork(p *big.Int) (work float64) {
	bound := cosetRegion(p, schoof.Everything()).bound
	for _, prime := range schoof.Primes(maxNorm) {
		if worthwhile(prime, bound) {
			work, bound = work+primeWork(prime), bound/math.Sqrt(float64(prime.Norm))
		}
	}
	return work + bound
}

// cosetRegion returns the members of c that could be psi.
//
// Such a one is Offset + Modulus z. The dual basis weighs z's conjugates by
// (2 - eta_i)/5, which is 0.28 and 0.72, to give a coordinate.
func cosetRegion(p *big.Int, c schoof.Coset) region {
	coordinates := func(x schoof.Integer) vector { return vector{x.B - x.A, -x.A} }
	o1, o2 := c.Offset.Conjugates()
	m1, m2 := c.Modulus.Conjugates()
	z1, z2 := (traceBound(p)+math.Abs(o1))/math.Abs(m1), (traceBound(p)+math.Abs(o2))/math.Abs(m2)
	return region{
		origin: coordinates(c.Offset),
		steps:  []vector{coordinates(c.Modulus.Mul(schoof.Integer{B: 1})), coordinates(c.Modulus.Mul(schoof.Integer{A: -1, B: -1}))},
		bound:  0.73*max(z1, z2) + 0.27*min(z1, z2),
	}
}

// wideAdder is the lanes of a prime field too large for adder.
type wideAdder struct{ *genus2.Adder }

func (k wideAdder) fromDivisor(d hec.Divisor) genus2.Class { return k.Import(d) }

func (k wideAdder) addToAll(row []genus2.Class, step *genus2.Class) {
	k.Add(row, func(int) *genus2.Class { return step })
}

func (wideAdder) hash(c *genus2.Class) uint64 { return hashWords(c.U0.Word(), c.U1.Word()) }
