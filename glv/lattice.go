// Package glv splits scalars along an endomorphism, after Gallant, Lambert and
// Vanstone.
//
// If eta acts on a group of order n as multiplication by lambda, and
//
//	k = k_0 + k_1 lambda + ... + k_(d-1) lambda^(d-1) mod n,
//
// then [k]P is the sum of the [k_i] eta^i(P), and these share their doublings.
// When lambda is a root of a small irreducible polynomial of degree d, the parts
// k_i can be about n^(1/d).
//
// [Lattice.Recode] is constant-time in the scalar. Everything else takes public
// data.
package glv

import (
	"errors"
	"fmt"
	"math/big"
)

const (
	maxDimension = 3
	maxOrderBits = 1563 // a Jacobian of genus 3 over a field of 521 bits
)

// Errors of [NewLattice].
var (
	ErrDimension  = errors.New("glv: dimension is not 1, 2 or 3")
	ErrOrder      = errors.New("glv: unsupported order")
	ErrEigenvalue = errors.New("glv: eigenvalue is missing")
)

// Lattice is the lattice of integer vectors v with sum v_i lambda^i = 0 mod n,
// with a short basis. It is immutable and safe for concurrent use. Only
// [NewLattice] makes a valid one.
type Lattice struct {
	n     *big.Int
	basis matrix
	// n (1, 0, ..) is the sum of weights[j] basis[j]. No weight is negative.
	weights vector
	// extent is the largest sum of absolute values in a column of basis.
	extent  *big.Int
	recoder recoder
}

// NewLattice returns the lattice of dimension dim, which is 1, 2 or 3. The order
// n is odd, at least 3 and at most 1563 bits long; it need not be prime. lambda
// is taken modulo n. In dimension 1 the basis is (n), and lambda may be nil.
func NewLattice(n, lambda *big.Int, dim int) (*Lattice, error) {
	switch {
	case dim < 1 || dim > maxDimension:
		return nil, fmt.Errorf("%w: got %d", ErrDimension, dim)
	case n == nil || n.Cmp(big.NewInt(3)) < 0 || n.Bit(0) == 0:
		return nil, fmt.Errorf("%w: it must be odd and at least 3", ErrOrder)
	case n.BitLen() > maxOrderBits:
		return nil, fmt.Errorf("%w: it has %d bits, over the limit of %d", ErrOrder, n.BitLen(), maxOrderBits)
	case lambda == nil && dim > 1:
		return nil, ErrEigenvalue
	}
	l := &Lattice{n: new(big.Int).Set(n)}
	l.basis, l.extent = tighten(reducedBasis(n, lambda, dim), searchRadius)

	// The weights are the first row of the adjugate, up to the determinant's sign.
	sign := big.NewInt(int64(l.basis.determinant().Sign()))
	for j, row := range l.basis {
		weight := l.basis.cofactor(j)
		if weight.Mul(weight, sign).Sign() < 0 {
			weight.Neg(weight)
			for _, entry := range row {
				entry.Neg(entry)
			}
			sign.Neg(sign) // later cofactors see the negated row
		}
		l.weights = append(l.weights, weight)
	}
	l.recoder = newRecoder(l)
	return l, nil
}

// Dimension returns the number of parts into which a scalar splits.
func (l *Lattice) Dimension() int { return len(l.basis) }

// Basis returns a copy of the basis, one vector to a row. Which short basis it
// is, and so which parts a scalar splits into, may change between versions.
func (l *Lattice) Basis() [][]*big.Int {
	rows := make([][]*big.Int, len(l.basis))
	for j, row := range l.basis {
		rows[j] = row.clone()
	}
	return rows
}

// Bound returns an upper bound, inclusive, on the absolute value of every part
// from [Lattice.DecomposeVarTime].
func (l *Lattice) Bound() *big.Int { return new(big.Int).Rsh(l.extent, 1) }

// DecomposeVarTime returns the parts k_i of any public integer k, by Babai's
// rounding.
func (l *Lattice) DecomposeVarTime(k *big.Int) []*big.Int {
	// What remains of (k, 0, ..) is at most half of each basis vector, so no
	// part exceeds half the extent.
	parts := newVector(len(l.basis))
	parts[0].Set(k)
	for j, row := range l.basis {
		parts.subtractMultiple(roundedQuotient(new(big.Int).Mul(k, l.weights[j]), l.n), row)
	}
	return parts
}

// MarshalText always fails, so that no encoder writes an empty value instead.
// Store the arguments of [NewLattice].
func (Lattice) MarshalText() ([]byte, error) {
	return nil, errors.New("glv: a Lattice cannot be written: store n, lambda and the dimension, and call NewLattice")
}

// IsZero reports whether l is the zero value. Without it, YAML's omitempty would
// drop every lattice in silence.
func (l Lattice) IsZero() bool { return l.n == nil }
