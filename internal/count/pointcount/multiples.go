package pointcount

import (
	"math/big"

	"github.com/etajac/etajac/hec"
)

// Multiples multiplies one class by several integers and doubles it only once
// for all of them. It is not safe for concurrent use.
type Multiples struct {
	powers []hec.Divisor // the class times 2^(window i)
}

const window = 4

// NewMultiples prepares to multiply d.
func NewMultiples(d hec.Divisor) *Multiples { return &Multiples{[]hec.Divisor{d}} }

// Base returns the class.
func (m *Multiples) Base() hec.Divisor { return m.powers[0] }

// Times returns [k]Base for k >= 0, by Yao's method: it adds the powers whose
// digit is at least j, for each j.
func (m *Multiples) Times(k *big.Int) hec.Divisor {
	digits := make([]uint, (k.BitLen()+window-1)/window)
	for i := range k.BitLen() {
		digits[i/window] |= k.Bit(i) << (i % window)
	}
	for len(m.powers) < len(digits) {
		d := m.powers[len(m.powers)-1]
		for range window {
			d = d.Double()
		}
		m.powers = append(m.powers, d)
	}
	total := m.Base().Curve().Identity()
	partial := total
	for j := uint(1)<<window - 1; j > 0; j-- {
		for i, digit := range digits {
			if digit == j {
				partial = partial.Add(m.powers[i])
			}
		}
		total = total.Add(partial)
	}
	return total
}
