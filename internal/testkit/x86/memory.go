package x86

import (
	"errors"
	"unsafe"
)

// An address has the number of a region in its upper half, so that no offset
// leads from one object into another. Its lower half has the object's alignment.
const (
	stackRegion   = 1
	firstArgument = 2
	firstData     = firstArgument + maxPointers
	maxPointers   = 16
	regionStart   = 1 << 31 // of a region that is aligned
)

func startOf(number int) uint64 { return uint64(number)<<32 | regionStart }

// offsetOf returns the index into the stack of an address there.
func offsetOf(address uint64) uint64 { return address - startOf(stackRegion) }

// region is an object that assembly may address.
type region struct {
	base        unsafe.Pointer
	start, size uint64
	readOnly    bool
}

// location is a memory operand.
type location struct {
	base, index   slot
	scale, offset uint64
	size          int
	aligned       bool // it must be aligned to its size
	broadcast     bool // it is one element, for every lane
	masked        bool // only the elements in the instruction's mask are touched
}

func (m *machine) address(l *location) uint64 {
	return m.registers[l.base][0] + m.registers[l.index][0]*l.scale + l.offset
}

// access moves the memory operand of s to its slot, or back.
func (m *machine) access(s *step, arguments []region, write bool) error {
	l, value := &s.memory, as[byte](&m.registers[inMemory])
	address := m.address(l)
	if l.aligned && address%uint64(l.size) != 0 {
		return errors.New("a misaligned address")
	}
	part, mask := l.size, uint64(1)
	if l.masked {
		part, mask = s.op.element, m.registers[s.mask][0]
	}
	for i := 0; i < l.size; i, mask = i+part, mask>>1 {
		if mask&1 == 0 {
			continue
		}
		memory, fault := m.resolve(arguments, address+uint64(i), uint64(part), write)
		switch {
		case memory == nil:
			return errors.New(faults[fault])
		case write:
			copy(memory, value[i:])
		default:
			copy(value[i:], memory)
		}
	}
	for n := l.size; l.broadcast && n < len(value); n *= 2 {
		copy(value[n:], value[:n])
	}
	return nil
}

// fault is a number, because an error returned beside the memory would make the
// compiler move the arguments to the heap.
type fault int

const (
	noFault fault = iota
	outOfBounds
	readOnly
	inLink
)

var faults = [...]string{
	outOfBounds: "an address out of bounds",
	readOnly:    "a store to read-only memory",
	inLink:      "an address outside the frame",
}

func (m *machine) resolve(arguments []region, address, size uint64, write bool) ([]byte, fault) {
	var r region
	switch number := address >> 32; {
	case number == stackRegion:
		for _, link := range m.links {
			if address < link+8 && link < address+size {
				return nil, inLink
			}
		}
		top := m.registers[sp][0]
		r = region{base: unsafe.Pointer(&m.stack[offsetOf(top)]), start: top, size: uint64(len(m.stack)) - offsetOf(top)}
	case number-firstArgument < uint64(len(arguments)):
		r = arguments[number-firstArgument]
	case number-firstData < uint64(len(m.data)):
		r = m.data[number-firstData]
	}
	offset := address - r.start
	if offset > r.size || size > r.size-offset {
		return nil, outOfBounds
	}
	if write && r.readOnly {
		return nil, readOnly
	}
	return unsafe.Slice((*byte)(unsafe.Add(r.base, offset)), size), noFault
}
