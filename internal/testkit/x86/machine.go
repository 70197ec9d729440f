package x86

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unsafe"
)

// vector is a Z register. Every other register is kept in the first word of one.
type vector [8]uint64

type integer interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64
}

// as views v as elements of type T. Like Call, it needs a little-endian host.
func as[T integer](v *vector) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(v)), 64/sizeOf[T]())
}

func sizeOf[T integer]() int { return int(unsafe.Sizeof(T(0))) }

// slot is an index into the registers of a machine.
type slot uint8

const (
	ax, dx, sp  slot = 0, 2, 4
	firstVector slot = 16
	firstMask        = firstVector + 32
	inMemory         = firstMask + 8 // the memory operand, while an instruction runs
	immediate        = inMemory + 1
	none             = immediate + 1 // always zero
)

func (s slot) isMask() bool { return s >= firstMask && s < inMemory }

type flags struct{ carry, zero, sign, overflow bool }

type machine struct {
	registers [none + 1]vector
	flags
	operands operands
	result   vector    // of a vector instruction, before its mask
	values   [3]uint64 // the operands of a scalar instruction
	stack    []byte
	links    []uint64 // the addresses of return addresses and saved frame pointers
	data     []region
	budget   int // how many more jumps may be met
	calls    uint
	weyl     uint64
}

const maxJumps = 1 << 22

// garbage returns another word each time.
func (m *machine) garbage() uint64 {
	m.weyl += 0x9e37_79b9_7f4a_7c15
	return m.weyl
}

// run runs f, whose return address is at the stack pointer. Only this function
// and access see the arguments, which therefore do not escape to the heap.
func (m *machine) run(f *function, arguments []region) error {
	r := &m.registers
	entry, links := r[sp][0], len(m.links)
	for link := range uint64(f.links) {
		m.links = append(m.links, entry-8*link)
	}
	r[sp][0] -= f.depth()
	frame := m.stack[offsetOf(r[sp][0]):offsetOf(entry)]
	for i := 0; i+8 <= len(frame); i += 8 {
		binary.LittleEndian.PutUint64(frame[i:], m.garbage())
	}

	for pc := 0; pc < len(f.steps); pc++ {
		s := &f.steps[pc]
		var err error
		switch s.flow {
		case plain:
			s.execute(m, s)
		case load:
			if err = m.access(s, arguments, false); err == nil {
				s.execute(m, s)
			}
		case update:
			if err = m.access(s, arguments, false); err != nil {
				break
			}
			fallthrough
		case store:
			s.execute(m, s)
			err = m.access(s, arguments, true)
		case jump:
			if m.budget--; m.budget < 0 {
				err = errors.New("it does not end")
			} else if s.condition(m.flags) {
				pc = s.target - 1
			}
		case call:
			r[sp][0] -= 8
			err = m.run(s.callee, arguments)
			r[sp][0] += 8
		case ret:
			r[sp][0], m.links = entry, m.links[:links]
			return nil
		}
		if err != nil {
			return f.fault(pc, err)
		}
	}
	return fmt.Errorf("%s: it runs past its end", f.Name)
}

func (f *function) fault(pc int, err error) error {
	return fmt.Errorf("line %d, %s: %s: %w", f.Code[pc].Line, f.Name, f.Code[pc].Text, err)
}
