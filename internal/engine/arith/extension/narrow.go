package extension

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// narrow is a field whose characteristic is so small that a coefficient of a
// product accumulates in one word. An element has a word for each coefficient.
type narrow struct {
	reduced
	degree     int
	p          uint64
	reciprocal uint64 // floor(2^64 / p)
	tail       []term // the non-zero terms of z^degree
}

type term struct {
	exponent    int
	coefficient uint64
}

// fitsNarrow reports whether 2 degree p^2 < 2^64. Mul adds at most degree
// products of coefficients to a word, and as many again while it reduces.
func fitsNarrow(p *big.Int, degree int) bool {
	bound := big.NewInt(2 * int64(degree))
	return bound.Mul(bound, p).Mul(bound, p).IsUint64()
}

func newNarrow(p *big.Int, tail []*big.Int) *narrow {
	f := &narrow{degree: len(tail), p: p.Uint64(), reciprocal: math.MaxUint64 / p.Uint64()}
	for i, c := range tail {
		if c.Sign() != 0 {
			f.tail = append(f.tail, term{i, c.Uint64()})
		}
	}
	return f
}

// divMod divides any word by p. The estimate of the quotient is short by less
// than 1 + x/2^64 < 2, so by 0 or 1.
func (f *narrow) divMod(x uint64) (quotient, remainder uint64) {
	quotient, _ = bits.Mul64(x, f.reciprocal)
	excess := x - (quotient+1)*f.p
	return quotient + 1 - excess>>63, f.lift(excess)
}

// lift reduces a two's-complement x in [-p, p).
func (f *narrow) lift(x uint64) uint64 { return x + f.p&-(x>>63) }

func (f *narrow) Words() int { return f.degree }

func (f *narrow) Add(z, x, y []uint64) {
	for i := range z {
		z[i] = f.lift(x[i] + y[i] - f.p)
	}
}

func (f *narrow) Sub(z, x, y []uint64) {
	for i := range z {
		z[i] = f.lift(x[i] - y[i])
	}
}

func (f *narrow) Square(z, x []uint64) { f.Mul(z, x, x) }

func (f *narrow) Mul(z, x, y []uint64) {
	// Clearing the largest buffer would dominate a product of low degree.
	const lowDegree = 16
	if f.degree <= lowDegree {
		var t [2 * lowDegree]uint64
		f.mul(z, x, y, t[:])
	} else {
		var t [2 * maxDegree]uint64
		f.mul(z, x, y, t[:])
	}
}

// mul is Mul with 2 degree zero words of scratch space.
func (f *narrow) mul(z, x, y, t []uint64) {
	n := f.degree
	convolve(t, x[:n], y[:n])
	for i := n - 2; i >= 0; i-- {
		_, lead := f.divMod(t[n+i])
		row := t[i:]
		for _, term := range f.tail {
			row[term.exponent] += lead * term.coefficient
		}
	}
	for i := range z {
		_, z[i] = f.divMod(t[i])
	}
}

// convolve adds the product of the integer polynomials x and y to t. It takes
// two rows at a time to halve the loads and stores.
func convolve(t, x, y []uint64) {
	for ; len(x) >= 2; t, x = t[2:], x[2:] {
		x0, x1, row := x[0], x[1], t[:len(y)]
		var previous uint64
		for j, c := range y {
			row[j] += x0*c + previous
			previous = x1 * c
		}
		t[len(y)] += previous
	}
	if len(x) == 1 {
		for j, c := range y {
			t[j] += x[0] * c
		}
	}
}

func (f *narrow) Sgn0(x []uint64) (sign uint64) {
	for i := len(x) - 1; i >= 0; i-- {
		sign = x[i]&1 | sign&limbs.IsZero(x[i:i+1])
	}
	return sign
}

func (f *narrow) SetInt(z, n []uint64) {
	var buffer [maxLimbs]uint64
	rest := buffer[:copy(buffer[:], n)]
	for i := range z {
		// Long division by half words, which works because p < 2^32.
		var hi, lo, remainder uint64
		for j := len(rest) - 1; j >= 0; j-- {
			hi, remainder = f.divMod(remainder<<32 | rest[j]>>32)
			lo, remainder = f.divMod(remainder<<32 | rest[j]&math.MaxUint32)
			rest[j] = hi<<32 | lo
		}
		z[i] = remainder
	}
}

func (f *narrow) Int(n, x []uint64) {
	var buffer [maxLimbs]uint64
	sum := buffer[:len(n)]
	for i := len(x) - 1; i >= 0; i-- {
		carry := x[i]
		for j := range sum {
			carry, sum[j] = limbs.MulAdd(sum[j], f.p, carry, 0)
		}
	}
	copy(n, sum)
}
