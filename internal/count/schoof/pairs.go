package schoof

import (
	"context"
	"slices"

	"github.com/etajac/etajac/internal/count/modp"
)

// plane is a moving plane: four polynomials whose products with an image's
// Kummer coordinates add up to 0.
type plane struct {
	coordinates [4]modp.Poly
	degree      int
}

// planes returns a basis of the moving planes, by rising degree. The degrees add
// up to n (Cox, Sederberg and Chen, 1998), so each is near n/3.
//
// It keeps four rows whose sums with the coordinates vanish to some order in x,
// and raises that order by multiplying a row of least degree by x.
func planes(r *modp.Ring, kummer [4]modp.Poly) []plane {
	var rows [4]plane
	for i := range rows {
		rows[i].coordinates[i] = modp.Poly{r.K.One()}
	}
	sums := kummer
	for order := 0; ; order++ {
		var done []plane
		pivot := -1
		for i, sum := range sums {
			if len(sum) == 0 {
				done = append(done, rows[i])
			} else if !sum.Coeff(order).IsZero() && (pivot < 0 || rows[i].degree < rows[pivot].degree) {
				pivot = i
			}
		}
		if len(done) == 3 {
			slices.SortFunc(done, func(a, b plane) int { return a.degree - b.degree })
			return done
		}
		if pivot < 0 {
			continue
		}
		over := r.K.Inverse(sums[pivot][order])
		for i := range rows {
			if c := r.K.Mul(sums[i].Coeff(order), over); i != pivot {
				sums[i] = r.Sub(sums[i], r.Scale(sums[pivot], c))
				for j, a := range rows[pivot].coordinates {
					rows[i].coordinates[j] = r.Sub(rows[i].coordinates[j], r.Scale(a, c))
				}
			}
		}
		sums[pivot] = sums[pivot].Shift(1)
		for j, a := range rows[pivot].coordinates {
			rows[pivot].coordinates[j] = a.Shift(1)
		}
		rows[pivot].degree++
	}
}

// through sets out to the polynomial in x2 that is 0 where the plane at x2 holds
// the Kummer point at x1, without its factor x2 - x1.
func (p *plane) through(k *modp.Field, out []modp.Element, x1 modp.Element, point *[4]modp.Element) {
	var carry modp.Element
	for i, c := p.degree, &p.coordinates; i > 0; i-- {
		low := k.MulAdd(c[0].Coeff(i), point[0], c[1].Coeff(i), point[1])
		high := k.MulAdd(c[2].Coeff(i), point[2], c[3].Coeff(i), point[3])
		carry = k.Add(k.Mul(carry, x1), k.Add(low, high))
		out[i-1] = carry
	}
}

// pairs solves kummer(x1) = kummer(x2) with x1 and x2 apart. It returns a ring
// whose variable is x1, and x2 in that ring.
//
// The Kummer point at x1 must lie on all three planes at x2. Two resultants
// eliminate x2, and a subresultant gives it back. They are interpolated.
func (c *Curve) pairs(ctx context.Context, im *image) (*modp.Quotient, modp.Poly, error) {
	r, basis := c.r, planes(c.r, im.kummer)
	if basis[0].degree < 2 {
		return nil, nil, special("the image lies in a pencil of planes")
	}
	needed := (im.n-1)*(basis[0].degree+basis[2].degree-2) + 1
	// A point fails if one of about 2n/3 leading coefficients is 0 there.
	limit := 2*needed + batch
	abscissas, err := c.progression(limit)
	if err != nil {
		return nil, nil, err
	}
	var kummer [4][]modp.Element
	for i, a := range im.kummer {
		kummer[i] = abscissas.Eval(a, limit)
	}
	first, second := newEliminator(c.k, basis[1].degree, basis[0].degree), newEliminator(c.k, basis[2].degree, basis[0].degree)
	var indexes []int
	var values [4][]modp.Element
	for start := 0; len(indexes) < needed; start += batch {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if _, ok := abscissas.Point(start + batch - 1); !ok || start+batch > limit {
			return nil, nil, special("too few points give a resultant")
		}
		for lane := range batch {
			i := start + lane
			x1, _ := abscissas.Point(i)
			point := [4]modp.Element{kummer[0][i], kummer[1][i], kummer[2][i], kummer[3][i]}
			basis[0].through(c.k, first.b[lane], x1, &point)
			basis[1].through(c.k, first.a[lane], x1, &point)
			basis[2].through(c.k, second.a[lane], x1, &point)
			copy(second.b[lane], first.b[lane])
		}
		one, two := first.run(), second.run()
		for lane := range batch {
			if one[lane].ok && two[lane].ok {
				indexes = append(indexes, start+lane)
				for j, value := range []modp.Element{one[lane].resultant, two[lane].resultant, one[lane].linear[0], one[lane].linear[1]} {
					values[j] = append(values[j], value)
				}
			}
		}
	}
	nodes := abscissas.Nodes(indexes)
	modulus := r.GCD(nodes.Interpolate(values[0]), nodes.Interpolate(values[1]))
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return divide(r, r.Sub(nil, nodes.Interpolate(values[2])), nodes.Interpolate(values[3]), modulus)
}

// divide returns a/b, modulo the part of modulus that is prime to b.
func divide(r *modp.Ring, a, b, modulus modp.Poly) (*modp.Quotient, modp.Poly, error) {
	for modulus.Degree() > 0 {
		ring := r.Modulo(modulus)
		inverse, shared := ring.Inverse(ring.Reduce(b))
		if shared == nil {
			return ring, ring.Mul(ring.Reduce(a), inverse), nil
		}
		modulus = r.Div(modulus, shared)
	}
	return nil, nil, special("no pair of points is left")
}
