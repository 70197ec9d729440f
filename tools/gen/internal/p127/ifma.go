package p127

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// ifma has three limbs of 43 bits, and 2^129 = 4. Four times a limb must fit in
// the multiplier's 52 bits.
var ifma = &radix{"IFMA", vector.ISA{Lanes: 8, EVEX: true}, p127.IFMARadix, 2, 60, sum52, carry52}

// sum52 collects the products' low halves in one set of columns, and their high
// halves in another.
func sum52(c lanes, terms []term) element {
	low, high := c.constant(new(big.Int)), c.constant(new(big.Int))
	for _, t := range terms {
		if t.y == nil && t.negative {
			low = c.add(low, c.negate(t.x))
		} else if t.y == nil {
			low = c.add(low, t.x)
		}
	}
	for _, t := range terms {
		if t.y == nil {
			continue
		}
		if t.negative {
			t.y = c.negate(t.y)
		}
		for i, x := range t.x {
			for j, y := range t.y {
				x := x
				if t.isSquare() && i > j {
					continue
				} else if t.isSquare() && i < j {
					x = c.ShiftLeft(x, 1)
				}
				if i+j >= len(low) {
					y = c.ShiftLeft(y, c.wrap)
				}
				k := (i + j) % len(low)
				low[k], high[k] = c.MulAddLow52(low[k], x, y), c.MulAddHigh52(high[k], x, y)
			}
		}
	}
	return carry52(c, c.addUp(low, high, 52-c.Widths[0]))
}

// addUp adds each limb of high, times 2^shift, to the next limb of x. Where that
// fits in 52 bits, one instruction shifts and adds.
func (c lanes) addUp(x, high element, shift uint) element {
	return c.each(func(i int) vector.Value {
		from, by := high[(i+len(x)-1)%len(x)], shift
		if i == 0 {
			by += c.wrap
		}
		if by > 0 && from.Fits(52-by) {
			return c.MulAddLow52(x[i], from, c.Const(1<<by))
		}
		return c.Add(x[i], c.ShiftLeft(from, by))
	})
}

func carry52(c lanes, x element) element {
	high := c.each(func(i int) vector.Value { return c.ShiftRight(x[i], c.Widths[i]) })
	return c.addUp(c.each(func(i int) vector.Value { return c.Low(x[i], c.Widths[i]) }), high, 0)
}
