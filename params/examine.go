package params

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/pointcount"
)

// examine decides one candidate. The verdict depends only on the curve.
func (s *search) examine(ctx context.Context, counter uint64) outcome {
	o := outcome{counter: counter}
	r := s.base
	r.origin = &origin{s.options.Seed, counter}
	r.s, r.t = r.candidate()
	eta, err := r.endomorphism(s.k)
	// A factor of f is a class of order 2, so only an irreducible f is counted.
	if err != nil || !eta.Curve().F().IsIrreducible() {
		return o
	}
	if r.charpoly, o.err = s.count(ctx, eta, rand.NewChaCha8(r.digest())); o.err != nil {
		o.err = fmt.Errorf("params: counting points on candidate %d: %w", counter, o.err)
		return o
	}
	o.counted = true
	r.order = new(big.Int).Quo(r.charpoly.At(1), r.cofactor)
	if !isOddPrime(r.order) || r.order.Cmp(r.cofactor) == 0 {
		return o
	}
	generator, err := r.deriveGenerator(eta.Curve())
	if err != nil {
		return o // a tiny curve can lack a suitable point
	}
	r.generator = encoding.Uncompressed(generator)
	if r.lambda, o.err = eigenvalue(eta, generator, r.order); o.err != nil {
		return o
	}
	if o.set, o.err = newSet(&r); o.err == nil && s.strong && o.set.Weakness() != nil {
		o.set = nil
	}
	return o
}

// eigenvalue returns the integer by which eta multiplies d, of prime order n.
//
// It is w + 1/w for a (2g+1)-th root of unity w, in a group of order n - 1 or
// n + 1. For z in that group with z + 1/z = a, the Lucas sequence gives the
// trace of a power of z that is such a root. Squaring w runs through the rest.
func eigenvalue(eta *endo.Endomorphism, d hec.Divisor, n *big.Int) (*big.Int, error) {
	g, multiples := eta.Curve().Genus(), pointcount.NewMultiples(d)
	exponent := new(big.Int).Add(n, big.NewInt(1))
	exponent.Quo(exponent, big.NewInt(int64(2*g+1))) // (n - 1 or n + 1)/(2g+1)
	for a := range int64(1000) {
		lambda := lucas(big.NewInt(a), exponent, n)
		if !isConjugateOfEta(lambda, g, n) {
			continue
		}
		for range g {
			if actsAs(eta, lambda, multiples) {
				return lambda, nil
			}
			lambda = lucas(lambda, big.NewInt(2), n)
		}
		break
	}
	return nil, errors.New("params: eta has no eigenvalue on the generator")
}

// lucas returns z^k + z^-k modulo n, where a = z + 1/z.
func lucas(a, k, n *big.Int) *big.Int {
	two := big.NewInt(2)
	step := func(x, y, minus *big.Int) *big.Int {
		v := new(big.Int).Mul(x, y)
		return v.Mod(v.Sub(v, minus), n)
	}
	low, high := two, a
	for i := k.BitLen() - 1; i >= 0; i-- {
		if k.Bit(i) == 1 {
			low, high = step(low, high, a), step(high, high, two)
		} else {
			low, high = step(low, low, two), step(low, high, a)
		}
	}
	return low
}
