// Package schoof finds the trace of Frobenius modulo small primes of Z[eta], on
// a Jacobian of genus 2 over a prime field. All data is public.
//
// Frobenius pi satisfies pi^2 - psi pi + p = 0 for some psi in Z[eta]. A prime
// alpha of norm l has a kernel of only l^2 classes, on which psi acts as an
// integer modulo l (Gaudry, Kohel and Smith, 2011). The steps:
//
//   - image.go finds alpha(P), for the generic point P of the curve.
//   - pairs.go finds the pairs of points with alpha(P1) = -alpha(P2).
//   - torsion.go makes P1 + P2 one class, over a ring of degree (l^2 - 1)/2.
//   - trace.go applies Frobenius to that class.
//
// One class of the kernel is enough, so those in special position are dropped.
package schoof

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/internal/count/genus2"
	"github.com/etajac/etajac/internal/count/modp"
)

// ErrSpecial is a prime that tells nothing about this curve. Others may.
var ErrSpecial = errors.New("no torsion class is in general position")

func special(why string) error { return fmt.Errorf("%w: %s", ErrSpecial, why) }

// Curve is a curve to find traces on. It is not safe for concurrent use.
type Curve struct {
	eta    *endo.Endomorphism
	random io.Reader
	k      *modp.Field
	r      *modp.Ring
	f      modp.Poly
	adder  *genus2.Adder

	abscissas *modp.Progression
	samples   []sample // the points found so far over abscissas
}

// New prepares eta's curve. Its equation must be a monic quintic over a prime
// field of at most modp.MaxBits bits, and eta^2 + eta must be 1.
func New(eta *endo.Endomorphism, random io.Reader) (*Curve, error) {
	curve := eta.Curve()
	k := modp.NewField(curve.Field())
	c := &Curve{eta: eta, random: random, k: k, r: modp.NewRing(k), adder: genus2.NewAdder(k, curve)}
	for i := range 6 {
		c.f = append(c.f, k.Import(curve.F().Coeff(i)))
	}
	var err error
	c.abscissas, err = c.progression(1 << 11)
	return c, err
}

// Trace returns psi modulo the prime, from 0 to Norm - 1, or an error that
// matches ErrSpecial. It proves that the class it uses is in the prime's kernel.
func (c *Curve) Trace(ctx context.Context, prime Prime) (int64, error) {
	im, err := c.image(prime.generator)
	if err != nil {
		return 0, err
	}
	ring, partner, err := c.pairs(ctx, im)
	if err != nil {
		return 0, err
	}
	sums, product, err := symmetric(ctx, ring, partner, int(prime.Norm*prime.Norm)/2)
	if err != nil {
		return 0, err
	}
	d, err := c.torsion(ctx, im, sums, product)
	if err != nil {
		return 0, err
	}
	return c.trace(ctx, d, prime.Norm)
}

// randomUnit returns a random element other than 0.
func (c *Curve) randomUnit() (modp.Element, error) {
	a, err := c.eta.Curve().Field().Random(c.random)
	if err != nil || a.IsZero() {
		return c.k.One(), err
	}
	return c.k.Import(a), nil
}

// progression returns a random progression. It tries for one of at least the
// given length, which a tiny field lacks.
func (c *Curve) progression(length int) (best *modp.Progression, err error) {
	for tries, longest := 0, -1; tries < 20 && longest < length; tries++ {
		g, err := c.randomUnit()
		if err != nil {
			return nil, err
		}
		p := c.r.Progression(g)
		for _, ok := p.Point(longest + 1); ok && longest < length; _, ok = p.Point(longest + 1) {
			best, longest = p, longest+1
		}
	}
	return best, nil
}
