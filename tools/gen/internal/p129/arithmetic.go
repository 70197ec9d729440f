package p129

// The assembly's arithmetic. A sum of products is gathered in five words and
// reduced to three, of which the top one is signed and small. Terms that are no
// products are added to those. A last fold, where one is needed, makes it tight.

// wide is a signed integer of five words.
type wide [5]string

var (
	acc    = wide{"R8", "R9", "R10", "R11", "R12"}
	second = wide{"AX", "BX", "R13", "R14", "R15"}

	// value is where a block leaves its result.
	value = element{acc[0], acc[1], acc[4]}
)

const zero = "$0"

// product sets z = xy, for tight x and y.
//
// Write x = x0 + X 2^64, where X is x1, or is 2^64 if the top word is 1. In that
// case x1 = 0, so MULX gives 0 for a product by X, and the right one is the other
// factor in the high word: a conditional move, with no addition.
func (b *block) product(z wide, x, y element) {
	if x == y {
		b.square(z, x)
		return
	}
	b.emit("MOVQ", x[0], "DX")
	b.emit("MULXQ", y[0], z[0], z[1])
	b.emit("MULXQ", y[1], z[4], "CX")
	b.emit("MOVQ", x[1], "DX")
	b.emit("MULXQ", y[1], z[2], z[3])
	b.emit("CMPQ", y[2], "$1")
	b.emit("CMOVQCC", x[0], "CX")
	b.emit("CMOVQCC", "DX", z[3])
	b.emit("MULXQ", y[0], "SI", "DX")
	b.emit("CMPQ", x[2], "$1")
	b.emit("CMOVQCC", y[0], "DX")
	b.emit("CMOVQCC", y[1], z[3])
	b.add([]string{z[4], "CX", zero}, z[1:4])
	b.emit("MOVQ", x[2], z[4])
	b.emit("ANDQ", y[2], z[4])
	b.add([]string{"SI", "DX", zero, zero}, z[1:])
}

func (b *block) square(z wide, x element) {
	b.emit("MOVQ", x[0], "DX")
	b.emit("MULXQ", "DX", z[0], z[1])
	b.emit("MULXQ", x[1], "SI", "CX")
	b.emit("MOVQ", x[2], z[4])
	b.emit("CMPQ", z[4], "$1")
	b.emit("CMOVQCC", "DX", "CX")
	b.emit("MOVQ", x[1], "DX")
	b.emit("MULXQ", "DX", z[2], z[3])
	b.add([]string{"SI", "CX", zero}, z[1:4])
	b.add([]string{"SI", "CX", zero, zero}, z[1:])
}

// reduce sets value to acc with 2^128 replaced by -offset, less bias times p.
func (b *block) reduce(bias int64) {
	b.emit("MOVQ", immediate(offset), "DX")
	b.emit("MULXQ", acc[2], "SI", "CX")
	b.emit("MULXQ", acc[3], acc[2], acc[3])
	b.emit("IMUL3Q", immediate(-offset), acc[4], value[2])
	b.sub([]string{"SI", "CX", immediate(bias)}, value[:])
	if bias == 0 {
		b.sub(acc[2:4], value[1:])
	} else {
		b.sub([]string{immediate(bias * offset), acc[2], acc[3]}, value[:])
	}
}

// lower subtracts a multiple of p from value.
func (b *block) lower(multiple int64) {
	if multiple != 0 {
		b.sub([]string{immediate(multiple * offset), zero, immediate(multiple)}, value[:])
	}
}

// fold makes value tight. Its top word must not be positive, so that what the
// word stands for is small and is added: a carry then leaves the rest small.
func (b *block) fold() {
	b.emit("IMUL3Q", immediate(-offset), value[2], "SI")
	b.clear(value[2])
	b.add([]string{"SI", zero, zero}, value[:])
}

// canonical sets value to the form of the tight x below p.
func (b *block) canonical(x element) {
	b.move(x[:], value[:])
	b.lower(1)
	b.chain("CMOVQCS", "CMOVQCS", x[:], value[:])
}

func (b *block) isZero(x element) {
	b.canonical(x)
	b.emit("ORQ", value[0], value[1])
	b.emit("ORQ", value[2], value[1])
	b.clear(value[0])
	b.emit("CMPQ", value[1], "$1")
	b.emit("ADCQ", zero, value[0])
}

// choose sets value to x if bit 0 of cond is set, and otherwise to y.
func (b *block) choose(cond string, x, y element) {
	b.emit("MOVQ", cond, "DX")
	b.emit("ANDQ", "$1", "DX")
	b.move(y[:], value[:])
	b.emit("CMPQ", "DX", "$1")
	b.chain("CMOVQCC", "CMOVQCC", x[:], value[:])
}
