package asmaudit

import (
	"fmt"
	"go/ast"
	"regexp"
	"slices"
	"strings"
)

type function struct {
	name            string
	publicArguments map[string]bool
	code            []instruction
	labels          map[string]int // indexes into code
}

type instruction struct {
	line           int
	text, mnemonic string
	operands       []operand
}

type operand struct {
	kind      kind
	name      string
	registers []string // of a memory operand, those in its address
}

type kind int

const (
	label    kind = iota // or anything that is not understood
	constant             // also a condition's name, and the address of a symbol
	register             // also a pair, and one shifted by a constant
	argument
	memory
)

const registerName = `(?:[ABCD]X|[SD]I|[SB]P|RSP|ZR|R\d+|[XYZK]\d+)`

var (
	vectorRegister = regexp.MustCompile(`^[XYZ]\d+$`)
	anyRegister    = regexp.MustCompile(`\b` + registerName + `\b`)
	operandText    = regexp.MustCompile(`(?:\([^)]*\)|[^,(])+`)
	functionStart  = regexp.MustCompile(`^TEXT\s+·(\w+)\(SB\)`)
	argumentName   = regexp.MustCompile(`^(\w+)\+\d+\(FP\)$`)

	operandForms = map[kind]*regexp.Regexp{
		constant: regexp.MustCompile(`^(?:\$[-+]?\d\w*|\$[\w·]+(?:<>)?(?:\+\d+)?\(SB\)|EQ|NE|CS|CC|HS|LO|HI|LS|MI|PL)$`),
		register: regexp.MustCompile(`^(?:` + registerName + `(?:(?:<<|>>|->)\d+)?|\(R\d+, (?:R\d+|ZR)\))$`),
		argument: argumentName,
		memory: regexp.MustCompile(`^(?:[\w·]+(?:<>)?(?:\+\d+)?\(SB\)|` +
			`(?:-?\d\w*)?\(` + registerName + `\)(?:\(` + registerName + `(?:\*\d|<<\d)?\))?)$`),
	}
)

func (o operand) isMask() bool { return o.kind == register && o.name[0] == 'K' }

func (in instruction) touchesMemory() bool {
	return slices.ContainsFunc(in.operands, func(o operand) bool { return o.kind == memory || o.kind == argument })
}

// Audit returns the faults in one assembly file, and how many instructions it
// has. declarations holds the Go declaration of each function.
func Audit(arch, source string, declarations map[string]*ast.FuncType) (faults []string, instructions int) {
	effects, ok := architectures[arch]
	if !ok {
		return []string{"unknown architecture " + arch}, 0
	}
	var functions []*function
	for i, text := range strings.Split(source, "\n") {
		text, _, _ = strings.Cut(text, "//")
		text = strings.Join(strings.Fields(text), " ")
		mnemonic, operands, _ := strings.Cut(text, " ")
		start := functionStart.FindStringSubmatch(text)
		switch {
		case strings.Contains(text, ";") || mnemonic != "" && mnemonic[0] == '#' && text != `#include "textflag.h"`:
			faults = append(faults, fmt.Sprintf("line %d: %s: a macro, or two statements on a line", i+1, text))
		case text == "" || slices.Contains([]string{"#include", "DATA", "GLOBL"}, mnemonic):
		case start != nil && declarations[start[1]] != nil:
			functions = append(functions, &function{name: start[1], publicArguments: publicArguments(declarations[start[1]]), labels: map[string]int{}})
		case mnemonic == "TEXT" || functions == nil:
			return append(faults, fmt.Sprintf("line %d: %s: not in a function that is declared in Go", i+1, text)), 0
		case strings.HasSuffix(text, ":"):
			f := functions[len(functions)-1]
			f.labels[strings.TrimSuffix(text, ":")] = len(f.code)
		default:
			f := functions[len(functions)-1]
			f.code = append(f.code, instruction{i + 1, text, mnemonic, parseOperands(operands)})
			instructions++
		}
	}
	for _, f := range functions {
		faults = append(faults, f.audit(effects)...)
	}
	return faults, instructions
}

func parseOperands(text string) (operands []operand) {
	for _, name := range operandText.FindAllString(text, -1) {
		o := operand{name: strings.TrimSpace(name)}
		for kind, form := range operandForms { // no two overlap
			if form.MatchString(o.name) {
				o.kind = kind
			}
		}
		switch o.kind {
		case argument:
			o.name = argumentName.FindStringSubmatch(o.name)[1]
		case register, memory:
			o.registers = anyRegister.FindAllString(o.name, -1)
		}
		operands = append(operands, o)
	}
	return operands
}

// publicArguments returns the names that assembly has for pointers, parts of
// slices and counts. go vet checks that each name goes with its offset.
func publicArguments(f *ast.FuncType) map[string]bool {
	names := map[string]bool{}
	for _, parameter := range f.Params.List {
		var endings []string
		switch t := parameter.Type.(type) {
		case *ast.StarExpr:
			endings = []string{""}
		case *ast.ArrayType:
			if t.Len == nil {
				endings = []string{"_base", "_len", "_cap"}
			}
		case *ast.Ident:
			if t.Name == "int" {
				endings = []string{""}
			}
		}
		for _, name := range parameter.Names {
			for _, ending := range endings {
				names[name.Name+ending] = true
			}
		}
	}
	return names
}
