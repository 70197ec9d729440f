package trace

import (
	"debug/elf"
	"debug/gosym"
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"
)

// Program is an executable with its symbols.
type Program struct {
	Path               string
	textStart, textEnd uint32
	lines              *gosym.Table

	begin, end, allocator, morestack, morestackNoContext, typeAssert, interfaceSwitch uint32
}

// Prepare reads a Go executable that is not position-independent, and changes
// the file as freezeCaches describes.
func Prepare(path string) (*Program, error) {
	f, err := elf.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	text, table := f.Section(".text"), f.Section(".gopclntab")
	if f.Type != elf.ET_EXEC || f.Machine != elf.EM_X86_64 || text == nil || table == nil {
		return nil, fmt.Errorf("%s is not a Go executable for amd64 at a fixed address", path)
	}
	data, err := table.Data()
	if err != nil {
		return nil, err
	}
	p := &Program{Path: path, textStart: uint32(text.Addr), textEnd: uint32(text.Addr + text.Size)}
	if p.lines, err = gosym.NewTable(nil, gosym.NewLineTable(data, text.Addr)); err != nil {
		return nil, err
	}
	for name, entry := range map[string]*uint32{
		"main.begin":               &p.begin,
		"main.end":                 &p.end,
		"runtime.mallocgc":         &p.allocator,
		"runtime.typeAssert":       &p.typeAssert,
		"runtime.interfaceSwitch":  &p.interfaceSwitch,
		"runtime.morestack":        &p.morestack,
		"runtime.morestack_noctxt": &p.morestackNoContext,
	} {
		function := p.lines.LookupFunc(name)
		if function == nil {
			return nil, fmt.Errorf("%s has no function %s", path, name)
		}
		*entry = uint32(function.Entry)
	}
	return p, p.freezeCaches(int64(text.Offset) - int64(text.Addr))
}

// freezeCaches keeps the cache of every type assertion empty. The runtime fills
// one at a random call, and the assertion then takes another path. A builder of
// caches that returns at once yields its first argument, the old cache.
func (p *Program) freezeCaches(fileOffset int64) error {
	const ret = 0xc3
	// A child forked now would hold the file open, and it could not be run.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	file, err := os.OpenFile(p.Path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	for _, name := range []string{"runtime.buildTypeAssertCache", "runtime.buildInterfaceSwitchCache"} {
		if function := p.lines.LookupFunc(name); function == nil {
			err = fmt.Errorf("%s has no function %s", p.Path, name)
		} else if err == nil {
			_, err = file.WriteAt([]byte{ret}, fileOffset+int64(function.Entry))
		}
	}
	return errors.Join(err, file.Close())
}

// Place is a position in the source. Inlined code has the function that it was
// inlined into, and its own file and line.
type Place struct {
	Function, File string
	Line           int
}

func (p Place) String() string { return fmt.Sprintf("%s (%s:%d)", p.Function, p.File, p.Line) }

// IsAssembly reports whether the place is in an assembly file.
func (p Place) IsAssembly() bool { return strings.HasSuffix(p.File, ".s") }

func (p *Program) place(pc uint32) Place {
	file, line, function := p.lines.PCToLine(uint64(pc))
	if function == nil {
		return Place{Function: fmt.Sprintf("%#x", pc), File: "?"}
	}
	return Place{function.Name, file, line}
}

// entry returns the start of the function that holds pc, or 0.
func (p *Program) entry(pc uint32) uint32 {
	if function := p.lines.PCToFunc(uint64(pc)); function != nil {
		return uint32(function.Entry)
	}
	return 0
}
