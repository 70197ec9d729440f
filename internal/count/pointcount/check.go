// Package pointcount finds and checks Frobenius's polynomial on Jacobians of
// genus 2 and 3. All data is public.
package pointcount

import (
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/weil"
)

// Check tests a claimed polynomial of Frobenius in full.
func Check(c *hec.Curve, chi weil.Polynomial, random io.Reader) error {
	if err := chi.Validate(c.Field().Order(), c.Genus()); err != nil {
		return err
	}
	if err := CheckOrder(c, chi.At(1), random); err != nil {
		return err
	}
	return CheckFrobenius(c, chi, random)
}

// CheckOrder tests a claimed order, which must lie in the Hasse-Weil interval,
// on random classes, or by counting if the curve is tiny.
func CheckOrder(c *hec.Curve, order *big.Int, random io.Reader) error {
	if IsTiny(c) {
		if counted := Exhaustive(c).At(1); counted.Cmp(order) != 0 {
			return fmt.Errorf("counting every point gives %v", counted)
		}
		return nil
	}
	return kills(c, order, random)
}

// CheckFrobenius tests a valid Weil polynomial whose value at 1 has passed
// CheckOrder, by applying it to Frobenius over the quadratic extension.
//
// Twice any class there is the sum of one that Frobenius fixes, which chi(1)
// kills, and one that it negates, on which chi(Frobenius) is chi(-1). The
// latter are the rational classes of the quadratic twist. The values at 1 and
// -1 determine chi in genus 2. They do in genus 3 too: another chi would have a
// real cubic that differs by a multiple of (q+1)^2 - y^2, so by at least
// (q-1)^2 on |y| <= 2 sqrt(q), and by Chebyshev's bound both keep their roots
// there only if that is at most 4 q^(3/2), in which case the curve is tiny.
func CheckFrobenius(c *hec.Curve, chi weil.Polynomial, random io.Reader) error {
	if IsTiny(c) {
		if !Exhaustive(c).Equal(chi) {
			return errors.New("counting every point gives another")
		}
		return nil
	}
	twisted, err := twist(c, random)
	if err != nil {
		return err
	}
	if err := kills(twisted, chi.At(-1), random); err != nil {
		return fmt.Errorf("over the quadratic extension, %w", err)
	}
	return nil
}

// Trials is the number of random classes that test an order. A false order in
// the Hasse-Weil interval lacks a factor of about sqrt(q)/4g or more of the true
// one, so the larger the field, the less likely it is to kill a class.
func Trials(order *big.Int) int { return 1 + 160/order.BitLen() }

func kills(c *hec.Curve, order *big.Int, random io.Reader) error {
	for range Trials(order) {
		d, err := c.RandomDivisor(random)
		if err != nil {
			return err
		}
		if !NewMultiples(d).Times(order).IsIdentity() {
			return errors.New("it does not kill a random class")
		}
	}
	return nil
}

// twist returns v^2 = d^(2g+1) f(x/d) for a non-square d.
func twist(c *hec.Curve, random io.Reader) (*hec.Curve, error) {
	k, f := c.Field(), c.F()
	d := k.One()
	for d.IsZero() || d.IsSquare() {
		var err error
		if d, err = k.Random(random); err != nil {
			return nil, err
		}
	}
	coefficients := make([]field.Element, f.Degree()+1)
	for i, power := f.Degree(), k.One(); i >= 0; i, power = i-1, power.Mul(d) {
		coefficients[i] = f.Coeff(i).Mul(power)
	}
	return hec.NewCurve(k.NewPoly(coefficients...))
}
