package modp

import (
	"math/big"
	"math/bits"
	"slices"
)

// convolver multiplies polynomials over the integers, modulo enough word-sized
// primes, and reduces the result modulo p.
type convolver struct {
	k       *Field
	primes  []*nttPrime
	weights [maxPrimes + 1]Element // M/m for each prime m, and -M last; M is their product
	unscale []uint64               // 2^64 m/M modulo each m
	scratch [2]spectrum
}

// maxPrimes of almost 62 bits hold 2^maxLogSize products of MaxBits-bit numbers.
const maxPrimes = 5

// spectrum is a polynomial's transforms modulo each prime, end to end.
type spectrum []uint64

func newConvolver(k *Field) *convolver {
	c, p, product := &convolver{k: k}, k.general.Characteristic(), big.NewInt(1)
	for limit := uint64(1<<62 + 1); product.BitLen() <= 2*p.BitLen()+maxLogSize+2; {
		t := primeBelow(limit)
		c.primes, limit = append(c.primes, t), t.m
		product.Mul(product, new(big.Int).SetUint64(t.m))
	}
	for i, t := range c.primes {
		m := new(big.Int).SetUint64(t.m)
		others := new(big.Int).Quo(product, m)
		c.unscale = append(c.unscale, t.mul(t.two64.w, new(big.Int).ModInverse(others, m).Uint64()))
		c.weights[i] = words(others.Mod(others, p))
	}
	c.weights[maxPrimes] = words(product.Mod(product.Neg(product), p))
	return c
}

// transformSize returns the least length of a transform that is at least n.
func transformSize(n int) int { return 1 << bits.Len(uint(max(n, 4)-1)) }

// transform returns the spectrum of a, which has at most size coefficients, in
// the memory of s if it fits.
func (c *convolver) transform(s spectrum, a []Element, size int) spectrum {
	s = slices.Grow(s[:0], size*len(c.primes))[:size*len(c.primes)]
	for j, t := range c.primes {
		part := s[j*size:][:size]
		for i := range a {
			part[i] = t.residue(a[i])
		}
		clear(part[len(a):])
		t.forward(part)
	}
	return s
}

// times returns coefficients from to to-1 of a b modulo x^size - 1, where size
// is that of b's transform.
func (c *convolver) times(a []Element, b spectrum, from, to int) []Element {
	c.scratch[0] = c.transform(c.scratch[0], a, len(b)/len(c.primes))
	return c.finish(c.scratch[0], b, from, to)
}

// cyclic is times for a b that has no transform yet.
func (c *convolver) cyclic(a, b []Element, size, from, to int) []Element {
	c.scratch[1] = c.transform(c.scratch[1], b, size)
	if len(a) == len(b) && &a[0] == &b[0] {
		return c.finish(c.scratch[1], c.scratch[1], from, to)
	}
	return c.times(a, c.scratch[1], from, to)
}

// finish is times on two spectra. It overwrites the first.
//
// A coefficient is the sum of y M/m over the primes, less a multiple of M. It is
// below M/4, so that multiple is the sum of the y/m, rounded, and m is near
// enough to 2^62 to stand for it there.
func (c *convolver) finish(a, b spectrum, from, to int) []Element {
	size := len(a) / len(c.primes)
	for j, t := range c.primes {
		part := a[j*size:][:size]
		t.multiply(part, b[j*size:])
		t.backward(part)
		m, unscale := t.m, t.factor(t.mul(c.unscale[j], t.m-(t.m-1)/uint64(size)))
		for i, r := range part[from:to] {
			part[from+i] = unscale.times(r, m)
		}
	}
	out := make([]Element, to-from)
	for i := range out {
		var t0, t1, t2, t3, eighths uint64
		for j := range c.primes {
			y := a[j*size+from+i]
			t0, t1, t2, t3 = addRow(t0, t1, t2, t3, y, c.weights[j])
			eighths += y >> 3
		}
		t0, t1, t2, t3 = addRow(t0, t1, t2, t3, (eighths+1<<58)>>59, c.weights[maxPrimes])
		out[i] = c.k.reduceAny(t0, t1, t2, t3)
	}
	return out
}
