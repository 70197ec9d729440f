package x86

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"unsafe"

	"github.com/etajac/etajac/internal/testkit/asm"
)

// Program is one file of assembly. Each function is decoded on first use. It is
// safe for concurrent use.
type Program struct {
	*asm.File
	data    []region
	symbols map[string]uint64 // their addresses

	mutex   sync.Mutex
	decoded map[string]*function // nil while it is being decoded
}

// Level is the newest kind of instruction in a function.
type Level int

// The levels, from the oldest.
const (
	Scalar Level = iota
	AVX2
	AVX512
)

func (l Level) String() string { return [...]string{"scalar", "AVX2", "AVX-512"}[l] }

type function struct {
	*asm.Function
	steps []step // one for each instruction
	level Level
	links int // the words above its frame: the return address, and perhaps BP
	stack int // the bytes that it needs below its arguments, with its callees
}

// depth is the distance from its stack pointer to its return address.
func (f *function) depth() uint64 { return uint64(f.Frame + 8*(f.links-1)) }

// Parse parses a file of assembly.
func Parse(source string) (*Program, error) {
	file, err := asm.Parse(source)
	if err != nil {
		return nil, err
	}
	p := &Program{File: file, symbols: map[string]uint64{}, decoded: map[string]*function{}}
	for i, name := range slices.Sorted(maps.Keys(file.Data)) {
		data := file.Data[name]
		p.symbols[name] = startOf(firstData+i) + 32 // the linker aligns to no more
		p.data = append(p.data, region{unsafe.Pointer(unsafe.SliceData(data)), p.symbols[name], uint64(len(data)), true})
	}
	return p, nil
}

// Level returns the level of f, with its callees. It fails if f has vector
// instructions and cannot be interpreted.
func (p *Program) Level(f *asm.Function) (Level, error) {
	if !slices.ContainsFunc(f.Code, func(in asm.Instruction) bool { return isVector(in) || in.Mnemonic == "CALL" }) {
		return Scalar, nil
	}
	decoded, err := p.function(f.Name)
	if err != nil {
		return 0, err
	}
	return decoded.level, nil
}

func isVector(in asm.Instruction) bool {
	return slices.ContainsFunc(in.Operands, func(o asm.Operand) bool { return o.IsVector() || o.IsMask() })
}

func (p *Program) function(name string) (*function, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.decode(name)
}

func (p *Program) decode(name string) (*function, error) {
	if f, seen := p.decoded[name]; f != nil {
		return f, nil
	} else if seen {
		return nil, errors.New("recursion")
	}
	source := p.Function(name)
	if source == nil {
		return nil, fmt.Errorf("no function is named %s", name)
	}
	f := &function{Function: source, steps: make([]step, len(source.Code)), links: 1}
	calls := slices.ContainsFunc(f.Code, func(in asm.Instruction) bool { return in.Mnemonic == "CALL" })
	if !f.NoFrame && (f.Frame > 0 || calls) {
		f.links = 2
	}
	p.decoded[name] = nil
	for pc, in := range f.Code {
		d := decoder{p, f, in, &f.steps[pc]}
		if err := d.decode(); err != nil {
			delete(p.decoded, name)
			return nil, f.fault(pc, err)
		}
	}
	f.stack += int(f.depth()) + 8
	p.decoded[name] = f
	return f, nil
}
