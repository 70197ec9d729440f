package vm

import (
	"math/bits"

	"github.com/etajac/etajac/internal/engine/arith"
)

// In F_{p^n}, the norm N = x^r, for r = 1 + p + ... + p^(n-1), lies in F_p. An
// inverse, a square root and Euler's criterion are each a power of x near r
// times a small power of N. Raising to a power of p is linear, so Itoh and
// Tsujii's chain gets there in about 2 log n steps. For odd n,
//
//	(r - 1)/2 = p (p + 1)/2 (1 + p^2 + p^4 + ... + p^(n-3)).

// normChain holds the powers of Frobenius that the chain needs.
type normChain struct {
	p         uint64
	terms     int                   // (n - 1)/2
	frobenius []func(z, x []uint64) // entry k raises to p^k, or is nil
}

func (m *Machine) newNormChain(mapper arith.Mapper) *normChain {
	n, words, p := m.model.Degree(), m.Words(), m.model.Characteristic()
	c := &normChain{p.Uint64(), n / 2, make([]func(z, x []uint64), n)}
	generator, err := m.model.FromInt(p)
	if err != nil {
		panic("vm: the field is not an extension")
	}
	conjugate, images := m.Constant(generator.Exp(p)), make([]uint64, n*words)
	m.SetOne(images)
	for k := 1; k < n; k++ {
		if c.needs(k) {
			for i := words; i < len(images); i += words {
				m.Mul(images[i:i+words], images[i-words:i], conjugate)
			}
			c.frobenius[k] = mapper.LinearMap(images)
		}
		c.frobenius[1](conjugate, conjugate)
	}
	return c
}

// needs reports whether norm raises to p^k.
func (c *normChain) needs(k int) bool {
	for terms := c.terms / 2; terms > 0; terms /= 2 {
		if k == 2*terms {
			return true
		}
	}
	return k == 1
}

// norm returns x^((r-1)/2), its square N/x, and N, all taken from w.
func (m *Machine) norm(w *Work, x []uint64) (half, conjugates, norm []uint64) {
	c, n := m.norms(), len(m.one)
	first, half, t := w.Take(n), w.Take(n), w.Take(n)
	m.timesPower(w, first, x, x, c.p/2)
	c.frobenius[1](first, first)
	// half is the product of first^(p^2i) for i below the leading bits of terms.
	copy(half, first)
	for i := bits.Len(uint(c.terms)) - 2; i >= 0; i-- {
		c.frobenius[2*(c.terms>>(i+1))](t, half)
		m.Mul(half, half, t)
		if c.terms>>i&1 == 1 {
			c.frobenius[2](half, half)
			m.Mul(half, half, first)
		}
	}
	m.Square(first, half)
	m.Mul(t, first, x)
	return half, first, t
}

// timesPower sets z = x y^e, for a small public e.
func (m *Machine) timesPower(w *Work, z, x, y []uint64, e uint64) {
	y = w.Copy(y)
	for copy(z, x); e > 0; e /= 2 {
		if e%2 == 1 {
			m.Mul(z, z, y)
		}
		if e > 1 {
			m.Square(y, y)
		}
	}
}
