package x86

import (
	"math/bits"
	"strings"
)

// This file has the instructions on general registers, and the jumps.

var jumps = map[string]func(flags) bool{"JMP": func(flags) bool { return true }}

func init() {
	for suffix, size := range map[string]int{"B": 1, "W": 2, "L": 4, "Q": 8} {
		defineIntegers(suffix, size)
		if size >= 4 {
			defineWords(suffix, size)
		}
	}
	for from, sizes := range map[string][2]int{"BL": {1, 4}, "BQ": {1, 8}, "WL": {2, 4}, "WQ": {2, 8}, "LQ": {4, 8}} {
		op := scalarOp{source: sizes[0], size: sizes[1], forms: "Rr", results: 1, run: move}
		defineScalar("MOV"+from+"ZX", op)
		op.run = func(_ *machine, x []uint64) { x[1] = uint64(signed(x[0], sizes[0])) }
		defineScalar("MOV"+from+"SX", op)
	}
	defineScalar("MULXQ", scalarOp{size: 8, forms: "Rrr", results: 2, run: func(m *machine, x []uint64) {
		x[2], x[1] = bits.Mul64(m.registers[dx][0], x[0])
	}})
	defineScalar("MULQ", scalarOp{size: 8, forms: "R", undefined: "ZS", run: func(m *machine, x []uint64) {
		high, low := bits.Mul64(m.registers[ax][0], x[0])
		m.registers[dx][0], m.registers[ax][0], m.carry, m.overflow = high, low, high != 0, high != 0
	}})
	defineScalar("ADCXQ", scalarOp{size: 8, forms: "Rr", results: 1, run: func(m *machine, x []uint64) { addThrough(&m.carry, x) }})
	defineScalar("ADOXQ", scalarOp{size: 8, forms: "Rr", results: 1, run: func(m *machine, x []uint64) { addThrough(&m.overflow, x) }})
	defineScalar("BSWAPQ", scalarOp{size: 8, forms: "r", results: 1, run: func(_ *machine, x []uint64) { x[0] = bits.ReverseBytes64(x[0]) }})
	defineScalar("XCHGQ", scalarOp{size: 8, forms: "rr", results: 2, run: func(_ *machine, x []uint64) { x[0], x[1] = x[1], x[0] }})

	// Each condition has Go's name, and then other names for its jump.
	defineCondition("EQ E Z", "NE NZ", func(f flags) bool { return f.zero })
	defineCondition("CS B C LO NAE", "CC AE NC HS NB", func(f flags) bool { return f.carry })
	defineCondition("LS BE NA", "HI A NBE", func(f flags) bool { return f.carry || f.zero })
	defineCondition("MI S", "PL NS", func(f flags) bool { return f.sign })
	defineCondition("OS O", "OC NO", func(f flags) bool { return f.overflow })
	defineCondition("LT L NGE", "GE NL", func(f flags) bool { return f.sign != f.overflow })
	defineCondition("LE NG", "GT G NLE", func(f flags) bool { return f.zero || f.sign != f.overflow })
}

func defineCondition(yes, no string, holds func(flags) bool) {
	for list, holds := range map[string]func(flags) bool{yes: holds, no: func(f flags) bool { return !holds(f) }} {
		names := strings.Fields(list)
		for _, name := range names {
			jumps["J"+name] = holds
		}
		defineScalar("SET"+names[0], scalarOp{size: 1, forms: "R", results: 1, writeOnly: true,
			run: func(m *machine, x []uint64) { x[0] = bit(holds(m.flags)) }})
		for suffix, size := range map[string]int{"L": 4, "Q": 8} {
			defineScalar("CMOV"+suffix+names[0], scalarOp{size: size, forms: "Rr", results: 1, run: func(m *machine, x []uint64) {
				if holds(m.flags) {
					x[1] = x[0]
				}
			}})
		}
	}
}

// defineIntegers defines what exists for every size.
func defineIntegers(suffix string, size int) {
	const anyTwo = "iR rR Rr"
	for name, f := range map[string]func(m *machine, d, a uint64) uint64{
		"ADD": func(m *machine, d, a uint64) uint64 { return m.add(d, a, 0, size) },
		"ADC": func(m *machine, d, a uint64) uint64 { return m.add(d, a, bit(m.carry), size) },
		"SUB": func(m *machine, d, a uint64) uint64 { return m.subtract(d, a, 0, size) },
		"SBB": func(m *machine, d, a uint64) uint64 { return m.subtract(d, a, bit(m.carry), size) },
		"AND": func(m *machine, d, a uint64) uint64 { return m.test(d&a, size) },
		"OR":  func(m *machine, d, a uint64) uint64 { return m.test(d|a, size) },
		"XOR": func(m *machine, d, a uint64) uint64 { return m.test(d^a, size) },
	} {
		defineScalar(name+suffix, scalarOp{size: size, forms: anyTwo, results: 1, run: func(m *machine, x []uint64) { x[1] = f(m, x[1], x[0]) }})
	}
	defineScalar("MOV"+suffix, scalarOp{size: size, forms: anyTwo, results: 1, writeOnly: true, run: move})
	defineScalar("CMP"+suffix, scalarOp{size: size, forms: "Ri Rr rR", run: func(m *machine, x []uint64) { m.subtract(x[0], x[1], 0, size) }})
	defineScalar("TEST"+suffix, scalarOp{size: size, forms: anyTwo, run: func(m *machine, x []uint64) { m.test(x[0]&x[1], size) }})
	for name, run := range map[string]func(*machine, []uint64){
		"NOT": func(_ *machine, x []uint64) { x[0] = ^x[0] },
		"NEG": func(m *machine, x []uint64) { x[0] = m.subtract(0, x[0], 0, size) },
		"INC": func(m *machine, x []uint64) { carry := m.carry; x[0] = m.add(x[0], 1, 0, size); m.carry = carry },
		"DEC": func(m *machine, x []uint64) { carry := m.carry; x[0] = m.subtract(x[0], 1, 0, size); m.carry = carry },
	} {
		defineScalar(name+suffix, scalarOp{size: size, forms: "R", results: 1, run: run})
	}
}

// defineWords defines what is supported for four and eight bytes.
func defineWords(suffix string, size int) {
	width := uint64(8 * size)
	// Each returns d shifted by n, with bits from fill, and the last bit that left.
	left := func(d, fill, n uint64) (uint64, uint64) { return d<<n | fill>>(width-n), d >> (width - n) }
	right := func(d, fill, n uint64) (uint64, uint64) { return d>>n | fill<<(width-n), d >> (n - 1) }
	arithmetic := func(d, _, n uint64) (uint64, uint64) { return right(d, uint64(signed(d, size)>>63), n) }
	type shifter = func(d, fill, n uint64) (uint64, uint64)
	for name, f := range map[string]shifter{"SHL": left, "SHR": right, "SAR": arithmetic} {
		forms := "iR cR irR crR"
		if name == "SAR" {
			forms = "iR cR"
		}
		defineScalar(name+suffix, scalarOp{size: size, forms: forms, results: 1, undefined: "O", run: func(m *machine, x []uint64) {
			if n, last := x[0]%width, len(x)-1; n != 0 {
				result, out := f(x[last], x[1]*uint64(last-1), n) // only three operands have a fill
				x[last] = m.test(result, size)
				m.carry = out&1 != 0
			}
		}})
		defineScalar(name+"X"+suffix, scalarOp{size: size, forms: "rRr", results: 1, run: func(_ *machine, x []uint64) { x[2], _ = f(x[1], 0, x[0]%width) }})
	}
	for name, f := range map[string]shifter{"ROL": left, "ROR": right} {
		defineScalar(name+suffix, scalarOp{size: size, forms: "iR cR", results: 1, undefined: "O", run: func(m *machine, x []uint64) {
			if n := x[0] % width; n != 0 {
				result, out := f(x[1], x[1], n)
				x[1], m.carry = result, out&1 != 0
			}
		}})
	}
	defineScalar("RORX"+suffix, scalarOp{size: size, forms: "iRr", results: 1, run: func(_ *machine, x []uint64) { x[2], _ = right(x[1], x[1], x[0]%width) }})
	for name, f := range map[string]func(d, b uint64) uint64{
		"BT": nil, "BTS": func(d, b uint64) uint64 { return d | b }, "BTR": func(d, b uint64) uint64 { return d &^ b },
	} {
		defineScalar(name+suffix, scalarOp{size: size, forms: "iR rr", results: int(bit(f != nil)), undefined: "SO", run: func(m *machine, x []uint64) {
			b := uint64(1) << (x[0] % width)
			if m.carry = x[1]&b != 0; f != nil {
				x[1] = f(x[1], b)
			}
		}})
	}
	defineScalar("LEA"+suffix, scalarOp{size: size, forms: "ar", results: 1, run: move})
	defineScalar("ANDN"+suffix, scalarOp{size: size, forms: "Rrr", results: 1, run: func(m *machine, x []uint64) { x[2] = m.test(x[0]&^x[1], size) }})
	multiply := scalarOp{size: size, forms: "Rr ir", results: 1, undefined: "ZS", run: func(m *machine, x []uint64) {
		a, b := signed(x[0], size), signed(x[1], size)
		high, low := bits.Mul64(uint64(a), uint64(b))
		m.carry = int64(high)-a>>63&b-b>>63&a != int64(low)>>63 || signed(low, size) != int64(low)
		x[len(x)-1], m.overflow = low, m.carry
	}}
	defineScalar("IMUL"+suffix, multiply)
	multiply.forms = "iRr"
	defineScalar("IMUL3"+suffix, multiply)
}

func move(_ *machine, x []uint64) { x[1] = x[0] }

func signed(x uint64, size int) int64 { return int64(x<<(64-8*size)) >> (64 - 8*size) }

// test sets the flags as a logical instruction does, and returns x.
func (f *flags) test(x uint64, size int) uint64 {
	*f = flags{zero: x&ones(size) == 0, sign: signed(x, size) < 0}
	return x
}

func (f *flags) add(a, b, carry uint64, size int) uint64 {
	sum := f.test(a+b+carry, size)
	f.carry, f.overflow = signed(a&b|(a|b)&^sum, size) < 0, signed((a^sum)&(b^sum), size) < 0
	return sum
}

func (f *flags) subtract(a, b, borrow uint64, size int) uint64 {
	difference := f.add(a, ^b, 1-borrow, size)
	f.carry = !f.carry
	return difference
}

func addThrough(flag *bool, x []uint64) {
	sum, carry := bits.Add64(x[0], x[1], bit(*flag))
	x[1], *flag = sum, carry != 0
}
