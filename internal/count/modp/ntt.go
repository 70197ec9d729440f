package modp

import (
	"math/big"
	"math/bits"
)

// maxLogSize bounds a transform's length, at 2^maxLogSize.
const maxLogSize = 20

// nttPrime is a prime m just below 2^62 that is 1 modulo 2^maxLogSize, with its
// number-theoretic transform. Sums are reduced lazily, as by Harvey (2014).
type nttPrime struct {
	m          uint64
	inverse    uint64 // 1/m modulo 2^64
	root       uint64 // of order 2^maxLogSize
	two64      factor
	two128     factor
	roots      []factor // roots[2k] and roots[2k+1] square to roots[k] and -roots[k]
	reciprocal []factor // of roots
}

// factor is a constant below m with Shoup's quotient, w 2^64/m.
type factor struct{ w, quotient uint64 }

// times returns w x modulo m, below 2m, for any x.
func (f factor) times(x, m uint64) uint64 {
	q, _ := bits.Mul64(x, f.quotient)
	return x*f.w - q*m
}

// fold takes x below 2 bound to x below bound.
func fold(x, bound uint64) uint64 { return min(x, x-bound) }

// primeBelow returns the greatest nttPrime below limit, which is 1 modulo 2^maxLogSize.
func primeBelow(limit uint64) *nttPrime {
	t := &nttPrime{m: limit - 1<<maxLogSize}
	for !new(big.Int).SetUint64(t.m).ProbablyPrime(0) { // exact below 2^64
		t.m -= 1 << maxLogSize
	}
	nonSquare := uint64(2)
	for t.exp(nonSquare, t.m/2) == 1 {
		nonSquare++
	}
	t.inverse, t.root = wordInverse(t.m), t.exp(nonSquare, t.m>>maxLogSize)
	t.two64, t.two128 = t.factor(t.exp(2, 64)), t.factor(t.exp(2, 128))
	t.roots, t.reciprocal = []factor{t.factor(1)}, []factor{t.factor(1)}
	return t
}

func (t *nttPrime) mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return bits.Rem64(high, low, t.m)
}

func (t *nttPrime) exp(a, e uint64) uint64 {
	power := uint64(1)
	for ; e > 0; e, a = e>>1, t.mul(a, a) {
		if e&1 == 1 {
			power = t.mul(power, a)
		}
	}
	return power
}

func (t *nttPrime) factor(w uint64) factor {
	quotient, _ := bits.Div64(w, 0, t.m)
	return factor{w, quotient}
}

// grow extends the tables to transforms of the given length.
func (t *nttPrime) grow(size int) {
	for n := len(t.roots); 2*n < size; n *= 2 {
		root := t.exp(t.root, uint64(1<<maxLogSize/(4*n)))
		reciprocal := t.exp(root, t.m-2)
		for i := range n {
			t.roots = append(t.roots, t.factor(t.mul(t.roots[i].w, root)))
			t.reciprocal = append(t.reciprocal, t.factor(t.mul(t.reciprocal[i].w, reciprocal)))
		}
	}
}

// residue returns a's words modulo m, below 4m.
func (t *nttPrime) residue(a Element) uint64 {
	r := a.w0 - a.w0>>62*t.m + t.two64.times(a.w1, t.m)
	if a.w2 != 0 {
		r = fold(r, 2*t.m) + t.two128.times(a.w2, t.m)
	}
	return r
}

// forward evaluates a at the roots of unity, in the order of t.roots. Its
// length is a power of 2, at least 4. Values are below 4m before and after.
func (t *nttPrime) forward(a []uint64) {
	t.grow(len(a))
	m := t.m
	for half := len(a) / 2; half > 2; half /= 2 {
		for k, w := range t.roots[:len(a)/(2*half)] {
			splitBlock(a[2*k*half:][:half], a[(2*k+1)*half:][:half], w, m)
		}
	}
	for k := range len(a) / 4 {
		b, w := (*[4]uint64)(a[4*k:]), t.roots[k]
		b0, b2 := split(b[0], b[2], w, m)
		b1, b3 := split(b[1], b[3], w, m)
		b[0], b[1] = split(b0, b1, t.roots[2*k], m)
		b[2], b[3] = split(b2, b3, t.roots[2*k+1], m)
	}
}

// backward is len(a) times the inverse of forward, on values below 2m.
func (t *nttPrime) backward(a []uint64) {
	m := t.m
	for k := range len(a) / 4 {
		b, w := (*[4]uint64)(a[4*k:]), t.reciprocal[k]
		b0, b1 := join(b[0], b[1], t.reciprocal[2*k], m)
		b2, b3 := join(b[2], b[3], t.reciprocal[2*k+1], m)
		b[0], b[2] = join(b0, b2, w, m)
		b[1], b[3] = join(b1, b3, w, m)
	}
	for half := 4; half < len(a); half *= 2 {
		for k, w := range t.reciprocal[:len(a)/(2*half)] {
			joinBlock(a[2*k*half:][:half], a[(2*k+1)*half:][:half], w, m)
		}
	}
}

// split returns x + w y and x - w y.
func split(x, y uint64, w factor, m uint64) (_, _ uint64) {
	x, y = fold(x, 2*m), w.times(y, m)
	return x + y, x - y + 2*m
}

// join returns x + y and w (x - y).
func join(x, y uint64, w factor, m uint64) (_, _ uint64) {
	return fold(x+y, 2*m), w.times(x-y+2*m, m)
}

// The two loops stay apart from their callers, to keep all in registers.

//go:noinline
func splitBlock(x, y []uint64, w factor, m uint64) {
	y = y[:len(x)]
	for i := range x {
		x[i], y[i] = split(x[i], y[i], w, m)
	}
}

//go:noinline
func joinBlock(x, y []uint64, w factor, m uint64) {
	y = y[:len(x)]
	for i := range x {
		x[i], y[i] = join(x[i], y[i], w, m)
	}
}

// multiply sets a to the a[i] b[i]/2^64, below 2m, from values below 4m.
func (t *nttPrime) multiply(a, b []uint64) {
	m, inverse := t.m, t.inverse
	b = b[:len(a)]
	for i := range a {
		high, low := bits.Mul64(fold(a[i], 2*m), fold(b[i], 2*m))
		correction, _ := bits.Mul64(low*inverse, m)
		a[i] = high - correction + m
	}
}
