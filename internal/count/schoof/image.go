package schoof

import (
	"math"

	"github.com/etajac/etajac/internal/count/genus2"
	"github.com/etajac/etajac/internal/count/modp"
)

// image is alpha(P) = (u, v), for P = (x, y), as polynomials in x.
type image struct {
	// kummer is its point on the Kummer surface, (1 : -u1 : u0 : ...). The degree
	// is at most n, the trace of alpha^2.
	kummer [4]modp.Poly
	n      int
	// odd is v1 kummer[0]^2/y, of degree below 2n. It tells a class from its negative.
	odd modp.Poly
}

// sample is a point P of the curve. Its two classes generate Z[eta] P, and
// unlike P they have degree 2.
type sample struct {
	index        int // of x in the progression
	overY        modp.Element
	eta, etaPlus genus2.Class // eta(P), and eta(P) + P
}

// sampleAtLeast finds more points if it must.
func (c *Curve) sampleAtLeast(count int) error {
	next := 0
	if len(c.samples) > 0 {
		next = c.samples[len(c.samples)-1].index + 1
	}
	for ; len(c.samples) < count; next++ {
		x, ok := c.abscissas.Point(next)
		if !ok {
			return special("the field has too few points")
		}
		if p, ok := c.eta.Curve().Point(c.k.Export(x)); ok && !p.V().IsZero() {
			etaP, y := c.eta.Apply(p), c.k.Import(p.V().Coeff(0))
			c.samples = append(c.samples, sample{next, c.k.Inverse(y), c.adder.Import(etaP), c.adder.Import(etaP.Add(p))})
		}
	}
	return nil
}

// apply returns alpha(P) for each sample, as (B - A) eta(P) + A (eta(P) + P).
func (c *Curve) apply(alpha Integer, samples []sample) (sums []genus2.Class) {
	for part, times := range []int64{alpha.B - alpha.A, alpha.A} {
		steps := make([]genus2.Class, len(samples))
		for i, s := range samples {
			if steps[i] = []genus2.Class{s.eta, s.etaPlus}[part]; times < 0 {
				steps[i] = c.adder.Neg(steps[i])
			}
		}
		for range max(times, -times) {
			if sums == nil {
				sums = append(sums, steps...)
			} else {
				c.adder.Add(sums, func(i int) *genus2.Class { return &steps[i] })
			}
		}
	}
	return sums
}

// image interpolates alpha(P) from its values at 2n + 1 points and some spare
// ones, which test the bounds on the degrees.
func (c *Curve) image(alpha Integer) (*image, error) {
	const spare = 8
	k, r, n := c.k, c.r, int(math.Round(alpha.size()))
	if err := c.sampleAtLeast(2*n + 1 + spare); err != nil {
		return nil, err
	}
	var indexes []int
	var values [3][]modp.Element // of kummer[1:] over kummer[0]
	var odd []modp.Element
	for i, d := range c.apply(alpha, c.samples[:2*n+1+spare]) {
		if d.Rare != nil {
			continue
		}
		s := k.Neg(d.U1)
		cubic := k.Mul(s, k.Add(k.Sub(c.f[3], d.U0), k.Mul(s, k.Add(c.f[4], s))))
		for j, value := range []modp.Element{s, d.U0, k.Sub(k.Mul(d.V1, d.V1), cubic)} {
			values[j] = append(values[j], value)
		}
		indexes = append(indexes, c.samples[i].index)
		odd = append(odd, k.Mul(d.V1, c.samples[i].overY))
	}
	if len(indexes) <= 2*n+1 {
		return nil, special("too many images have degree 1")
	}
	nodes := c.abscissas.Nodes(indexes)
	var ratios []modp.Poly
	var weights []modp.Element // a random combination has the common denominator
	for _, v := range values {
		weight, err := c.randomUnit()
		if err != nil {
			return nil, err
		}
		ratios, weights = append(ratios, nodes.Interpolate(v)), append(weights, weight)
	}
	im, modulo := &image{n: n}, r.Modulo(nodes.Vanishing)
	im.kummer[0] = r.Denominator(r.Combine(weights, ratios), nodes.Vanishing, n+1)
	for i, ratio := range ratios {
		im.kummer[i+1] = modulo.Mul(ratio, im.kummer[0])
	}
	im.odd = modulo.Mul(nodes.Interpolate(odd), modulo.Mul(im.kummer[0], im.kummer[0]))
	if max(len(im.kummer[0]), len(im.kummer[1]), len(im.kummer[2]), len(im.kummer[3])) > n+1 || len(im.odd) > 2*n {
		return nil, special("the image's degree is too high")
	}
	return im, nil
}
