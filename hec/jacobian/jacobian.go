// Package jacobian finds the order of the Jacobian of a curve of package hec, and
// of a class in it. It takes public data only.
//
// These fields need only Go, and at most seconds:
//
//	genus 1    q < 2^64
//	genus 2    q < 2^29 if q is prime, and otherwise q < 2^24
//	genus 3    q < 2^17 if q is prime, and otherwise q < 2^14
//	any genus  a Hasse-Weil interval, about 4g q^(g - 1/2) wide, below 2^34
//
// In genus 2 and 3, a larger field of small characteristic goes to PARI/GP, if gp
// is on the PATH. params.Count takes larger prime fields, for the curves of the
// paper's families.
package jacobian

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/pari"
	"github.com/etajac/etajac/internal/count/pointcount"
)

// ErrOutOfReach is an order that no method here can find.
var ErrOutOfReach = errors.New("jacobian: out of reach")

// Order returns the number of classes in the Jacobian of c. For a [hec.Model],
// pass its Curve. A curve that no method reaches is refused at once, with
// [ErrOutOfReach] and the reason.
func Order(ctx context.Context, c *hec.Curve) (*big.Int, error) {
	if c == nil || c.IsZero() {
		return nil, errors.New("jacobian: no curve")
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	random := rand.NewChaCha8([32]byte{})
	tooWide := pointcount.GeneralLimit(c)
	if tooWide == nil {
		return pointcount.GeneralOrder(ctx, c, random)
	}
	gp, err := findGP(c)
	if err != nil {
		return nil, fmt.Errorf("%w: in genus %d over %v, %w, and %w", ErrOutOfReach, c.Genus(), c.Field(), tooWide, err)
	}
	chi, err := gp.Count(ctx, c, random)
	if err != nil {
		return nil, fmt.Errorf("jacobian: %w", err)
	}
	return chi.At(1), nil
}

// maxGPFieldBits is the limit of parameter files.
const maxGPFieldBits = 521

// findGP returns gp, or the reason why it cannot count on c.
func findGP(c *hec.Curve) (pari.GP, error) {
	if c.Genus() != 2 && c.Genus() != 3 {
		return "", errors.New("PARI/GP is used only in genus 2 and 3")
	}
	if c.Field().Characteristic().BitLen() > pari.MaxCharacteristicBits {
		return "", fmt.Errorf("PARI/GP needs a characteristic below 2^%d", pari.MaxCharacteristicBits)
	}
	if c.Field().Order().BitLen() > maxGPFieldBits {
		return "", fmt.Errorf("PARI/GP is used only for q below 2^%d", maxGPFieldBits)
	}
	k := c.Field()
	if _, err := memory.Budget().Fit(pari.Memory(k.Characteristic(), k.Degree(), c.Genus()), 1); err != nil {
		return "", err
	}
	gp, err := pari.Find("")
	if err != nil {
		return "", fmt.Errorf("PARI/GP, which could count it, is not installed: %w", err)
	}
	return gp, nil
}

// DivisorOrder returns the least positive n for which [n]d is the identity.
// multiple is any such n, such as the Jacobian's order, or nil to call [Order].
//
// It factors the multiple, and gives up with [ErrOutOfReach], after some seconds,
// if the answer depends on two prime factors of more than about 40 bits.
func DivisorOrder(ctx context.Context, d hec.Divisor, multiple *big.Int) (order *big.Int, err error) {
	switch {
	case d.IsZero():
		return nil, errors.New("jacobian: no divisor")
	case multiple == nil:
		if multiple, err = Order(ctx, d.Curve()); err != nil {
			return nil, err
		}
	case multiple.Sign() <= 0 || !d.ScalarMultVarTime(multiple).IsIdentity():
		return nil, errors.New("jacobian: the number is not a positive multiple of the divisor's order")
	}
	order, _, err = pointcount.ClassOrder(ctx, d, multiple)
	if errors.Is(err, pointcount.ErrUnfactored) {
		err = fmt.Errorf("%w: %w", ErrOutOfReach, err)
	}
	return order, err
}
