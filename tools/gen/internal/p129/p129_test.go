package p129

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/engine/formula"
)

func wantFault(t *testing.T, fault string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s: got %v, want %q", fault, err, want)
	}
}

func TestFaultsInGoStopGeneration(t *testing.T) {
	source, err := os.ReadFile("../../" + elementFile)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := proveSource(source); err != nil {
		t.Fatal(err)
	}
	for _, fault := range []struct{ old, planted, want string }{
		{"t3, c = bits.Add64(t3, y.w1&-x.w2, c)", "t3, _ = bits.Add64(t3, y.w1&-x.w2, c)", "could overflow"},
		{"const offset = 573", "const offset = 1<<33", "does not read"},
		{"const offset = 573", "const offset = 0x200000000", "could overflow"},
		{"excess := 3 * x.w2 >> 2", "excess := x.w2 >> 2", "could be outside"},
		{"excess := 3 * x.w2 >> 2", "excess := x.w2 >> 1", "could be outside"},
		{"-x.w2 & (x.w2 >> 62)", "-x.w2 & (x.w2 >> 63)", "could be outside"},
		{"x.w2 += y.w2 + c", "x.w2, c = bits.Add64(x.w2, 0, y.w2+c)", "the carry is in"},
		{"x.w2 -= y.w2 + c", "for range 2 { x.w2 -= y.w2 + c }", "does not read"},
		{"func Neg(", "func Triple(x Element) Element { x.w0 *= 3; return x }\nfunc Neg(", "does not read"},
	} {
		faulty := strings.Replace(string(source), fault.old, fault.planted, 1)
		_, err := proveSource([]byte(faulty))
		wantFault(t, fault.planted, err, fault.want)
	}
}

func TestFaultsInAssemblyStopGeneration(t *testing.T) {
	if err := newKernel(formula.Double).compile(); err != nil {
		t.Fatal(err)
	}
	// Each fault replaces an instruction, wherever it is. An empty one deletes it.
	for _, fault := range []struct{ name, old, planted, want string }{
		{"a carry out of a product is lost", "ADCQ $0, R11", "", "could overflow"},
		{"a carry out of a sum of products is lost", "ADCQ R15, R12", "", "could overflow"},
		{"a fold stops short", "ADCQ $0, R9", "", "could"},
		{"an input keeps a positive top word", "SBBQ $1, R12", "SBBQ $0, R12", "could be negative"},
		{"a fold leaves too much", "IMUL3Q $-573, R12, SI", "IMUL3Q $-2000000000, R12, SI", "could be outside"},
		{"a top word is multiplied unsigned", "MULXQ R10, SI, CX", "MULXQ R12, SI, CX", "could be negative"},
		{"a carry is destroyed", "ADDQ SI, R8", "ORQ SI, R8", "destroys a carry"},
		{"a register is not set", "MOVQ $573, DX", "MOVQ BP, DX", "has no value"},
		{"an instruction is not modelled", "XORQ R12, R12", "SHLQ $1, R12", "unknown instruction"},
	} {
		k := newKernel(formula.Double)
		k.tamper = func(b *block) {
			for i, in := range b.code {
				if in.String() == fault.old {
					b.code[i] = strings.Fields(strings.ReplaceAll(fault.planted, ",", ""))
				}
			}
			b.code = slices.DeleteFunc(b.code, func(in instruction) bool { return len(in) == 0 })
		}
		wantFault(t, fault.name, k.compile(), fault.want)
	}
}
