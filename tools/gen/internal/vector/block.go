// Package vector builds straight-line AVX2 and AVX-512 code on 64-bit lanes.
//
// Each value carries an interval that holds it for every input. Sums are exact
// modulo the lane, so they may be negative on the way. An instruction that
// reads a value as a number (a product, a right shift, a store) panics with an
// [interval.Overflow] unless the interval shows that it is one.
package vector

import (
	"fmt"
	"slices"

	"github.com/etajac/etajac/tools/gen/internal/interval"
)

// ISA is an instruction set and a register size.
type ISA struct {
	Lanes int  // 4 or 8
	EVEX  bool // AVX-512, with 32 registers
	Kept  int  // how many of them are at [KeptRegisters], and not a block's to use
}

// Bytes returns the size of a register.
func (isa ISA) Bytes() int { return 8 * isa.Lanes }

func (isa ISA) registers() int {
	if isa.EVEX {
		return 32 - isa.Kept
	}
	return 16
}

// Address is an offset from a general register or a symbol.
type Address struct {
	Base   string
	Offset int
}

// KeptRegisters addresses four-lane registers as if they were memory, from the
// last one down. A loop's state passes through them without a store's latency.
var KeptRegisters = Address{Base: "Y"}

// Plus returns the address that many bytes on.
func (a Address) Plus(bytes int) Address { return Address{a.Base, a.Offset + bytes} }

func (a Address) isSymbol() bool { return len(a.Base) > 3 }

func (a Address) String() string {
	if a.Base == KeptRegisters.Base {
		return fmt.Sprint(a.Base, 31-a.Offset/32)
	}
	if a.isSymbol() {
		return fmt.Sprintf("%s<>+%d(SB)", a.Base, a.Offset)
	}
	return fmt.Sprintf("%d(%s)", a.Offset, a.Base)
}

// form says how an instruction takes its arguments.
type form int

const (
	inMemory     form = iota // no instruction: the value is at home
	fromAddress              // reads its address
	store                    // writes its argument to its address
	zero                     // takes none
	registers                // all in registers
	lastInMemory             // the last may be in memory
	commutative              // either of the last two may be
)

// node is an instruction. Its arguments are in Intel's order.
type node struct {
	opcode    string
	form      form
	immediate string
	args      []*node
	mask      *node // VBLENDVPD's
	laneSet   int   // the K register with the lanes that change, or 0 for all
	tied      bool  // the result replaces the first argument
	address   Address
	broadcast bool // the address holds one word for all lanes
}

// Value is the contents of a register. Range describes whole lanes, or their
// low halves if upper describes the high ones.
type Value struct {
	node *node
	interval.Range
	upper *interval.Range
}

// Block is straight-line code under construction.
type Block struct {
	ISA
	file  *File
	nodes []*node
	seen  map[string]*node

	laneSets []uint64 // what K1 and the next registers hold
}

// NewBlock returns an empty block, whose constants go into f.
func (f *File) NewBlock(isa ISA) *Block { return &Block{ISA: isa, file: f, seen: map[string]*node{}} }

// emit appends n, unless the block has computed the same already.
func (b *Block) emit(n node) *node {
	key := fmt.Sprintf("%s %s %v %p %d", n.opcode, n.immediate, n.address, n.mask, n.laneSet)
	for _, arg := range n.args {
		key += fmt.Sprintf(" %p", arg)
	}
	if b.seen[key] == nil {
		b.seen[key] = &n
		b.nodes = append(b.nodes, &n)
	}
	return b.seen[key]
}

func (b *Block) apply(opcode string, f form, args ...Value) *node {
	n := node{opcode: opcode, form: f}
	for _, arg := range args {
		n.args = append(n.args, arg.node)
	}
	return b.emit(n)
}

func (b *Block) applyImmediate(opcode string, f form, immediate uint, args ...*node) *node {
	return b.emit(node{opcode: opcode, form: f, immediate: fmt.Sprintf("$%d", immediate), args: args})
}

// bitwise names an instruction whose EVEX form has a lane size.
func (b *Block) bitwise(opcode string) string {
	if b.EVEX {
		return opcode + "Q"
	}
	return opcode
}

// Load returns what is at an address when the block starts.
func (b *Block) Load(at Address, r interval.Range) Value {
	return Value{node: b.emit(node{form: inMemory, address: at}), Range: r}
}

// Broadcast returns the word at an address in every lane. It reads the word
// here, and so after the stores that came before.
func (b *Block) Broadcast(at Address) Value {
	return Value{node: b.emit(node{opcode: "VPBROADCASTQ", form: fromAddress, address: at}), Range: interval.Word}
}

// Store writes x, which must be within limit.
func (b *Block) Store(at Address, x Value, limit interval.Range) {
	interval.Require(x.whole(), limit, "a stored value")
	b.nodes = append(b.nodes, &node{form: store, args: []*node{x.node}, address: at})
}

// Const returns a word for each lane, or one word for all.
func (b *Block) Const(words ...uint64) Value {
	r := interval.Only(words[0])
	for _, word := range words {
		r = r.Hull(interval.Only(word))
	}
	n := node{form: inMemory}
	switch uniform := r.Lo.Cmp(r.Hi) == 0; {
	case r.IsZero():
		n = node{opcode: b.bitwise("VPXOR"), form: zero}
	case uniform && b.EVEX:
		n.address, n.broadcast = b.file.Data(words[:1]), true
	case uniform:
		n.address = b.file.Data(slices.Repeat(words[:1], b.Lanes))
	default:
		n.address = b.file.Data(words)
	}
	return Value{node: b.emit(n), Range: r}
}

// whole returns the range of whole lanes.
func (x Value) whole() interval.Range {
	if x.upper != nil {
		panic(interval.Overflow("two halves are read as one number"))
	}
	return x.Range
}
