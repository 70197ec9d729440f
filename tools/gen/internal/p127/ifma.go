package p127

import (
	"math/big"

	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// ifma has three limbs of 43 bits, and 2^129 = 4. Four times a limb must fit in
// the multiplier's 52 bits.
var ifma = &radix{"IFMA", vector.ISA{Lanes: 8, EVEX: true}, p127.IFMARadix, 2, 60, sum52, carry52}

var smallInteger = []interval.Range{interval.Unsigned(24), interval.Only(0), interval.Only(0)}

// sum52 collects the products' low halves in one set of columns, and their high
// halves in another.
func sum52(c lanes, terms []term) element {
	if t := terms[0]; len(terms) == 1 && t.y != nil && !t.negative && t.x.within(smallInteger) {
		return scale52(c, t.y, t.x)
	}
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
	return carry52(c, c.addUp(low, high))
}

// addUp adds each column of high halves to the next one of low halves. Where that
// fits in 52 bits, one instruction shifts and adds.
func (c lanes) addUp(low, high element) element {
	return c.each(func(i int) vector.Value {
		from, by := high[(i+len(low)-1)%len(low)], 52-c.Widths[0]
		if i == 0 {
			by += c.wrap
		}
		if from.Fits(52 - by) {
			return c.MulAddLow52(low[i], from, c.Const(1<<by))
		}
		return c.Add(low[i], c.ShiftLeft(from, by))
	})
}

// carry52 cuts the top limb at bit 127, so that its carry wraps with weight 1.
func carry52(c lanes, x element) element {
	return c.each(func(i int) vector.Value {
		below := (i + len(x) - 1) % len(x)
		return c.Add(c.Low(x[i], c.foldedWidth(i)), c.ShiftRight(x[below], c.foldedWidth(below)))
	})
}

// scale52 returns x y, carried, for a smallInteger y. With y shifted up to
// meet the multiplier's cut, the halves of a product are a limb and its carry.
func scale52(c lanes, x, y element) element {
	shift := func(i int) uint { return 52 - c.foldedWidth(i) }
	factor := func(i int) vector.Value { return c.ShiftLeft(y[0], shift(i)) }
	return c.each(func(i int) vector.Value {
		below := (i + len(x) - 1) % len(x)
		low := c.ShiftRight(c.MulAddLow52(c.Const(0), x[i], factor(i)), shift(i))
		return c.MulAddHigh52(low, x[below], factor(below))
	})
}
