package x86

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/etajac/etajac/internal/testkit/asm"
)

// step is a decoded instruction.
type step struct {
	flow    flow
	execute func(*machine, *step)
	slots   [4]slot // scalar: the operands in Go's order; vector: a, b, c and the destination
	imm     uint64
	memory  location

	op      *vectorOp
	width   int // of the widest register, in bytes
	written int // the bytes of the destination that are not cleared
	mask    slot
	zeroing bool
	hasImm  bool

	scalar   *scalarOp
	operands int

	condition func(flags) bool
	target    int
	callee    *function
}

type flow uint8

const (
	plain flow = iota
	load
	store
	update // a load and then a store
	jump
	call
	ret
)

var (
	errUnknown  = errors.New("unknown instruction")
	errOperands = errors.New("unknown form of this instruction")
)

// decoder decodes one instruction.
type decoder struct {
	program *Program
	f       *function
	in      asm.Instruction
	*step
}

func (d decoder) decode() (err error) {
	name, operands := d.in.Mnemonic, d.in.Operands
	switch {
	case vectorOps[name] != nil:
		return d.decodeVector(vectorOps[name])
	case len(d.in.Suffixes) > 0:
		return errUnknown
	case scalarOps[name] != nil:
		return d.decodeScalar(scalarOps[name])
	case jumps[name] != nil && len(operands) == 1:
		target, ok := d.f.Labels[operands[0].Name]
		if !ok || operands[0].Kind != asm.Label {
			return errors.New("a jump that is not to a label")
		}
		d.flow, d.condition, d.target = jump, jumps[name], target
	case name == "CALL":
		callee := d.program.Callee(d.in)
		if callee == nil {
			return errors.New("a call out of the file")
		}
		if d.callee, err = d.program.decode(callee.Name); err != nil {
			return err
		}
		d.flow, d.f.level, d.f.stack = call, max(d.f.level, d.callee.level), max(d.f.stack, d.callee.stack)
	case name == "RET" && len(operands) == 0:
		d.flow = ret
	case name == "VZEROUPPER":
		d.execute, d.f.level = zeroUpper, max(d.f.level, AVX2)
	case name == "PCALIGN" || name == "NOP":
		d.execute = func(*machine, *step) {}
	default:
		return errUnknown
	}
	return nil
}

func zeroUpper(m *machine, _ *step) {
	for i := range slot(16) {
		clear(m.registers[firstVector+i][2:])
	}
}

var generalNames = []string{"AX", "CX", "DX", "BX", "SP", "BP", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

func isGeneral(o asm.Operand) bool {
	return o.Kind == asm.Register && slices.Contains(generalNames, o.Name)
}

// slotOf returns where an operand is while the instruction runs. If that is
// memory, size bytes of it are touched.
func (d decoder) slotOf(o asm.Operand, size int) (slot, error) {
	address, isSymbol := d.program.symbols[o.Name]
	switch {
	case isGeneral(o):
		return slot(slices.Index(generalNames, o.Name)), nil
	case o.IsVector() || o.IsMask():
		first, count := firstVector, 32
		if o.IsMask() {
			first, count = firstMask, 8
		}
		if n, err := strconv.Atoi(o.Name[1:]); err == nil && n < count {
			return first + slot(n), nil
		}
	case o.Kind == asm.Constant && (o.Name == "" || isSymbol):
		d.imm = address + o.Value
		return immediate, nil
	case o.Kind == asm.Argument:
		d.memory = location{base: sp, index: none, offset: d.f.depth() + 8 + o.Value, size: size}
		return inMemory, nil
	case o.Kind == asm.Memory && (o.Name == "" || isSymbol):
		parts := [2]slot{none, none}
		for i, name := range o.Registers {
			if !slices.Contains(generalNames, name) {
				return 0, fmt.Errorf("%s in an address", name)
			}
			parts[i] = slot(slices.Index(generalNames, name))
		}
		d.memory = location{base: parts[0], index: parts[1], scale: uint64(o.Scale), offset: address + o.Value, size: size}
		return inMemory, nil
	}
	return 0, fmt.Errorf("unknown operand %s", o.Name)
}
