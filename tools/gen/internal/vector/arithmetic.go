package vector

import (
	"fmt"

	"github.com/etajac/etajac/tools/gen/internal/interval"
)

// Add returns x + y.
func (b *Block) Add(x, y Value) Value {
	switch {
	case x.upper != nil && y.upper != nil:
		upper := x.upper.Plus(*y.upper)
		return Value{b.apply("VPADDD", commutative, x, y), x.Plus(y.Range), &upper}
	case x.whole().IsZero():
		return y
	case y.whole().IsZero():
		return x
	}
	return Value{node: b.apply("VPADDQ", commutative, x, y), Range: x.Plus(y.Range)}
}

// Sub returns x - y.
func (b *Block) Sub(x, y Value) Value {
	return Value{node: b.apply("VPSUBQ", lastInMemory, x, y), Range: x.whole().Plus(y.whole().Negated())}
}

// ShiftLeft returns x 2^n.
func (b *Block) ShiftLeft(x Value, n uint) Value {
	switch {
	case n == 0 || x.upper == nil && x.IsZero():
		return x
	case n == 1:
		return b.Add(x, x)
	}
	return Value{node: b.applyImmediate("VPSLLQ", registers, n, x.node), Range: x.whole().Times(interval.Only(1 << n))}
}

// ShiftRight returns x / 2^n, rounded down.
func (b *Block) ShiftRight(x Value, n uint) Value {
	interval.Require(x.whole(), interval.Unsigned(64), "a shifted value")
	if n == 0 {
		return x
	}
	if x.Fits(n) {
		return b.Const(0)
	}
	return Value{node: b.applyImmediate("VPSRLQ", registers, n, x.node), Range: x.Over(n)}
}

// Low returns x modulo 2^bits, for up to 64 bits.
func (b *Block) Low(x Value, bits uint) Value {
	if x.whole().Fits(bits) || bits == 64 {
		return Value{node: x.node, Range: x.Modulo(bits)}
	}
	return Value{node: b.apply(b.bitwise("VPAND"), commutative, x, b.Const(1<<bits-1)), Range: x.Modulo(bits)}
}

// Mul32 returns x y, for factors of 32 bits.
func (b *Block) Mul32(x, y Value) Value {
	interval.Require(x.Range, interval.Unsigned(32), "a factor")
	interval.Require(y.Range, interval.Unsigned(32), "a factor")
	if x.IsZero() || y.IsZero() {
		return b.Const(0)
	}
	return Value{node: b.apply("VPMULUDQ", commutative, x, y), Range: x.Times(y.Range)}
}

// MulAddLow52 returns sum + (x y mod 2^52), for factors of 52 bits.
func (b *Block) MulAddLow52(sum, x, y Value) Value {
	return b.mulAdd52("VPMADD52LUQ", sum, x, y, x.Times(y.Range).Modulo(52))
}

// MulAddHigh52 returns sum + x y / 2^52, rounded down, for factors of 52 bits.
func (b *Block) MulAddHigh52(sum, x, y Value) Value {
	return b.mulAdd52("VPMADD52HUQ", sum, x, y, x.Times(y.Range).Over(52))
}

func (b *Block) mulAdd52(opcode string, sum, x, y Value, term interval.Range) Value {
	interval.Require(x.whole(), interval.Unsigned(52), "a factor")
	interval.Require(y.whole(), interval.Unsigned(52), "a factor")
	if term.IsZero() {
		return sum
	}
	n := b.emit(node{opcode: opcode, form: commutative, tied: true, args: []*node{sum.node, x.node, y.node}})
	return Value{node: n, Range: sum.whole().Plus(term)}
}

func (b *Block) logic(opcode string, x, y Value) Value {
	bits := uint(64)
	if x.whole().Fits(64) && y.whole().Fits(64) {
		bits = uint(max(x.Hi.BitLen(), y.Hi.BitLen()))
	}
	return Value{node: b.apply(b.bitwise(opcode), commutative, x, y), Range: interval.UpTo(1<<bits - 1)}
}

// And returns the bits that are in both.
func (b *Block) And(x, y Value) Value { return b.logic("VPAND", x, y) }

// Or returns the bits that are in either.
func (b *Block) Or(x, y Value) Value { return b.logic("VPOR", x, y) }

// Xor returns the bits that are in one alone.
func (b *Block) Xor(x, y Value) Value { return b.logic("VPXOR", x, y) }

// Select returns x in the lanes where the top bit of cond is set, else y.
func (b *Block) Select(cond, x, y Value) Value {
	z := Value{Range: x.Hull(y.Range)}
	if x.upper != nil && y.upper != nil {
		upper := x.upper.Hull(*y.upper)
		z.upper = &upper
	} else {
		z.Range = x.whole().Hull(y.whole())
	}
	if b.EVEX {
		const thirdIfSecondElseFirst = 0xb8
		mask := b.applyImmediate("VPSRAQ", registers, 63, cond.node)
		z.node = b.emit(node{opcode: "VPTERNLOGQ", form: lastInMemory, tied: true,
			immediate: fmt.Sprint("$", thirdIfSecondElseFirst), args: []*node{y.node, mask, x.node}})
	} else {
		z.node = b.emit(node{opcode: "VBLENDVPD", form: lastInMemory, mask: cond.node, args: []*node{y.node, x.node}})
	}
	return z
}

// SpreadBits returns, as the top bit of lane i, bit i of the word at an address.
func (b *Block) SpreadBits(at Address) Value {
	counts := make([]uint64, b.Lanes)
	for lane := range counts {
		counts[lane] = uint64(63 - lane)
	}
	return Value{node: b.apply("VPSLLVQ", lastInMemory, b.Broadcast(at), b.Const(counts...)), Range: interval.Word}
}
