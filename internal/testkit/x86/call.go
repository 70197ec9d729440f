package x86

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"unsafe"
)

// Argument is a variable that holds an argument, or that will take a result.
type Argument struct {
	variable    unsafe.Pointer
	size, align int
	kind        reflect.Kind
	element     uint64 // the size of what a pointer or slice points to
	readOnly    bool
	result      bool
}

const unknownLength = 1 << 30

// In passes *v, which is a pointer, a slice, or a value with neither in it.
func In[T any](v *T) Argument {
	t := reflect.TypeFor[T]()
	a := Argument{variable: unsafe.Pointer(v), size: int(t.Size()), align: t.Align(), kind: t.Kind()}
	if a.kind == reflect.Pointer || a.kind == reflect.Slice {
		a.element = uint64(t.Elem().Size())
	}
	if a.kind == reflect.Pointer && t.Elem().Kind() >= reflect.Int && t.Elem().Kind() <= reflect.Uint64 {
		a.element, a.readOnly = unknownLength, a.element == 1
	}
	return a
}

// Out takes a result in *v, which holds no pointer. Results follow the arguments.
func Out[T any](v *T) Argument {
	a := In(v)
	a.result = true
	return a
}

func (a *Argument) bytes() []byte { return unsafe.Slice((*byte)(a.variable), a.size) }

// region returns what a pointer or slice points to.
func (a *Argument) region(number int) region {
	r := region{base: *(*unsafe.Pointer)(a.variable), size: a.element, readOnly: a.readOnly}
	r.start = startOf(number) + uint64(uintptr(r.base)%64)
	switch {
	case r.base == nil:
		return region{}
	case a.kind == reflect.Slice:
		r.size *= uint64(len(*(*[]struct{})(a.variable)))
	}
	return r
}

// place returns the offset from FP of argument i, if the one before it ends at end.
func place(arguments []Argument, i, end int) int {
	align := arguments[i].align
	if arguments[i].result && (i == 0 || !arguments[i-1].result) {
		align = 8
	}
	return (end + align - 1) / align * align
}

// idle keeps machines for reuse. A sync.Pool would drop them, and allocate again.
var idle = make(chan *machine, 64)

// Call runs the function of that name. Once it has run, another call allocates
// nothing, so tests that count allocations hold under the interpreter too.
func (p *Program) Call(name string, arguments ...Argument) error {
	f, err := p.function(name)
	if err != nil {
		return err
	}
	var m *machine
	select {
	case m = <-idle:
	default:
		m = new(machine)
	}
	err = m.call(f, p.data, arguments)
	select {
	case idle <- m:
	default:
	}
	return err
}

func (m *machine) call(f *function, data []region, arguments []Argument) error {
	size := 0
	for i := range arguments {
		size = place(arguments, i, size) + arguments[i].size
	}
	m.calls++
	fp := f.stack + 8*int(m.calls%8)
	if cap(m.stack) < fp+size {
		m.stack = make([]byte, 2*(fp+size)+64)
	}
	m.stack, m.links, m.data, m.budget = m.stack[:fp+size], m.links[:0], data, maxJumps
	var garbage vector
	for i := range garbage {
		garbage[i] = m.garbage()
	}
	for i := range none {
		m.registers[i] = garbage
		m.registers[i][0] = m.garbage()
	}
	m.registers[sp][0] = startOf(stackRegion) + uint64(fp) - 8

	var regions [maxPointers]region
	pointers, end := 0, 0
	for i := range arguments {
		a, at := &arguments[i], place(arguments, i, end)
		end = at + copy(m.stack[fp+at:], a.bytes())
		if a.kind != reflect.Pointer && a.kind != reflect.Slice {
			continue
		}
		if pointers == maxPointers || a.result {
			return fmt.Errorf("%s: a pointer as a result, or over %d as arguments", f.Name, maxPointers)
		}
		regions[pointers] = a.region(firstArgument + pointers)
		binary.LittleEndian.PutUint64(m.stack[fp+at:], regions[pointers].start)
		pointers++
	}
	if err := m.run(f, regions[:pointers]); err != nil {
		return err
	}
	end = 0
	for i := range arguments {
		a, at := &arguments[i], place(arguments, i, end)
		if end = at + a.size; a.result {
			copy(a.bytes(), m.stack[fp+at:])
		}
	}
	return nil
}
