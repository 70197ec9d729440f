// Package weil works with characteristic polynomials of Frobenius in genus 2
// and 3. All data is public.
package weil

import (
	"errors"
	"math/big"
	"slices"
)

// Polynomial has integer coefficients, lowest first.
type Polynomial []*big.Int

// New returns x^2g + a[0] x^(2g-1) + ... + a[g-1] x^g + ... + q^g, where g is
// len(a) and the lower half follows from the functional equation.
func New(q *big.Int, a []*big.Int) Polynomial {
	g := len(a)
	chi := make(Polynomial, 2*g+1)
	chi[2*g] = big.NewInt(1)
	for i, c := range a {
		chi[2*g-1-i] = c
	}
	power := big.NewInt(1)
	for i := 1; i <= g; i++ {
		power = mul(power, q)
		chi[g-i] = mul(power, chi[g+i])
	}
	return chi
}

// FromTrace returns the product of x^2 - psi x + q over the g conjugates of
// psi, given the sums of their first g powers.
func FromTrace(q *big.Int, powerSums []*big.Int) Polynomial {
	a := fromPowerSums(powerSums)
	a[1].Add(a[1], scale(int64(len(a)), q))
	if len(a) == 3 {
		a[2].Add(a[2], scale(2, mul(q, a[0])))
	}
	return New(q, a)
}

// fromPowerSums returns the coefficients below the leading one, highest first,
// of the monic polynomial whose roots have the given power sums (Newton).
func fromPowerSums(sums []*big.Int) []*big.Int {
	a := make([]*big.Int, len(sums))
	for k := range a {
		c := new(big.Int).Set(sums[k])
		for i := range k {
			c.Add(c, mul(a[i], sums[k-1-i]))
		}
		a[k] = c.Quo(c, big.NewInt(int64(-k-1)))
	}
	return a
}

// At returns chi(x). At 1 it is the Jacobian's order, and at -1 its twist's.
func (chi Polynomial) At(x int64) *big.Int {
	value := new(big.Int)
	for _, c := range slices.Backward(chi) {
		value.Add(scale(x, value), c)
	}
	return value
}

// Equal reports whether the coefficients are the same.
func (chi Polynomial) Equal(other Polynomial) bool {
	return slices.EqualFunc(chi, other, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// Validate returns nil if chi is monic of degree 2g, satisfies the functional
// equation, and has all its roots on the circle of radius sqrt(q).
func (chi Polynomial) Validate(q *big.Int, g int) error {
	if len(chi) != 2*g+1 {
		return errors.New("its degree is not twice the genus")
	}
	a := slices.Clone(chi[g : 2*g])
	slices.Reverse(a)
	if !chi.Equal(New(q, a)) {
		return errors.New("it is not monic with x^2g chi(q/x) = q^g chi(x)")
	}
	// The roots y = x + q/x of y^3 + b y^2 + c y + d must be real with
	// y^2 <= 4q. Genus 2 gains the harmless root 0.
	b, c, d := a[0], sum(a[1], scale(int64(-g), q)), new(big.Int)
	if g == 3 {
		d = sum(a[2], scale(-2, mul(q, b)))
	}
	discriminant := sum(mul(b, b, c, c), scale(-4, mul(c, c, c)), scale(-4, mul(b, b, b, d)),
		scale(-27, mul(d, d)), scale(18, mul(b, c, d)))
	// The three numbers 4q - y^2 are non-negative when their elementary
	// symmetric functions are. e1, e2 and d^2 are those of the y^2.
	e1, e2, r := sum(mul(b, b), scale(-2, c)), sum(mul(c, c), scale(-2, mul(b, d))), scale(4, q)
	for _, v := range []*big.Int{
		discriminant,
		sum(scale(3, r), scale(-1, e1)),
		sum(scale(3, mul(r, r)), scale(-2, mul(r, e1)), e2),
		sum(mul(r, r, r), scale(-1, mul(r, r, e1)), mul(r, e2), scale(-1, mul(d, d))),
	} {
		if v.Sign() < 0 {
			return errors.New("it has a root whose absolute value is not sqrt(q)")
		}
	}
	return nil
}

// Interval returns the least and greatest integers in the Hasse-Weil interval,
// from (sqrt(q) - 1)^2g to (sqrt(q) + 1)^2g.
func Interval(q *big.Int, g int) (low, high *big.Int) {
	a, b := big.NewInt(1), new(big.Int) // a + b sqrt(q) = (1 + sqrt(q))^i
	for range 2 * g {
		a, b = sum(a, mul(b, q)), sum(a, b)
	}
	radius := new(big.Int).Sqrt(mul(b, b, q))
	return new(big.Int).Sub(a, radius), sum(a, radius)
}

func mul(factors ...*big.Int) *big.Int {
	product := big.NewInt(1)
	for _, f := range factors {
		product.Mul(product, f)
	}
	return product
}

func sum(terms ...*big.Int) *big.Int {
	total := new(big.Int)
	for _, t := range terms {
		total.Add(total, t)
	}
	return total
}

func scale(k int64, a *big.Int) *big.Int { return new(big.Int).Mul(big.NewInt(k), a) }
