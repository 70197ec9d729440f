package schoof

import (
	"math"
	"math/big"
)

// Integer is A + B eta, where eta^2 = 1 - eta.
type Integer struct{ A, B int64 }

func (x Integer) add(y Integer) Integer { return Integer{x.A + y.A, x.B + y.B} }

// Mul returns x y.
func (x Integer) Mul(y Integer) Integer {
	return Integer{x.A*y.A + x.B*y.B, x.A*y.B + x.B*y.A - x.B*y.B}
}

// Conjugates returns x's two real values, the first with eta positive.
func (x Integer) Conjugates() (float64, float64) {
	a, b := float64(x.A), float64(x.B)
	return a + b*(math.Phi-1), a - b*math.Phi
}

// size is the trace of x^2.
func (x Integer) size() float64 {
	first, second := x.Conjugates()
	return first*first + second*second
}

// balanced returns x times the unit that makes its size least.
func (x Integer) balanced() Integer {
	for _, unit := range []Integer{{0, 1}, {1, 1}} {
		for x.Mul(unit).size() < x.size() {
			x = x.Mul(unit)
		}
	}
	return x
}

// Prime is a prime of Z[eta] whose norm is a prime number.
type Prime struct {
	Norm      int64
	root      int64   // eta modulo the prime
	generator Integer // of least size
}

// Primes returns the primes whose norm is an odd prime up to limit, by norm.
func Primes(limit int64) (primes []Prime) {
	for l := int64(5); l <= limit; l += 2 {
		for root := range l {
			if (root*root+root-1)%l == 0 && big.NewInt(l).ProbablyPrime(0) {
				primes = append(primes, Prime{l, root, generator(l, root)})
			}
		}
	}
	return primes
}

func generator(l, root int64) Integer {
	for b := int64(1); ; b++ {
		for _, a := range []int64{-b * root % l, -b*root%l + l} {
			if norm := a*a - a*b - b*b; norm == l || norm == -l {
				return Integer{a, b}.balanced()
			}
		}
	}
}

// Reduce returns x modulo the prime, from 0 to Norm - 1.
func (p Prime) Reduce(x Integer) int64 {
	return ((x.A+x.B%p.Norm*p.root)%p.Norm + p.Norm) % p.Norm
}

// Coset is Offset plus the multiples of Modulus. The conjugates of Modulus are
// within a factor of 1.62 in size, and those of Offset are at most 1.06 times them.
type Coset struct{ Offset, Modulus Integer }

// Everything is all of Z[eta].
func Everything() Coset { return Coset{Modulus: Integer{A: 1}} }

// Refine returns the members of c that are residue modulo a new prime. The
// conjugates of c's modulus must be below 2^55.
func (c Coset) Refine(p Prime, residue int64) Coset {
	for p.Reduce(c.Offset) != residue {
		c.Offset = c.Offset.add(c.Modulus)
	}
	c.Modulus = c.Modulus.Mul(p.generator).balanced()
	// Take away the nearest multiple of the modulus.
	o1, o2 := c.Offset.Conjugates()
	m1, m2 := c.Modulus.Conjugates()
	b := math.Round((o1/m1 - o2/m2) / math.Sqrt(5))
	a := math.Round((o1/m1 + o2/m2 + b) / 2)
	c.Offset = c.Offset.add(c.Modulus.Mul(Integer{int64(-a), int64(-b)}))
	return c
}
