package asm

import (
	"regexp"
	"slices"
	"strings"
)

// Operand is one operand of an instruction.
type Operand struct {
	Kind Kind
	// Name is that of the label, register, argument or symbol. It is empty for an
	// integer, and for memory that registers address.
	Name      string
	Value     uint64   // the integer or the offset
	Registers []string // all that it names: for memory, the base and then the index
	Scale     int      // of the index, on amd64
}

// Kind is the form of an operand.
type Kind int

// The kinds of operand.
const (
	Label    Kind = iota // or anything that is not understood
	Constant             // also a condition's name, and the address of a symbol
	Register             // also a pair, and one shifted by a constant
	Argument
	Memory
)

// IsVector reports whether o is an X, Y or Z register.
func (o Operand) IsVector() bool {
	return o.Kind == Register && o.Name != "ZR" && strings.Contains("XYZ", o.Name[:1])
}

// IsMask reports whether o is a K register.
func (o Operand) IsMask() bool { return o.Kind == Register && o.Name[0] == 'K' }

// InMemory reports whether o is in memory, as an argument is.
func (o Operand) InMemory() bool { return o.Kind == Memory || o.Kind == Argument }

// TouchesMemory reports whether an operand is in memory.
func (in Instruction) TouchesMemory() bool { return slices.ContainsFunc(in.Operands, Operand.InMemory) }

const registerName = `(?:[ABCD]X|[SD]I|[SB]P|RSP|ZR|R\d+|[XYZK]\d+)`

var (
	anyRegister   = regexp.MustCompile(`\b` + registerName + `\b`)
	conditionForm = regexp.MustCompile(`^(?:EQ|NE|CS|CC|HS|LO|HI|LS|MI|PL)$`)
	registerForm  = regexp.MustCompile(`^(?:` + registerName + `(?:(?:<<|>>|->)\d+)?|\(R\d+, (?:R\d+|ZR)\))$`)
	argumentForm  = regexp.MustCompile(`^(\w+)\+(\d+)\(FP\)$`)
	symbolForm    = regexp.MustCompile(`^(\$?)·?(\w+(?:<>)?)(?:\+(\d+))?\(SB\)$`)
	memoryForm    = regexp.MustCompile(`^(-?\d\w*)?\(` + registerName + `\)(?:\(` + registerName + `(?:\*(\d)|<<\d)?\))?$`)
)

func (p *parser) parseOperands(text string) []Operand {
	if text == "" {
		return nil
	}
	operands := make([]Operand, 0, strings.Count(text, ",")+1)
	start, depth := 0, 0
	for i, c := range text + "," {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == ',' && (depth == 0 || i == len(text)):
			word := strings.TrimSpace(text[start:i])
			o, seen := p.operands[word]
			if !seen {
				o = parseOperand(word)
				p.operands[word] = o
			}
			operands, start = append(operands, o), i+1
		}
	}
	return operands
}

func parseOperand(text string) Operand {
	if n, ok := integer(strings.TrimPrefix(text, "$")); ok && text[0] == '$' {
		return Operand{Kind: Constant, Value: n}
	}
	if conditionForm.MatchString(text) {
		return Operand{Kind: Constant, Name: text}
	}
	if registerForm.MatchString(text) {
		return Operand{Kind: Register, Name: text, Registers: anyRegister.FindAllString(text, -1)}
	}
	if m := argumentForm.FindStringSubmatch(text); m != nil {
		return Operand{Kind: Argument, Name: m[1], Value: uint64(number(m[2]))}
	}
	if m := symbolForm.FindStringSubmatch(text); m != nil {
		o := Operand{Kind: Memory, Name: m[2], Value: uint64(number(m[3]))}
		if m[1] != "" {
			o.Kind = Constant
		}
		return o
	}
	if m := memoryForm.FindStringSubmatch(text); m != nil {
		if offset, ok := integer(m[1]); ok || m[1] == "" {
			return Operand{Kind: Memory, Value: offset, Registers: anyRegister.FindAllString(text, -1), Scale: max(1, number(m[2]))}
		}
	}
	return Operand{Name: text}
}
