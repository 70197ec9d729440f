package vector

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/etajac/etajac/tools/gen/internal/output"
)

// FrameBase points to a function's scratch memory, which starts on a cache line.
const FrameBase = "BX"

// File is an assembly file with its Go declarations. Equal constants, and equal
// subroutines, are stored once.
type File struct {
	data                [][]uint64
	subroutines         []string
	functions, declared bytes.Buffer
}

// Data returns the address of some constant words.
func (f *File) Data(words []uint64) Address {
	i := slices.IndexFunc(f.data, func(other []uint64) bool { return slices.Equal(other, words) })
	if i < 0 {
		i, f.data = len(f.data), append(f.data, slices.Clone(words))
	}
	return Address{Base: fmt.Sprint("constant", i)}
}

// Call returns the instruction that runs lines as a subroutine.
func (f *File) Call(lines []string) string {
	body := indent(lines)
	i := slices.Index(f.subroutines, body)
	if i < 0 {
		i, f.subroutines = len(f.subroutines), append(f.subroutines, body)
	}
	return fmt.Sprintf("CALL step%d<>(SB)", i)
}

// Pointer is a parameter: a pointer to an array of words, held in a register.
type Pointer struct {
	Name     string
	Words    int
	Register string
}

// Function adds a function with frame bytes of scratch memory. bounds is the
// sentence that says what was proved of it.
func (f *File) Function(name, bounds string, parameters []Pointer, frame int, lines []string) {
	var start, declared []string
	for i, p := range parameters {
		start = append(start, fmt.Sprintf("MOVQ %s+%d(FP), %s", p.Name, 8*i, p.Register))
		declared = append(declared, fmt.Sprintf("%s *[%d]uint64", p.Name, p.Words))
	}
	if frame > 0 {
		frame += 64
		start = append(start, "LEAQ 63(SP), "+FrameBase, "ANDQ $-64, "+FrameBase)
	}
	signature := fmt.Sprintf("func %s(%s)", name, strings.Join(declared, ", "))
	fmt.Fprintf(&f.declared, "\n// %s\n//\n//go:noescape\n%s\n", bounds, signature)
	fmt.Fprintf(&f.functions, "\n// %s\n// %s\nTEXT ·%s(SB), $%d-%d\n%s", signature, bounds, name, frame, 8*len(parameters),
		indent(slices.Concat(start, lines, []string{"VZEROUPPER", "RET"})))
}

func indent(lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		if !strings.HasSuffix(line, ":") {
			text.WriteByte('\t')
		}
		text.WriteString(line + "\n")
	}
	return text.String()
}

// Save writes name_amd64.s, and name_amd64.go with that start and the declarations.
func (f *File) Save(dir, name, start string) {
	const top = output.Header + "//go:build !purego\n\n"
	text := bytes.NewBufferString(top + "#include \"textflag.h\"\n")
	code := f.functions.String()
	for i, body := range f.subroutines {
		code += fmt.Sprintf("\nTEXT step%d<>(SB), NOSPLIT|NOFRAME, $0-0\n%s\tRET\n", i, body)
	}
	for i, words := range f.data {
		if !strings.Contains(code, fmt.Sprintf(" constant%d<>", i)) {
			continue
		}
		text.WriteByte('\n')
		for j, word := range words {
			fmt.Fprintf(text, "DATA constant%d<>+%d(SB)/8, $%#x\n", i, 8*j, word)
		}
		fmt.Fprintf(text, "GLOBL constant%d<>(SB), RODATA|NOPTR, $%d\n", i, 8*len(words))
	}
	output.Write(dir, name+"_amd64.s", append(text.Bytes(), code...))
	output.Write(dir, name+"_amd64.go", []byte(top+start+f.declared.String()))
}
