// Package asm finds and parses the module's Go assembly, for the taint audit
// and the interpreter. It takes what generators write, which has no macros.
package asm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// File is one file of assembly.
type File struct {
	Functions []*Function
	Data      map[string][]byte // by the name of the symbol
}

// Function is a TEXT block. Names have no leading dot, and those of symbols
// that are local to the file end in "<>".
type Function struct {
	Name    string
	Frame   int  // the size of its locals
	NoFrame bool // it has the flag NOFRAME
	Code    []Instruction
	Labels  map[string]int // indexes into Code
}

// Instruction has its operands in Go's order, with the destination last.
type Instruction struct {
	Line     int
	Text     string
	Mnemonic string
	Suffixes []string // such as Z and BCST
	Operands []Operand
}

// Function returns the function of that name, or nil.
func (f *File) Function(name string) *Function {
	if i := slices.IndexFunc(f.Functions, func(g *Function) bool { return g.Name == name }); i >= 0 {
		return f.Functions[i]
	}
	return nil
}

// Callee returns the function of this file that in calls, or nil.
func (f *File) Callee(in Instruction) *Function {
	if in.Mnemonic != "CALL" || len(in.Operands) != 1 {
		return nil
	}
	if o := in.Operands[0]; o.Kind == Memory && o.Value == 0 {
		return f.Function(o.Name)
	}
	return nil
}

// IsSubroutine reports whether some function of this file calls g.
func (f *File) IsSubroutine(g *Function) bool {
	return slices.ContainsFunc(f.Functions, func(caller *Function) bool {
		return slices.ContainsFunc(caller.Code, func(in Instruction) bool { return f.Callee(in) == g })
	})
}

var (
	textLine  = regexp.MustCompile(`^TEXT ·?(\w+(?:<>)?)\(SB\),(?: ?([\w| ]+),)? ?\$(\d+)(?:-\d+)?$`)
	dataLine  = regexp.MustCompile(`^DATA\s+·?(\w+(?:<>)?)(?:\+(\d+))?\(SB\)/(\d+),\s*\$("(?:[^"\\]|\\.)*"|[-+]?\w+)\s*(?://.*)?$`)
	globlLine = regexp.MustCompile(`^GLOBL ·?(\w+(?:<>)?)\(SB\),.*\$(\d+)$`)
)

type parser struct {
	File
	operands map[string]Operand // those seen so far: most are repeats
}

// Parse parses one file. An operand that it does not understand is a [Label].
func Parse(source string) (*File, error) {
	p := parser{File{Data: map[string][]byte{}}, map[string]Operand{}}
	for i, text := range strings.Split(source, "\n") {
		for _, statement := range statements(text) {
			if err := p.statement(i+1, statement); err != nil {
				return nil, fmt.Errorf("line %d: %s: %w", i+1, statement, err)
			}
		}
	}
	return &p.File, nil
}

// statements splits a line at its semicolons. DATA stays whole, as it may hold a string.
func statements(line string) []string {
	if line = strings.TrimSpace(line); strings.HasPrefix(line, "DATA") {
		return []string{line}
	}
	line, _, _ = strings.Cut(line, "//")
	parts := strings.Split(line, ";")
	for i, part := range parts {
		parts[i] = strings.Join(strings.Fields(part), " ")
	}
	return parts
}

func (p *parser) statement(line int, text string) error {
	if strings.HasPrefix(text, "DATA") {
		return p.data(text)
	}
	mnemonic, operands, _ := strings.Cut(text, " ")
	switch {
	case text == "" || text == `#include "textflag.h"`:
	case text[0] == '#' || strings.Contains(text, "/*"):
		return errors.New("a macro, or a block comment")
	case mnemonic == "GLOBL":
		m := globlLine.FindStringSubmatch(text)
		if m == nil {
			return errors.New("malformed GLOBL")
		}
		p.grow(m[1], number(m[2]))
	case mnemonic == "TEXT":
		m := textLine.FindStringSubmatch(text)
		if m == nil {
			return errors.New("malformed TEXT")
		}
		p.Functions = append(p.Functions, &Function{
			Name: m[1], Frame: number(m[3]), NoFrame: strings.Contains(m[2], "NOFRAME"), Labels: map[string]int{},
		})
	case p.Functions == nil:
		return errors.New("not in a function")
	case strings.HasSuffix(text, ":"):
		f := p.Functions[len(p.Functions)-1]
		f.Labels[strings.TrimSuffix(text, ":")] = len(f.Code)
	default:
		f, parts := p.Functions[len(p.Functions)-1], strings.Split(mnemonic, ".")
		f.Code = append(f.Code, Instruction{line, text, parts[0], parts[1:], p.parseOperands(operands)})
	}
	return nil
}

func (p *parser) data(text string) error {
	m := dataLine.FindStringSubmatch(text)
	if m == nil {
		return errors.New("malformed DATA")
	}
	var value []byte
	if s, err := strconv.Unquote(m[4]); err == nil {
		value = []byte(s)
	} else if n, ok := integer(m[4]); ok {
		value = binary.LittleEndian.AppendUint64(nil, n)
	} else {
		return errors.New("DATA that is neither an integer nor a string")
	}
	offset, size := number(m[2]), number(m[3])
	copy(p.grow(m[1], offset+size)[offset:offset+size], value)
	return nil
}

// grow makes a symbol at least size bytes long.
func (p *parser) grow(symbol string, size int) []byte {
	data := p.Data[symbol]
	p.Data[symbol] = append(data, make([]byte, max(0, size-len(data)))...)
	return p.Data[symbol]
}

// number is the value of decimal digits, of which there may be none.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func integer(text string) (uint64, bool) {
	if n, err := strconv.ParseInt(text, 0, 64); err == nil {
		return uint64(n), true
	}
	n, err := strconv.ParseUint(text, 0, 64)
	return n, err == nil
}
