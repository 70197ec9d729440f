package p127

import (
	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// avx2 has five limbs, at the bits 0, 26, 51, 77 and 102. A product of two
// limbs belongs to a limb, or to twice one.
var avx2 = &radix{"AVX2", vector.ISA{Lanes: 4}, p127.AVX2Radix, 0, 20, sum32, carry32}

func sum32(c lanes, terms []term) element {
	for n, t := range terms {
		if t.negative {
			terms[n].x = c.negate(t.x)
		}
	}
	return c.carryColumns(func(k int) vector.Value {
		column := c.Const(0)
		for _, t := range terms {
			if t.y == nil {
				column = c.Add(column, t.x[k])
				continue
			}
			for i := range t.x {
				column = c.Add(column, c.product32(t, i, (k-i+len(t.x))%len(t.x)))
			}
		}
		return column
	})
}

// product32 returns the product of two limbs, at the weight of its column. In a
// square, the product for i < j stands for both.
func (c lanes) product32(t term, i, j int) vector.Value {
	x, y := t.x[i], t.y[j]
	doubled := (c.offset(i)+c.offset(j))%127 > c.offset((i+j)%len(t.x))
	switch {
	case t.isSquare() && i > j:
		return c.Const(0)
	case t.isSquare() && i < j:
		if y = c.ShiftLeft(y, 1); doubled {
			x = c.ShiftLeft(x, 1)
		}
	case doubled:
		y = c.ShiftLeft(y, 1)
	}
	return c.Mul32(x, y)
}

func carry32(c lanes, x element) element {
	return c.carryColumns(func(k int) vector.Value { return x[k] })
}

// carryColumns carries each column as soon as it is summed, so that the next
// column's products hide the wait.
func (c lanes) carryColumns(column func(k int) vector.Value) element {
	carry := c.Const(0)
	z := c.each(func(k int) vector.Value {
		sum := c.Add(column(k), carry)
		carry = c.ShiftRight(sum, c.Widths[k])
		return c.Low(sum, c.Widths[k])
	})
	if z[0] = c.Add(z[0], carry); !z.within(c.carried()) {
		z[0], z[1] = c.Low(z[0], c.Widths[0]), c.Add(z[1], c.ShiftRight(z[0], c.Widths[0]))
	}
	return z
}
