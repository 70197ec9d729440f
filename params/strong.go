package params

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

const (
	minSecurityBits    = 100
	maxSecurityBits    = 256 // a signing seed can be guessed in 2^256
	minExtensionDegree = 11
	minCoverRatio      = 8
	minEmbeddingDegree = 10_000
	trialDivisionBound = 1 << 20
)

// descent names the one condition that is reported only where it can fail.
const descent = "descent"

// strength returns the conditions of strength. The last one rates the set.
func strength() []rule {
	return append(structure(), rule{
		"strength", "a custom set is rated at 100 bits or more", []string{"n-prime", "hasse-weil"}, (*audit).ratingIsEnough,
	})
}

// structure returns the conditions that rule out better attacks than those
// behind the rating.
func structure() []rule {
	return []rule{
		{"n-not-p", "n is not p", nil, (*audit).nIsNotP},
		{"embedding-degree", "the embedding degree is large", []string{"n-prime"}, (*audit).embeddingDegreeIsLarge},
		{"simple", "the Jacobian is absolutely simple", []string{"charpoly"}, (*audit).jacobianIsSimple},
		{"extension-degree", "an extension's degree is a prime of at least 11", nil, (*audit).degreeIsSafe},
		{descent, "Artin-Schreier descent gives no small cover", []string{"extension-degree"}, (*audit).coversAreLarge},
		{"subfield", "the curve does not come from a subfield", []string{"curve"}, (*audit).curveNeedsWholeField},
	}
}

// rating is about the cost in bits of Pollard's rho, or in genus 3 of index calculus
// on an isogenous plane quartic, about q, if that is less.
func rating(q *big.Int, genus int, n *big.Int) int {
	bits := min(n.BitLen()/2, maxSecurityBits)
	if genus == 3 {
		bits = min(bits, new(big.Int).Mul(q, q).BitLen()/2) // log2(q), rounded
	}
	return bits
}

func (a *audit) nIsNotP() (string, error) {
	if a.order.Cmp(a.p) == 0 {
		return "", errors.New("n is p, so logarithms map to the field's additive group")
	}
	return "", nil
}

func (a *audit) embeddingDegreeIsLarge() (string, error) {
	q := new(big.Int).Mod(a.q, a.order)
	power, product, quotient := big.NewInt(1), new(big.Int), new(big.Int)
	for k := 1; k <= minEmbeddingDegree; k++ {
		if quotient.QuoRem(product.Mul(power, q), a.order, power); power.BitLen() == 1 {
			return "", fmt.Errorf("the embedding degree is %d, so a pairing maps logarithms to a finite field", k)
		}
	}
	return fmt.Sprintf("above %d", minEmbeddingDegree), nil
}

func (a *audit) jacobianIsSimple() (string, error) {
	if d := a.charpoly.RepeatedRootDegree(); d != 0 {
		return "", fmt.Errorf("the Jacobian is not shown to be absolutely simple: Frobenius^%d has a repeated eigenvalue", d)
	}
	return "", nil
}

func (a *audit) degreeIsSafe() (string, error) { return "", validateDegree(a.degree) }

func validateDegree(degree int) error {
	if degree > 1 && (degree < minExtensionDegree || !isOddPrime(big.NewInt(int64(degree)))) {
		return fmt.Errorf("the degree %d is not a prime of at least %d, which invites Weil descent", degree, minExtensionDegree)
	}
	return nil
}

func (r *record) isArtinSchreierField() bool {
	return r.degree > 1 && r.p.Cmp(big.NewInt(int64(2*r.genus+1))) == 0
}

// coversAreLarge guards characteristic 2g + 1, where eta comes from an
// Artin-Schreier cover. If p has order d modulo the degree, Frobenius keeps
// subspaces of dimension d, and some curves descend to one of genus (p^d - 1)/2
// over F_p. An isogeny can hide such a curve, so the whole field is judged.
func (a *audit) coversAreLarge() (string, error) {
	p := 2*a.genus + 1
	// No cover has a genus below g times the degree, so that is the yardstick.
	for d, power := 1, p; (power-1)/2 < minCoverRatio*a.genus*a.degree; d, power = d+1, power*p {
		if power%a.degree == 1 {
			return "", fmt.Errorf("%d has order %d modulo %d, so Weil descent may map logarithms to a curve of genus %d over F_%d",
				p, d, a.degree, (power-1)/2, p)
		}
	}
	return "", nil
}

func (a *audit) curveNeedsWholeField() (string, error) {
	f := a.eta.Curve().F()
	for d := 1; d < a.degree; d++ {
		if a.degree%d != 0 {
			continue
		}
		size := new(big.Int).Exp(a.p, big.NewInt(int64(d)), nil)
		inside := true
		for i := 0; inside && i < f.Degree(); i++ {
			inside = f.Coeff(i).Exp(size).Equal(f.Coeff(i))
		}
		if inside {
			return "", fmt.Errorf("the curve is defined over the subfield of degree %d", d)
		}
	}
	return "", nil
}

func (a *audit) ratingIsEnough() (string, error) {
	bits := rating(a.q, a.genus, a.order)
	for _, r := range structure() {
		if a.results[r.name] != Passed {
			return "", fmt.Errorf("not rated, as %s did not pass; at most %d bits", r.name, bits)
		}
	}
	a.bits = bits
	switch {
	case bits >= minSecurityBits:
		return fmt.Sprintf("about %d bits", bits), nil
	case a.named != nil:
		return fmt.Sprintf("about %d bits, allowed only because it is a named set", bits), nil
	}
	return "", fmt.Errorf("rated at about %d bits, below %d", bits, minSecurityBits)
}

// neighbourFactors lists the small factors of n - 1 and n + 1, which Cheon's
// attack uses.
func neighbourFactors(n *big.Int) []string {
	return []string{
		describeFactors("n - 1", new(big.Int).Sub(n, big.NewInt(1))),
		describeFactors("n + 1", new(big.Int).Add(n, big.NewInt(1))),
	}
}

// describeFactors consumes m.
func describeFactors(name string, m *big.Int) string {
	var factors []string
	composite := make([]bool, trialDivisionBound)
	prime, quotient, remainder := new(big.Int), new(big.Int), new(big.Int)
	for p := 2; p < trialDivisionBound; p++ {
		if composite[p] {
			continue
		}
		for multiple := 2 * p; multiple < trialDivisionBound; multiple += p {
			composite[multiple] = true
		}
		prime.SetInt64(int64(p))
		exponent := 0
		for quotient.QuoRem(m, prime, remainder); remainder.Sign() == 0; quotient.QuoRem(m, prime, remainder) {
			m.Set(quotient)
			exponent++
		}
		if exponent == 1 {
			factors = append(factors, strconv.Itoa(p))
		} else if exponent > 1 {
			factors = append(factors, fmt.Sprintf("%d^%d", p, exponent))
		}
	}
	return fmt.Sprintf("%s has the factors %s below 2^20", name, strings.Join(factors, ", "))
}
