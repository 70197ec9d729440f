package tinycurves

import (
	"math/big"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

// Elements returns all of a tiny field, by increasing Int.
func Elements(k *field.Field) []field.Element {
	all := make([]field.Element, k.Order().Int64())
	for i := range all {
		all[i] = must(k.FromInt(big.NewInt(int64(i))))
	}
	return all
}

// Polys returns all polynomials of degree below n over a tiny field.
func Polys(k *field.Field, n int) []field.Poly {
	if n == 0 {
		return []field.Poly{k.NewPoly()}
	}
	var all []field.Poly
	x, elements := k.NewPolyInt64(0, 1), Elements(k)
	for _, high := range Polys(k, n-1) {
		high = high.Mul(x)
		for _, c := range elements {
			all = append(all, high.Add(k.NewPoly(c)))
		}
	}
	return all
}

// Monics returns all monic polynomials of degree n over a tiny field.
func Monics(k *field.Field, n int) []field.Poly {
	all, top := Polys(k, n), k.NewPolyInt64(append(make([]int64, n), 1)...)
	for i := range all {
		all[i] = all[i].Add(top)
	}
	return all
}

// countPoints returns the number of points of c over the extension of degree r.
func countPoints(c *hec.Curve, r int) int {
	k := c.Field()
	var modulus field.Poly
	for _, modulus = range Monics(k, r) {
		if modulus.IsIrreducible() {
			break
		}
	}
	extension, roots := Polys(k, r), map[string]int{}
	for _, y := range extension {
		roots[y.Mul(y).Mod(modulus).String()]++
	}
	points := 1 // at infinity
	for _, x := range extension {
		points += roots[c.F().Compose(x).Mod(modulus).String()]
	}
	return points
}

// CharPoly returns the characteristic polynomial of Frobenius on the Jacobian of
// c, lowest coefficient first, by counting points over F_q to F_{q^g}.
func CharPoly(c *hec.Curve) []int {
	g, q := c.Genus(), int(c.Field().Order().Int64())
	chi, powerSums := make([]int, 2*g+1), make([]int, g+1)
	chi[2*g] = 1
	for r, size := 1, q; r <= g; r, size = r+1, size*q {
		powerSums[r] = size + 1 - countPoints(c, r)
		for i := 1; i <= r; i++ { // Newton's identity
			chi[2*g-r] -= powerSums[i] * chi[2*g-r+i]
		}
		chi[2*g-r] /= r
	}
	for r, size := 1, q; r <= g; r, size = r+1, size*q {
		chi[g-r] = size * chi[g+r]
	}
	return chi
}

// Order returns the order of the Jacobian of c, from [CharPoly].
func Order(c *hec.Curve) int { return atOne(CharPoly(c)) }

func atOne(h []int) (sum int) {
	for _, a := range h {
		sum += a
	}
	return sum
}
