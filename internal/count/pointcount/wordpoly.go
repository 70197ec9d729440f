package pointcount

// poly holds coefficients in a wordField, lowest first, up to degree 10: the
// square of an unreduced v in genus 3.
type poly [11]uint64

// residue is a polynomial of degree below 3, or the coefficients under the
// leading 1 of a monic polynomial of degree up to 3.
type residue [3]uint64

// divide divides a in place by the monic polynomial whose lower coefficients
// are u. The remainder is left in a[:len(u)] and the quotient in a[len(u):].
func (k *wordField) divide(a, u []uint64) {
	for i := len(a) - 1; i >= len(u); i-- {
		top, row := a[i], a[i-len(u):i]
		for j, c := range u {
			row[j] = k.sub(row[j], k.mul(top, c))
		}
	}
}

// quotient is divide without the work for the remainder.
func (k *wordField) quotient(a, u []uint64) []uint64 {
	n := len(u)
	for i := len(a) - 1; i > n; i-- {
		for j := max(0, 2*n-i); j < n; j++ {
			a[i-n+j] = k.sub(a[i-n+j], k.mul(a[i], u[j]))
		}
	}
	return a[n:]
}

// addProduct adds a times b to sum, leaving out the terms below degree from.
func (k *wordField) addProduct(sum, a, b []uint64, from int) {
	for i, x := range a {
		for j := max(0, from-i); j < len(b); j++ {
			sum[i+j] = k.add(sum[i+j], k.mul(x, b[j]))
		}
	}
}

// pseudoInverse returns the norm of a modulo the monic polynomial whose lower
// coefficients are u, and the norm over a. By Cramer's rule they are the
// determinant and a row of cofactors of the matrix of multiplication by a.
func (k *wordField) pseudoInverse(a residue, u []uint64) (norm uint64, adjugate residue) {
	n := len(u)
	columns := [3]residue{a}
	for i := 1; i < n; i++ {
		var shifted [4]uint64
		copy(shifted[1:], columns[i-1][:])
		k.divide(shifted[:n+1], u)
		copy(columns[i][:n], shifted[:])
	}
	switch n {
	case 1:
		adjugate[0] = k.one
	case 2:
		adjugate[0], adjugate[1] = columns[1][1], k.sub(0, a[1])
	default:
		for i := range adjugate {
			b, c := &columns[(i+1)%3], &columns[(i+2)%3]
			adjugate[i] = k.sub(k.mul(b[1], c[2]), k.mul(b[2], c[1]))
		}
	}
	for i := range n {
		norm = k.add(norm, k.mul(columns[i][0], adjugate[i]))
	}
	return norm, adjugate
}
