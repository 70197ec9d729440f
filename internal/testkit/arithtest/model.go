package arithtest

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// model is F_q in math/big.
type model struct {
	p       *big.Int
	modulus []*big.Int
	degree  int
	limbs   int // of q
}

// value is an element of a model: its coefficients, lowest first.
type value []*big.Int

func newModel(p *big.Int, modulus []*big.Int) *model {
	if len(modulus) == 0 {
		modulus = []*big.Int{new(big.Int), big.NewInt(1)}
	}
	degree := len(modulus) - 1
	q := new(big.Int).Exp(p, big.NewInt(int64(degree)), nil)
	return &model{p, modulus, degree, limbs.Count(q.BitLen())}
}

func zeros(n int) value {
	z := make(value, n)
	for i := range z {
		z[i] = new(big.Int)
	}
	return z
}

func (m *model) add(x, y value) value { return m.termwise((*big.Int).Add, x, y) }
func (m *model) sub(x, y value) value { return m.termwise((*big.Int).Sub, x, y) }

func (m *model) termwise(op func(z, x, y *big.Int) *big.Int, x, y value) value {
	z := zeros(m.degree)
	for i, c := range z {
		c.Mod(op(c, x[i], y[i]), m.p)
	}
	return z
}

func (m *model) mul(x, y value) value {
	z, product := zeros(2*m.degree-1), new(big.Int)
	for i, a := range x {
		for j, b := range y {
			z[i+j].Add(z[i+j], product.Mul(a, b))
		}
	}
	for i := len(z) - 1; i >= 0; i-- {
		z[i].Mod(z[i], m.p)
		if shift := i - m.degree; shift >= 0 {
			for j, c := range m.modulus[:m.degree] {
				z[shift+j].Sub(z[shift+j], product.Mul(z[i], c))
			}
		}
	}
	return z[:m.degree]
}

// integer returns int(x).
func (m *model) integer(x value) *big.Int {
	n := new(big.Int)
	for i := len(x) - 1; i >= 0; i-- {
		n.Mul(n, m.p).Add(n, x[i])
	}
	return n
}

// signAndZero returns sgn0(x), and 1 if x is 0.
func (x value) signAndZero() (sign, zero uint64) {
	for _, c := range x {
		if c.Sign() != 0 {
			return uint64(c.Bit(0)), 0
		}
	}
	return 0, 1
}
