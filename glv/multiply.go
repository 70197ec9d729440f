package glv

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// Group is an abelian group with an endomorphism eta, whose elements are values
// of type E. Its methods accept every element and do not change their arguments.
type Group[E any] interface {
	Identity() E
	Add(p, q E) E
	Double(p E) E
	Neg(p E) E
	Eta(p E) E
}

// ScalarMultVarTime returns [k]p for any public integer k. The order of p must
// divide the lattice's n, and eta must act on p as its lambda.
//
// This is the plain form of the loop that [Lattice.Recode] is made for, meant
// for study and for checking others. It indexes its table by the digits of k.
func ScalarMultVarTime[E any](g Group[E], l *Lattice, k *big.Int, p E) E {
	const tableBits = 4
	width := tableBits / max(l.Dimension(), 1)
	digits := make([]uint64, l.Windows(width))
	l.Recode(digits, limbs.FromBig(new(big.Int).Mod(k, l.n), l.recoder.scalarLimbs), width)

	table := digitTable(g, p, l.Dimension(), width)
	sum := table[digits[len(digits)-1]]
	for j := len(digits) - 2; j >= 0; j-- {
		for range width {
			sum = g.Double(sum)
		}
		sum = g.Add(sum, table[digits[j]])
	}
	return sum
}

// digitTable returns, for each word that Recode can write, the sum over i of its
// digit i times eta^i(p).
func digitTable[E any](g Group[E], p E, dim, width int) []E {
	// Bit b of field i adds [2^b] eta^i(p) if it is set, and subtracts it if not.
	table := []E{g.Identity()}
	for i := range dim {
		if i > 0 {
			p = g.Eta(p)
		}
		term := p
		for b := range width {
			if b > 0 {
				term = g.Double(term)
			}
			half := len(table)
			table = append(table, table...)
			for c := range half {
				table[half+c] = g.Add(table[half+c], term)
				table[half-1-c] = g.Neg(table[half+c])
			}
		}
	}
	return table
}
