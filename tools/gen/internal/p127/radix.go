package p127

import (
	"fmt"
	"math/big"

	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// radix is a way to hold elements in limbs, one element to a lane.
type radix struct {
	name string
	isa  vector.ISA // of a batch
	p127.Radix
	// wrap is the logarithm of the weight, modulo p, of a carry out of the top limb.
	wrap uint
	// A sum is carried once a limb could pass this many times its full size.
	headroom uint64
	// sum returns a sum of products, carried.
	sum   func(c lanes, terms []term) element
	carry func(c lanes, x element) element
}

// element is limbs, lowest first. A condition is one value, whose top bit counts.
type element []vector.Value

// term is x y, or x alone if y is nil, with a sign.
type term struct {
	x, y     element
	negative bool
}

func (t term) isSquare() bool { return t.y != nil && &t.x[0] == &t.y[0] }

// lanes emits field arithmetic into a block.
type lanes struct {
	*vector.Block
	*radix
}

func (r *radix) words() int { return len(r.Widths) * r.isa.Lanes }

// offset returns the position of limb i.
func (r *radix) offset(i int) (bits uint) {
	for _, width := range r.Widths[:i] {
		bits += width
	}
	return bits
}

// foldedWidth returns the bits of limb i that are below bit 127.
func (r *radix) foldedWidth(i int) uint { return min(r.Widths[i], 127-r.offset(i)) }

func (r *radix) ranges(high func(i int) uint64) (ranges []interval.Range) {
	for i := range r.Widths {
		ranges = append(ranges, interval.UpTo(high(i)))
	}
	return ranges
}

// contract is what kernels accept and promise.
func (r *radix) contract() []interval.Range {
	return r.ranges(func(i int) uint64 { return r.Limits[i] })
}

// carried is what a carry leaves.
func (r *radix) carried() []interval.Range {
	return r.ranges(func(i int) uint64 { return 17 << r.foldedWidth(i) / 16 })
}

func (r *radix) roomy() []interval.Range {
	return r.ranges(func(i int) uint64 { return r.headroom << r.foldedWidth(i) })
}

func (r *radix) bounds() string {
	return fmt.Sprintf("No value overflows, and limbs stay within %#x.", r.Limits)
}

// multipleOfP returns limb i of m p.
func (r *radix) multipleOfP(m uint64, i int) uint64 { return m * (1<<r.foldedWidth(i) - 1) }

// cover returns the least m for which each limb of multipleOfP is at least
// minus the low end of its range.
func (r *radix) cover(low func(i int) *big.Int) (m uint64) {
	for i := range r.Widths {
		for low(i).Sign() < 0 && low(i).CmpAbs(new(big.Int).SetUint64(r.multipleOfP(m, i))) > 0 {
			m++
		}
	}
	return m
}

func (r *radix) split(n *big.Int) (limbs []uint64) {
	for i, width := range r.Widths {
		limbs = append(limbs, new(big.Int).Rsh(n, r.offset(i)).Uint64()&(1<<width-1))
	}
	return limbs
}

func (x element) within(ranges []interval.Range) bool {
	for i, limb := range x {
		if !limb.Within(ranges[i]) {
			return false
		}
	}
	return true
}

func (c lanes) each(limb func(i int) vector.Value) element {
	z := make(element, len(c.Widths))
	for i := range z {
		z[i] = limb(i)
	}
	return z
}

func (c lanes) constant(n *big.Int) element {
	return c.each(func(i int) vector.Value { return c.Const(c.split(n)[i]) })
}

func (c lanes) load(at vector.Address, ranges []interval.Range) (x element) {
	for i, r := range ranges {
		x = append(x, c.Load(at.Plus(i*c.Bytes()), r))
	}
	return x
}

func (c lanes) store(at vector.Address, x element, ranges []interval.Range) {
	for i, limb := range x {
		c.Store(at.Plus(i*c.Bytes()), limb, ranges[i])
	}
}

// fit carries x unless it is within the ranges.
func (c lanes) fit(x element, ranges []interval.Range) element {
	if x.within(ranges) {
		return x
	}
	return c.carry(c, x)
}

func (c lanes) add(x, y element) element {
	return c.each(func(i int) vector.Value { return c.Add(x[i], y[i]) })
}

// negate subtracts x from a multiple of p. The multiples are powers of two, so
// that few constants serve.
func (c lanes) negate(x element) element {
	m := uint64(2)
	for m < c.cover(func(i int) *big.Int { return new(big.Int).Neg(x[i].Hi) }) {
		m *= 2
	}
	return c.each(func(i int) vector.Value { return c.Sub(c.Const(c.multipleOfP(m, i)), x[i]) })
}

func (c lanes) mul(x, y element) element { return c.sum(c, []term{{x: x, y: y}}) }

func (c lanes) choose(cond vector.Value, x, y element) element {
	z := make(element, len(x))
	for i := range z {
		z[i] = c.Select(cond, x[i], y[i])
	}
	return z
}

// fold moves the bits from 127 up to the lowest limb.
func (c lanes) fold(x element) element {
	top := len(x) - 1
	z, width := append(element(nil), x...), c.foldedWidth(top)
	z[0], z[top] = c.Add(x[0], c.ShiftRight(x[top], width)), c.Low(x[top], width)
	return z
}

// spell returns x with no limb but the top one above its width. Unless x is
// 0, neither is that, and it is below 2^127 + 2^120.
func (c lanes) spell(x element) element {
	z, top := c.fold(x), len(x)-1
	for i, width := range c.Widths[:top] {
		z[i], z[i+1] = c.Low(z[i], width), c.Add(z[i+1], c.ShiftRight(z[i], width))
	}
	interval.Require(z[top].Range, interval.UpTo(129<<(120-c.offset(top))-1), "the top limb")
	return z
}

// successor returns 1 more than the value of x in [0, p).
func (c lanes) successor(x element) element {
	return c.fold(c.spell(c.add(x, c.constant(big.NewInt(1)))))
}

func (c lanes) isZero(x element) vector.Value {
	x = c.successor(x)
	rest := c.Xor(x[0], c.Const(1))
	for _, limb := range x[1:] {
		rest = c.Or(rest, limb)
	}
	interval.Require(rest.Range, interval.UpTo(1<<63), "a value tested for 0")
	return c.Low(c.Sub(rest, c.Const(1)), 64)
}

func (c lanes) sgn0(x element) vector.Value {
	return c.not(c.Low(c.ShiftLeft(c.successor(x)[0], 63), 64))
}

func (c lanes) not(cond vector.Value) vector.Value { return c.Xor(cond, c.Const(1<<63)) }
