package x86

import (
	"errors"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/testkit/asm"
)

// scalarOp is an instruction on general registers.
type scalarOp struct {
	size   int // of its operands, in bytes
	source int // the size of its first operand, if that is less
	// forms is as for a vectorOp. The letters are r, R, i, c for CX, and a for an
	// address that is not read.
	forms     string
	results   int    // how many of its last operands it writes
	writeOnly bool   // it does not read them
	undefined string // the flags that Intel leaves undefined, of "CZSO"
	// run is given the operands in Go's order, extended with zeros, and changes the results.
	run func(m *machine, x []uint64)
}

var scalarOps = map[string]*scalarOp{}

// defineScalar is as define.
func defineScalar(names string, op scalarOp) {
	for name := range strings.FieldsSeq(names) {
		if scalarOps[name] != nil {
			panic(name + " is defined twice")
		}
		scalarOps[name] = &op
	}
}

func fitsScalar(o asm.Operand, letter byte) bool {
	switch letter {
	case 'i':
		return o.Kind == asm.Constant
	case 'c':
		return isGeneral(o) && o.Name == "CX"
	case 'a':
		return o.InMemory()
	}
	return isGeneral(o) || letter == 'R' && o.InMemory()
}

func (op *scalarOp) sizeOf(operand int) int {
	if operand == 0 && op.source != 0 {
		return op.source
	}
	return op.size
}

func (d decoder) decodeScalar(op *scalarOp) (err error) {
	operands, forms := d.in.Operands, strings.Fields(op.forms)
	form := slices.IndexFunc(forms, func(form string) bool { return slices.EqualFunc(operands, []byte(form), fitsScalar) })
	if form < 0 {
		return errOperands
	}
	d.scalar, d.execute, d.operands = op, executeScalar, len(operands)
	for i, o := range operands {
		if d.slots[i], err = d.slotOf(o, op.sizeOf(i)); err != nil {
			return err
		}
		isResult := i >= len(operands)-op.results
		switch {
		case d.slots[i] == sp && isResult:
			return errors.New("a change to the stack pointer")
		case d.slots[i] != inMemory:
		case forms[form][i] == 'a':
			d.execute = func(m *machine, s *step) {
				m.registers[inMemory][0] = m.address(&s.memory)
				executeScalar(m, s)
			}
		case !isResult:
			d.flow = load
		case op.writeOnly:
			d.flow = store
		default:
			d.flow = update
		}
	}
	return nil
}

func ones(size int) uint64 { return 1<<(8*size) - 1 }

func executeScalar(m *machine, s *step) {
	op, x := s.scalar, m.values[:s.operands]
	m.registers[immediate][0] = s.imm
	for i := range x {
		x[i] = m.registers[s.slots[i]][0] & ones(op.sizeOf(i))
	}
	op.run(m, x)
	for i := len(x) - op.results; i < len(x); i++ {
		d := &m.registers[s.slots[i]][0]
		if op.size >= 4 {
			*d = 0
		}
		*d = *d&^ones(op.size) | x[i]&ones(op.size)
	}
}
