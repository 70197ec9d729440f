package pointcount

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/etajac/etajac/hec"
)

// ErrUnfactored is a multiple of an order that ClassOrder could not factor.
var ErrUnfactored = errors.New("the order depends on a composite number that Pollard's rho did not split")

// ClassOrder returns the order of d and its prime factors, least first, given a
// positive multiple that kills d.
func ClassOrder(ctx context.Context, d hec.Divisor, multiple *big.Int) (order *big.Int, primes []*big.Int, err error) {
	order = new(big.Int).Set(multiple)
	// drop divides the order by n for as long as it still kills d.
	drop := func(n *big.Int) {
		for {
			rest, remainder := new(big.Int).QuoRem(order, n, new(big.Int))
			if remainder.Sign() != 0 || !d.ScalarMultVarTime(rest).IsIdentity() {
				return
			}
			order = rest
		}
	}
	for pending := []*big.Int{multiple}; len(pending) > 0; {
		n := pending[0]
		if pending = pending[1:]; n.BitLen() == 1 {
			continue
		}
		drop(n)
		// Only what is left in the order needs factoring.
		switch n = new(big.Int).GCD(nil, nil, n, order); {
		case n.BitLen() == 1:
		case n.ProbablyPrime(8):
			drop(n)
			primes = append(primes, n)
		default:
			factor, err := properFactor(ctx, n)
			if err != nil {
				return nil, nil, err
			}
			pending = append(pending, factor, n.Quo(n, factor))
		}
	}
	primes = slices.DeleteFunc(primes, func(l *big.Int) bool { return new(big.Int).Mod(order, l).Sign() != 0 })
	slices.SortFunc(primes, (*big.Int).Cmp)
	return order, slices.CompactFunc(primes, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }), nil
}

// without returns n with every factor l removed.
func without(n, l *big.Int) *big.Int {
	for new(big.Int).Mod(n, l).Sign() == 0 {
		n = new(big.Int).Quo(n, l)
	}
	return n
}

// rhoSteps is enough for a prime factor of about 40 bits.
const rhoSteps = 1 << 22

// properFactor splits a composite n by trial division, a square root, or Brent's
// form of Pollard's rho.
func properFactor(ctx context.Context, n *big.Int) (*big.Int, error) {
	for l := int64(2); l < 1<<10; l++ {
		if factor := big.NewInt(l); new(big.Int).Mod(n, factor).Sign() == 0 {
			return factor, nil
		}
	}
	if root := new(big.Int).Sqrt(n); new(big.Int).Mul(root, root).Cmp(n) == 0 {
		return root, nil
	}
	var x, saved, product, wide, scratch big.Int
	multiply := func(a, b *big.Int) { scratch.QuoRem(wide.Mul(a, b), n, a) }
	increment, batch := big.NewInt(1), 256
	product.SetInt64(1)
	for steps, i := 0, 1; steps < rhoSteps && ctx.Err() == nil; steps, i = steps+1, i+1 {
		multiply(&x, &x)
		x.Add(&x, increment)
		multiply(&product, new(big.Int).Sub(&x, &saved))
		if i&(i-1) == 0 {
			saved.Set(&x)
		}
		if i%batch != 0 {
			continue
		}
		factor := new(big.Int).GCD(nil, nil, &product, n)
		if factor.Cmp(n) == 0 { // every factor came at once: start again, and look more often
			increment.Add(increment, big.NewInt(1))
			product.SetInt64(1)
			i, batch = 0, max(1, batch/16)
		} else if factor.BitLen() > 1 {
			return factor, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%w: %v", ErrUnfactored, n)
}
