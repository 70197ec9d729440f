package weil

import "math/big"

// RepeatedRootDegree returns the least d for which two roots of chi have equal
// d-th powers, or 0 if there is none. chi must be valid.
//
// A Jacobian with real multiplication by a field of degree g, in genus 2 or 3,
// is a power of one simple variety over every extension. So 0 proves that it is
// absolutely simple. Otherwise it splits over the extension of degree d, unless
// its endomorphisms there do not commute.
//
// The test runs modulo two primes. A result of 0 is certain; another is wrong
// only if both primes divide a non-zero discriminant.
func (chi Polynomial) RepeatedRootDegree() int {
	// The quotient of two roots lies in a field of degree at most 8 or 24,
	// whose roots of unity have order at most 30 or 90.
	limit := 30
	if len(chi) > 5 {
		limit = 90
	}
	primes := []*big.Int{big.NewInt(1<<62 - 57), big.NewInt(1<<63 - 25)}
	var sums [2][]*big.Int
	for d := 1; d <= limit; d++ {
		repeated := true
		for i := 0; repeated && i < len(primes); i++ {
			if sums[i] == nil {
				sums[i] = chi.powerSums(limit*(2*len(chi)-4), primes[i])
			}
			repeated = hankelIsSingular(sums[i], d, len(chi)-1, primes[i])
		}
		if repeated {
			return d
		}
	}
	return 0
}

// powerSums returns the sums of the roots' powers 0 to last, modulo prime.
func (chi Polynomial) powerSums(last int, prime *big.Int) []*big.Int {
	n := len(chi) - 1
	sums := []*big.Int{big.NewInt(int64(n))}
	for k := 1; k <= last; k++ {
		s := new(big.Int)
		for i := 1; i <= min(k, n); i++ {
			if i == k {
				s.Sub(s, scale(int64(k), chi[n-k]))
			} else {
				s.Sub(s, mul(chi[n-i], sums[k-i]))
			}
		}
		sums = append(sums, s.Mod(s, prime))
	}
	return sums
}

// hankelIsSingular reports whether the n by n determinant of sums[d(i+j)],
// which is the discriminant of the roots' d-th powers, is 0 modulo prime.
func hankelIsSingular(sums []*big.Int, d, n int, prime *big.Int) bool {
	rows := make([][]*big.Int, n)
	for i := range rows {
		for j := range n {
			rows[i] = append(rows[i], sums[d*(i+j)])
		}
	}
	for col := range n {
		pivot := col
		for pivot < n && rows[pivot][col].Sign() == 0 {
			pivot++
		}
		if pivot == n {
			return true
		}
		rows[col], rows[pivot] = rows[pivot], rows[col]
		for _, row := range rows[col+1:] {
			for j := col + 1; j < n; j++ {
				c := mul(row[j], rows[col][col])
				row[j] = c.Mod(c.Sub(c, mul(row[col], rows[col][j])), prime)
			}
		}
	}
	return false
}
