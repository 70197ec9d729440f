package params

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/count/weil"
)

// soundness returns the conditions of soundness, the cheap ones first.
func soundness() []rule {
	return []rule{
		{"p-prime", "p is an odd prime", nil, (*audit).pIsPrime},
		{"modulus", "the modulus is irreducible", []string{"p-prime"}, (*audit).modulusIsIrreducible},
		{"curve", "the curve is smooth and in its family", []string{"modulus"}, (*audit).curveIsInFamily},
		{"seed", "a recorded seed and counter give this curve", []string{"modulus"}, (*audit).seedGivesCurve},
		{"n-prime", "n is an odd prime", nil, (*audit).nIsPrime},
		{"cofactor", "n does not divide the cofactor", []string{"n-prime"}, (*audit).cofactorIsCoprime},
		{"hasse-weil", "the order lies in the Hasse-Weil interval", []string{"p-prime"}, (*audit).orderIsInInterval},
		{"charpoly", "charpoly is a Weil polynomial that gives the order", []string{"p-prime"}, (*audit).charpolyGivesOrder},
		orderRule(),
		{"frobenius", "charpoly kills Frobenius over an extension", []string{"charpoly", "order"}, (*audit).charpolyKillsFrobenius},
		{"generator", "the generator follows the rule and has order n", []string{"n-prime", "order"}, (*audit).generatorFollowsRule},
		{"lambda", "lambda is eta's eigenvalue", []string{"generator"}, (*audit).lambdaIsEigenvalue},
	}
}

func orderRule() rule {
	return rule{"order", "the order kills random classes", []string{"curve", "hasse-weil"}, (*audit).orderKillsClasses}
}

// isOddPrime is the Baillie-PSW test and a few rounds of Miller-Rabin.
func isOddPrime(n *big.Int) bool { return n.Bit(0) == 1 && n.ProbablyPrime(8) }

func (a *audit) pIsPrime() (string, error) {
	if !isOddPrime(a.p) {
		return "", errors.New("p is not an odd prime")
	}
	return "", nil
}

func (a *audit) modulusIsIrreducible() (note string, err error) {
	if a.degree == 1 {
		note = "a prime field has none"
	}
	a.k, err = a.field()
	return note, err
}

func (a *audit) curveIsInFamily() (note string, err error) {
	a.eta, err = a.endomorphism(a.k)
	return "", err
}

func (a *audit) seedGivesCurve() (string, error) {
	if a.origin == nil {
		return "none is recorded", nil
	}
	which := fmt.Sprintf("candidate %d of the seed %q", a.origin.counter, a.origin.seed)
	if s, t := a.candidate(); formatOptional(s) != formatOptional(a.s) || t.Cmp(a.t) != 0 {
		return "", errors.New(which + " is another curve")
	}
	return which + "; earlier candidates are not counted again", nil
}

func (a *audit) nIsPrime() (string, error) {
	if !isOddPrime(a.order) {
		return "", errors.New("the subgroup's order n is not an odd prime")
	}
	return fmt.Sprintf("%d bits", a.order.BitLen()), nil
}

func (a *audit) cofactorIsCoprime() (string, error) {
	if new(big.Int).Mod(a.cofactor, a.order).Sign() == 0 {
		return "", errors.New("n divides the cofactor")
	}
	return "", nil
}

func (a *audit) orderIsInInterval() (string, error) {
	low, high := weil.Interval(a.q, a.genus)
	if total := a.jacobianOrder(); total.Cmp(low) < 0 || total.Cmp(high) > 0 {
		return "", errors.New("the cofactor times n is outside the Hasse-Weil interval")
	}
	return "", nil
}

func (a *audit) charpolyGivesOrder() (string, error) {
	if err := a.charpoly.Validate(a.q, a.genus); err != nil {
		return "", fmt.Errorf("it is not a Weil polynomial: %w", err)
	}
	if a.charpoly.At(1).Cmp(a.jacobianOrder()) != 0 {
		return "", errors.New("its value at 1 is not the cofactor times n")
	}
	return "", nil
}

// orderIsPinned reports whether the Hasse-Weil interval is too narrow for two
// multiples of n, so that one class of order n proves the Jacobian's order.
func (a *audit) orderIsPinned() bool {
	low, high := weil.Interval(a.q, a.genus)
	return a.order.Cmp(high.Sub(high, low)) > 0
}

func (a *audit) orderKillsClasses() (string, error) {
	if a.leanOnGenerator && a.orderIsPinned() {
		return "", nil
	}
	if err := pointcount.CheckOrder(a.eta.Curve(), a.jacobianOrder(), a.random); err != nil {
		return "", fmt.Errorf("the cofactor times n is not the Jacobian's order: %w", err)
	}
	switch {
	case pointcount.IsTiny(a.eta.Curve()):
		return "proved by counting every point", nil
	case a.orderIsPinned():
		return "the interval holds one multiple of n, so a generator of order n proves it", nil
	}
	return "this does not prove the order: n is below the width of the interval", nil
}

func (a *audit) charpolyKillsFrobenius() (string, error) {
	if err := pointcount.CheckFrobenius(a.eta.Curve(), a.charpoly, a.random); err != nil {
		return "", fmt.Errorf("charpoly is not Frobenius's polynomial: %w", err)
	}
	if pointcount.IsTiny(a.eta.Curve()) {
		return "proved by counting every point", nil
	}
	return "tested on random classes over the quadratic extension", nil
}

func (a *audit) generatorFollowsRule() (string, error) {
	base, err := a.deriveGenerator(a.eta.Curve())
	if err != nil {
		return "", err
	}
	if !bytes.Equal(encoding.Uncompressed(base), a.generator) {
		return "", errors.New("it is not the generator that the rule gives")
	}
	if a.base = pointcount.NewMultiples(base); !a.base.Times(a.order).IsIdentity() {
		return "", errors.New("its order is not n")
	}
	return "", nil
}

// The generator rule gives up after this many abscissas, or once it has
// multiplied by this many bits. A curve from a subfield can hold far more
// points that the cofactor kills, and a false order makes every point one.
const (
	maxAbscissas     = 1024
	maxGeneratorWork = 2048
)

// deriveGenerator returns [lcm(cofactor, 2g+1)](x0, y0) with sgn0(y0) = 0, for
// the first x0 in counter order that gives a point and not the identity.
func (r *record) deriveGenerator(curve *hec.Curve) (hec.Divisor, error) {
	multiplier := big.NewInt(int64(2*r.genus + 1))
	if r.order.Cmp(multiplier) == 0 {
		return hec.Divisor{}, errors.New("the rule gives no generator when n is 2g + 1")
	}
	if new(big.Int).Mod(r.cofactor, multiplier).Sign() == 0 {
		multiplier.SetInt64(1)
	}
	multiplier.Mul(multiplier, r.cofactor)
	work := 0
	for i := int64(0); i < maxAbscissas && work < maxGeneratorWork; i++ {
		x, err := curve.Field().FromInt(big.NewInt(i))
		if err != nil {
			break // the field has no more elements
		}
		if point, ok := curve.Point(x); ok {
			if generator := pointcount.NewMultiples(point).Times(multiplier); !generator.IsIdentity() {
				return generator, nil
			}
			work += multiplier.BitLen()
		}
	}
	return hec.Divisor{}, errors.New("the rule gives no generator: the cofactor kills every point within its limit")
}

func (a *audit) lambdaIsEigenvalue() (string, error) {
	if a.lambda.Cmp(a.order) >= 0 {
		return "", errors.New("it is not below n")
	}
	if !isConjugateOfEta(a.lambda, a.genus, a.order) {
		return "", errors.New("it is not a root of eta's minimal polynomial modulo n")
	}
	if !actsAs(a.eta, a.lambda, a.base) {
		return "", errors.New("eta does not multiply the generator by it")
	}
	if a.orderIsPinned() {
		return "", nil
	}
	// An order that is not proved could hide a second subgroup of order n.
	for range pointcount.Trials(a.jacobianOrder()) {
		d, err := a.eta.Curve().RandomDivisor(a.random)
		if err != nil {
			return "", err
		}
		if cleared := pointcount.NewMultiples(d).Times(a.cofactor); !actsAs(a.eta, a.lambda, pointcount.NewMultiples(cleared)) {
			return "", errors.New("eta has another eigenvalue on a second subgroup of order n")
		}
	}
	return "", nil
}

// isConjugateOfEta reports whether lambda is a root of eta's minimal polynomial
// modulo n.
func isConjugateOfEta(lambda *big.Int, genus int, n *big.Int) bool {
	value := new(big.Int)
	for _, c := range slices.Backward(endo.MinimalPolynomial(2*genus + 1)) {
		value.Add(value.Mul(value, lambda), c)
	}
	return value.Mod(value, n).Sign() == 0
}

func actsAs(eta *endo.Endomorphism, lambda *big.Int, d *pointcount.Multiples) bool {
	return eta.Apply(d.Base()).Equal(d.Times(lambda))
}
