package schoof

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/etajac/etajac/internal/count/genus2"
	"github.com/etajac/etajac/internal/count/modp"
)

type divisor = genus2.Divisor[modp.Poly]

// zeroDivisor is an element with no inverse, by its factor in the modulus.
type zeroDivisor struct{ factor modp.Poly }

func (zeroDivisor) Error() string { return "an element has no inverse" }

// trace returns the t below l for which pi^2(d) + p d = t pi(d). If the ring
// splits on the way, either part will do, and the smaller is quicker.
func (c *Curve) trace(ctx context.Context, d *class, l int64) (int64, error) {
	t, err := c.traceUnsplit(ctx, d, l)
	var split zeroDivisor
	if !errors.As(err, &split) {
		return t, err
	}
	small, large := split.factor, c.r.Div(d.ring.Modulus, split.factor)
	if large.Degree() == 0 {
		return 0, special("a multiple of each has degree 1, or shares a point with another")
	}
	if len(small) > len(large) {
		small, large = large, small
	}
	if t, err := c.trace(ctx, d.modulo(small), l); !errors.Is(err, ErrSpecial) {
		return t, err
	}
	return c.trace(ctx, d.modulo(large), l)
}

func (c *Curve) traceUnsplit(ctx context.Context, d *class, l int64) (int64, error) {
	ring, p := d.ring, c.eta.Curve().Field().Characteristic()
	g := &jacobian{ctx: ctx, ring: ring, law: genus2.Law[modp.Poly]{
		Ring: ring, Twist: d.twist, F4: modp.NewPoly(c.f[4]), F3: modp.NewPoly(c.f[3]), F2: modp.NewPoly(c.f[2]),
	}}
	overTwist := g.invert(d.twist)
	if g.err != nil {
		return 0, g.err
	}
	// The true ordinate is v over the twist's square root.
	character := ring.Exp(overTwist, new(big.Int).Rsh(p, 1))
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	powers := ring.Powers(ring.Exp(modp.Poly{c.k.One()}.Shift(1), p), 7*ring.Modulus.Degree())
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	frobenius := func(a *divisor) *divisor {
		return &divisor{
			U1: powers.Substitute(a.U1), U0: powers.Substitute(a.U0),
			V1: ring.Mul(character, powers.Substitute(a.V1)), V0: ring.Mul(character, powers.Substitute(a.V0)),
		}
	}
	image := frobenius(&d.Divisor)
	pModL := new(big.Int).Mod(p, big.NewInt(l)).Int64()
	if pModL > l/2 {
		pModL -= l
	}
	return g.logarithm(g.add(frobenius(image), g.times(pModL, &d.Divisor)), image, l)
}

// jacobian is the group over a ring, with nil as the identity. After the first
// error its results mean nothing, and cost nothing.
type jacobian struct {
	ctx  context.Context
	ring *modp.Quotient
	law  genus2.Law[modp.Poly]
	err  error
}

func (g *jacobian) invert(a modp.Poly) modp.Poly {
	inverse, shared := g.ring.Inverse(a)
	if g.err = g.ctx.Err(); g.err == nil && shared != nil {
		g.err = zeroDivisor{shared}
	}
	return inverse
}

func (g *jacobian) neg(a *divisor) *divisor {
	if a == nil {
		return nil
	}
	return &divisor{U1: a.U1, U0: a.U0, V1: g.ring.Sub(nil, a.V1), V0: g.ring.Sub(nil, a.V0)}
}

func equal(a, b *divisor) bool {
	if a == nil || b == nil {
		return a == b
	}
	return slices.Equal(a.U1, b.U1) && slices.Equal(a.U0, b.U0) && slices.Equal(a.V1, b.V1) && slices.Equal(a.V0, b.V0)
}

func (g *jacobian) add(a, b *divisor) *divisor {
	var slope genus2.Slope[modp.Poly]
	var pivot modp.Poly
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case g.err != nil || equal(a, g.neg(b)):
		return nil
	case equal(a, b):
		slope, pivot = g.law.Tangent(a)
	default:
		slope, pivot = g.law.Chord(a, b)
	}
	sum := g.law.Finish(a, b, &slope, g.invert(pivot))
	return &sum
}

func (g *jacobian) times(n int64, a *divisor) (sum *divisor) {
	if n < 0 {
		n, a = -n, g.neg(a)
	}
	for i := bits.Len64(uint64(n)) - 1; i >= 0; i-- {
		if sum = g.add(sum, sum); n>>i&1 == 1 {
			sum = g.add(sum, a)
		}
	}
	return sum
}

// logarithm returns the t below l with a = t base, by baby and giant steps.
func (g *jacobian) logarithm(a, base *divisor, l int64) (int64, error) {
	radius := int64(math.Ceil(math.Sqrt(float64(l)) / 2))
	babies := []*divisor{nil}
	for i := range radius {
		babies = append(babies, g.add(babies[i], base))
	}
	giant := g.neg(g.add(babies[radius], babies[radius]))
	for centre := int64(0); centre < l+radius && g.err == nil; centre += 2 * radius {
		for i, baby := range babies {
			if equal(a, baby) {
				return (centre + int64(i)) % l, nil
			} else if equal(a, g.neg(baby)) {
				return (centre + l - int64(i)) % l, nil
			}
		}
		a = g.add(a, giant)
	}
	if g.err != nil {
		return 0, g.err
	}
	return 0, special("no trace fits")
}
