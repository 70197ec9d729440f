package vector

import (
	"slices"

	"github.com/etajac/etajac/tools/gen/internal/interval"
)

// Pack returns x and y as the halves of one value, on which Add, Select and the
// shuffles cost what they do on one.
func (b *Block) Pack(x, y Value) Value {
	interval.Require(x.whole(), interval.Unsigned(32), "a half")
	interval.Require(y.whole(), interval.Unsigned(32), "a half")
	return Value{b.Add(x, b.ShiftLeft(y, 32)).node, x.Range, &y.Range}
}

// Unpack returns the halves of x. The first serves only Add and Mul32, since
// the second still lies above it.
func (b *Block) Unpack(x Value) (low, high Value) {
	interval.Require(*x.upper, interval.Unsigned(32), "a half")
	return x, Value{node: b.applyImmediate("VPSRLQ", registers, 32, x.node), Range: *x.upper}
}

// Upper returns the range of the high halves of a packed value.
func (x Value) Upper() interval.Range { return *x.upper }

// ConstPair returns a packed constant.
func (b *Block) ConstPair(low, high uint64) Value {
	interval.Require(interval.UpTo(max(low, high)), interval.Unsigned(32), "a half")
	upper := interval.Only(high)
	return Value{b.Const(low | high<<32).node, interval.Only(low), &upper}
}

// Flip negates a packed x in the chosen ones of four lanes.
func (b *Block) Flip(x Value, lanes [4]bool) Value {
	if lanes == [4]bool{} {
		return x
	}
	words := make([]uint64, len(lanes))
	for i, flip := range lanes {
		if words[i] = 1<<32 | 1; flip {
			words[i] = 1<<64 - 1
		}
	}
	// VPSIGND reads the sign of its second argument alone, so x may be any.
	upper := x.upper.Hull(x.upper.Negated())
	return Value{b.apply("VPSIGND", lastInMemory, x, b.Const(words...)), x.Hull(x.Negated()), &upper}
}

// SubInLanes returns x - y in the chosen ones of four lanes, and y in the
// others. It needs AVX-512.
func (b *Block) SubInLanes(x, y Value, lanes [4]bool) Value {
	var set uint64
	for i, chosen := range lanes {
		if chosen {
			set |= 1 << i
		}
	}
	if set == 0 {
		return y
	}
	if !slices.Contains(b.laneSets, set) {
		b.laneSets = append(b.laneSets, set)
	}
	n := node{opcode: "VPSUBQ", form: lastInMemory, tied: true, laneSet: slices.Index(b.laneSets, set) + 1, args: []*node{y.node, x.node, y.node}}
	return Value{node: b.emit(n), Range: x.whole().Plus(y.whole().Negated()).Hull(y.Range)}
}

// Swap exchanges lane i of four with lane i XOR distance, which is 1 or 2.
func (b *Block) Swap(x Value, distance int) Value {
	const halves = 0x4e
	switch {
	case distance == 1:
		x.node = b.applyImmediate("VPSHUFD", lastInMemory, halves, x.node)
	case b.EVEX:
		x.node = b.applyImmediate("VSHUFI64X2", registers, 1, x.node, x.node)
	default:
		x.node = b.applyImmediate("VPERM2I128", registers, 1, x.node, x.node)
	}
	return x
}

// Interleave returns (x0, y0, x2, y2) and (x1, y1, x3, y3). The caller states
// the ranges afresh, since they differ by lane.
func (b *Block) Interleave(x, y Value, evenRange, oddRange interval.Range) (even, odd Value) {
	return Value{node: b.apply("VPUNPCKLQDQ", lastInMemory, x, y), Range: evenRange},
		Value{node: b.apply("VPUNPCKHQDQ", lastInMemory, x, y), Range: oddRange}
}
