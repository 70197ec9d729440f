package x86

import (
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/testkit/asm"
)

// vectorOp is an instruction on vector or mask registers.
type vectorOp struct {
	// element is the bytes that a bit of a mask governs, and that .BCST reads.
	element int
	spread  int // what .BCST reads, if that is not an element
	// vex and evex list its forms in AVX2 and in AVX-512, with spaces between. A
	// form has a letter for each operand but the mask, in Go's order:
	//
	//	v      a register of the instruction's width
	//	h f o  a register for a half, a fourth or an eighth of that width
	//	x y    a register of 16 or 32 bytes
	//	e r k  an X, general or mask register, for one element
	//	i      an immediate
	//	m n    memory of 16 or 32 bytes
	//
	// A capital allows memory as well, and B is V that also allows .BCST.
	vex, evex string
	narrowest int  // its least width, if that is over 16 bytes
	unmasked  bool // its AVX-512 forms take no mask
	blends    bool // where its mask is clear the result is a, and not d
	moves     bool // its mask keeps a load from touching memory
	aligned   bool
	// run sets r, which is zero. It may write more than the destination takes.
	run func(r *vector, in inputs)
}

// operands are in Intel's order, which is the reverse of Go's: OP c, b, a, d.
type operands struct {
	d, a, b, c *vector
	imm        uint8
	hasImm     bool
	toMask     bool // d is a mask register
	width      int  // in bytes
}

type inputs = *operands

var vectorOps = map[string]*vectorOp{}

// define adds an instruction under each of some names, with spaces between.
func define(names string, op vectorOp) {
	for name := range strings.FieldsSeq(names) {
		if vectorOps[name] != nil {
			panic(name + " is defined twice")
		}
		vectorOps[name] = &op
	}
}

// size returns the bytes of the operand that letter stands for.
func (op *vectorOp) size(letter byte, width int) int {
	switch letter | ' ' {
	case 'v', 'b':
		return width
	case 'h':
		return width / 2
	case 'f':
		return width / 4
	case 'o':
		return width / 8
	case 'x', 'm':
		return 16
	case 'y', 'n':
		return 32
	}
	return op.element
}

func widthOf(o asm.Operand) int {
	if !o.IsVector() {
		return 0
	}
	return 16 << (o.Name[0] - 'X')
}

func (op *vectorOp) fits(letter byte, o asm.Operand, width int, broadcast bool) bool {
	if o.InMemory() {
		return letter == 'B' || !broadcast && (letter < 'a' || letter == 'm' || letter == 'n')
	}
	switch letter | ' ' {
	case 'i':
		return o.Kind == asm.Constant
	case 'r':
		return isGeneral(o)
	case 'k':
		return o.IsMask()
	case 'm', 'n':
		return false
	}
	return widthOf(o) == max(16, op.size(letter, width))
}

// match returns the first of forms that the operands have, or "".
func (op *vectorOp) match(forms string, operands []asm.Operand, width int, broadcast bool) string {
	for form := range strings.FieldsSeq(forms) {
		ok := len(form) == len(operands)
		for i := 0; ok && i < len(form); i++ {
			ok = op.fits(form[i], operands[i], width, broadcast)
		}
		if ok {
			return form
		}
	}
	return ""
}

func (d decoder) decodeVector(op *vectorOp) (err error) {
	operands, broadcast := d.in.Operands, false
	d.op, d.execute, d.mask, d.width, d.slots = op, executeVector, none, 16, [4]slot{none, none, none, none}
	for _, suffix := range d.in.Suffixes {
		if suffix != "Z" && suffix != "BCST" {
			return errUnknown
		}
		d.zeroing, broadcast = d.zeroing || suffix == "Z", broadcast || suffix == "BCST"
	}
	for _, o := range operands {
		d.width = max(d.width, widthOf(o))
	}
	if n := len(operands); n > 2 && operands[n-2].IsMask() && !op.unmasked {
		if d.mask, err = d.slotOf(operands[n-2], 0); err != nil {
			return err
		}
		operands = slices.Delete(slices.Clone(operands), n-2, n-1)
	}
	level, form := AVX2, op.match(op.vex, operands, d.width, broadcast)
	if form == "" || d.width == 64 || d.mask != none {
		level, form = AVX512, op.match(op.evex, operands, d.width, broadcast)
	}
	if form == "" || d.width < op.narrowest || d.mask == firstMask || d.zeroing && d.mask == none || broadcast && !d.in.TouchesMemory() {
		return errOperands
	}

	last, sources := len(form)-1, 0
	for i := last; i >= 0; i-- {
		size := op.size(form[i], d.width)
		s, err := d.slotOf(operands[i], size)
		if err != nil {
			return err
		}
		if s >= firstVector+16 && s < firstMask {
			level = AVX512
		}
		if s == inMemory {
			d.flow = load
		}
		switch {
		case i == last && s == inMemory:
			d.flow = store
			fallthrough
		case i == last:
			d.slots[3], d.written = s, size
		case s == immediate:
			d.hasImm = true
		default:
			d.slots[sources] = s
			sources++
		}
	}
	if d.slots[3].isMask() || d.slots[3] < firstVector {
		d.written = 8
	}
	if broadcast {
		d.memory.size, d.memory.broadcast = max(op.element, op.spread), true
	}
	d.memory.aligned, d.memory.masked = op.aligned, d.mask != none && (op.moves || d.flow == store)
	d.f.level = max(d.f.level, level)
	return nil
}

func executeVector(m *machine, s *step) {
	r, registers := &m.result, &m.registers
	in := &m.operands
	in.a, in.b, in.c, in.d = &registers[s.slots[0]], &registers[s.slots[1]], &registers[s.slots[2]], &registers[s.slots[3]]
	in.imm, in.hasImm, in.toMask, in.width = uint8(s.imm), s.hasImm, s.slots[3].isMask(), s.width
	*r = vector{}
	s.op.run(r, in)
	if s.mask != none {
		s.applyMask(r, in, registers[s.mask][0])
	}
	if s.written < 64 {
		clear(as[byte](r)[s.written:])
	}
	*in.d = *r
}

func (s *step) applyMask(r *vector, in inputs, mask uint64) {
	other := in.d
	switch {
	case in.toMask:
		r[0] &= mask
		return
	case s.zeroing:
		other = &vector{}
	case s.op.blends:
		other = in.a
	}
	for i, size := 0, s.op.element; i < s.written; i, mask = i+size, mask>>1 {
		if mask&1 == 0 {
			copy(as[byte](r)[i:i+size], as[byte](other)[i:])
		}
	}
}
