package extension

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/mont"
)

// maxWideWords bounds the length of a wide element. Its p exceeds 2^27, so the
// degree is at most 19, and degree * ceil(bitlen(p)/64) is too.
const maxWideWords = 19

// wide is a field of any characteristic, with coefficients in Montgomery form.
type wide struct {
	reduced
	degree   int
	size     int // limbs in a coefficient
	p        *mont.Modulus
	pInverse []uint64 // 1/p modulo 2^(64 limbs of q)
	tail     []wideTerm
}

type wideTerm struct {
	exponent    int
	coefficient []uint64
}

func newWide(p *big.Int, tail []*big.Int, orderLimbs int) *wide {
	inverse := new(big.Int).Lsh(big.NewInt(1), uint(64*orderLimbs))
	f := &wide{
		degree:   len(tail),
		size:     limbs.Count(p.BitLen()),
		p:        mont.NewModulus(p),
		pInverse: limbs.FromBig(new(big.Int).ModInverse(p, inverse), orderLimbs),
	}
	if f.Words() > maxWideWords {
		panic("extension: an element overflows its buffer")
	}
	for i, c := range tail {
		if c.Sign() != 0 {
			coefficient := limbs.FromBig(c, f.size)
			f.p.ToMont(coefficient, coefficient)
			f.tail = append(f.tail, wideTerm{i, coefficient})
		}
	}
	return f
}

// at returns coefficient i of x.
func (f *wide) at(x []uint64, i int) []uint64 { return x[i*f.size:][:f.size] }

func (f *wide) Words() int { return f.degree * f.size }

func (f *wide) Add(z, x, y []uint64) {
	for i := range f.degree {
		f.p.Add(f.at(z, i), f.at(x, i), f.at(y, i))
	}
}

func (f *wide) Sub(z, x, y []uint64) {
	for i := range f.degree {
		f.p.Sub(f.at(z, i), f.at(x, i), f.at(y, i))
	}
}

func (f *wide) Square(z, x []uint64) { f.Mul(z, x, x) }

func (f *wide) Mul(z, x, y []uint64) {
	var buffer [2 * maxWideWords]uint64
	t := buffer[:]
	product := f.at(t, 2*f.degree-1) // just past the unreduced result
	accumulate := func(i int, a, b []uint64) {
		f.p.Mul(product, a, b)
		f.p.Add(f.at(t, i), f.at(t, i), product)
	}
	for i := range f.degree {
		for j := range f.degree {
			accumulate(i+j, f.at(x, i), f.at(y, j))
		}
	}
	for i := f.degree - 2; i >= 0; i-- {
		for _, term := range f.tail {
			accumulate(i+term.exponent, f.at(t, f.degree+i), term.coefficient)
		}
	}
	copy(z, t)
}

func (f *wide) Sgn0(x []uint64) (sign uint64) {
	var buffer [maxLimbs]uint64
	c := buffer[:f.size]
	for i := f.degree - 1; i >= 0; i-- {
		f.p.FromMont(c, f.at(x, i))
		sign = c[0]&1 | sign&limbs.IsZero(c)
	}
	return sign
}

func (f *wide) SetInt(z, n []uint64) {
	var buffer [3][maxLimbs]uint64
	rest, digit, multiple := buffer[0][:len(n)], buffer[1][:len(n)], buffer[2][:len(n)]
	copy(rest, n)
	for i := range f.degree {
		f.p.Reduce(digit[:f.size], rest)
		f.p.ToMont(f.at(z, i), digit[:f.size])
		// An exact division is a product with the inverse.
		limbs.Sub(multiple, rest, digit)
		limbs.Mul(rest, multiple, f.pInverse)
	}
}

func (f *wide) Int(n, x []uint64) {
	var buffer [3][maxLimbs]uint64
	sum, digit, multiple := buffer[0][:len(n)], buffer[1][:len(n)], buffer[2][:len(n)]
	for i := f.degree - 1; i >= 0; i-- {
		f.p.FromMont(digit[:f.size], f.at(x, i))
		limbs.Mul(multiple, sum, f.p.Value())
		limbs.Add(sum, multiple, digit)
	}
	copy(n, sum)
}
