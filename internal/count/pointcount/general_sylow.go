package pointcount

import (
	"context"
	"math/big"

	"github.com/etajac/etajac/hec"
)

// sylow is a subgroup whose order is a power of a prime. Each of its classes is
// one sum of multiples of the axes.
type sylow struct {
	prime *big.Int
	axes  []axis

	// The subgroup is the sums of a baby and a giant. Both are made on first use.
	babies map[string]bool
	giants []axis
}

// axis is the multiples of step from 0 to length - 1.
type axis struct {
	step   hec.Divisor
	length *big.Int
}

// include extends s by d, whose order is a power of s.prime, and returns the
// factor by which s grew.
func (s *sylow) include(ctx context.Context, d hec.Divisor) (*big.Int, error) {
	index := big.NewInt(1)
	for e := d; !s.contains(ctx, e); e = e.ScalarMultVarTime(s.prime) {
		index.Mul(index, s.prime)
	}
	if index.BitLen() > 1 {
		s.axes, s.babies = append(s.axes, axis{d, new(big.Int).Set(index)}), nil
	}
	return index, ctx.Err()
}

// contains is meaningless once ctx is done.
func (s *sylow) contains(ctx context.Context, d hec.Divisor) bool {
	if d.IsIdentity() {
		return true
	}
	if s.babies == nil {
		var small []axis
		small, s.giants = halve(s.axes)
		s.babies = map[string]bool{}
		anySum(d.Curve().Identity(), small, func(e hec.Divisor) bool {
			s.babies[e.String()] = true
			return ctx.Err() != nil
		})
	}
	return anySum(d, s.giants, func(e hec.Divisor) bool { return s.babies[e.String()] || ctx.Err() != nil })
}

// halve returns two lists, each with about the square root of the number of sums
// of axes. Together they reach all of those, and stay in the subgroup.
func halve(axes []axis) (small, large []axis) {
	room := big.NewInt(1)
	for _, a := range axes {
		room.Mul(room, a.length)
	}
	room.Sqrt(room)
	for _, a := range axes {
		short := a.length
		if room.Cmp(short) < 0 {
			short = room
		}
		long := new(big.Int).Neg(a.length)
		small = append(small, axis{a.step, short})
		large = append(large, axis{a.step.ScalarMultVarTime(short), long.Neg(long.Div(long, short))})
		room = new(big.Int).Quo(room, short)
	}
	return small, large
}

// anySum reports whether test holds for start plus some sum along the axes.
func anySum(start hec.Divisor, axes []axis, test func(hec.Divisor) bool) bool {
	if len(axes) == 0 {
		return test(start)
	}
	for i := range axes[0].length.Int64() {
		if i > 0 {
			start = start.Add(axes[0].step)
		}
		if anySum(start, axes[1:], test) {
			return true
		}
	}
	return false
}
