package asmaudit

import (
	"go/ast"
	"go/parser"
	"path/filepath"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/testkit/asm"
	"github.com/etajac/etajac/internal/testkit/vectors"
)

// audit audits text, in which f is declared with the given type.
func audit(t *testing.T, arch, signature, text string) []string {
	t.Helper()
	f, err := parser.ParseExpr(signature)
	if err != nil {
		t.Fatal(err)
	}
	faults, _ := Audit(asm.Source{Arch: arch, Text: text, Declarations: map[string]asm.Declaration{"f": {Type: f.(*ast.FuncType)}}})
	return faults
}

func TestModule(t *testing.T) {
	sources, err := asm.Find(vectors.ModuleRoot(t))
	if err != nil {
		t.Fatal(err)
	}
	totals := map[string]int{}
	for _, source := range sources {
		faults, instructions := Audit(source)
		for _, fault := range faults[:min(len(faults), 10)] {
			t.Errorf("%s: %s", source.Path, fault)
		}
		t.Logf("%s: %d instructions", filepath.Base(source.Path), instructions)
		totals[source.Arch] += instructions
	}
	for arch := range architectures {
		if totals[arch] == 0 {
			t.Errorf("no assembly was found for %s", arch)
		}
	}
}

func TestPlantedFaults(t *testing.T) {
	const (
		jump    = "a secret jump"
		address = "a secret address"
		mask    = "a secret mask"
		unknown = "unknown instruction"
	)
	// In each body the first two registers hold the pointer and a word read through it.
	prologues := map[string]string{
		"amd64": "MOVQ p+0(FP), SI; MOVQ (SI), AX; MOVQ count+8(FP), CX;",
		"arm64": "MOVD p+0(FP), R0; MOVD (R0), R1; MOVD count+8(FP), R2;",
	}
	const subroutine = ";RET;TEXT g<>(SB), NOSPLIT, $0;"
	for _, test := range []struct{ arch, body, want string }{
		{"amd64", "again:; ADDQ AX, AX; DECQ CX; JNZ again", ""},
		{"amd64", "MOVQ s_len+32(FP), DX; SHLQ $3, DX; MOVQ (SI)(DX*1), AX", ""},
		{"amd64", "XORQ AX, AX; MOVQ (SI)(AX*8), BX", ""},
		{"amd64", "KMOVB CX, K1; VMOVDQU64 (SI), K1, Z0", ""},
		{"amd64", "KMOVB AX, K1; VPBLENDMQ Z0, Z1, K1, Z2", ""},
		{"amd64", "TESTQ AX, AX; JZ out; out:", jump},
		{"amd64", "MOVQ cond+16(FP), DX; CMPQ DX, $1; JNE out; out:", jump},
		{"amd64", "CMPQ (SI), CX; JA out; out:", jump},
		{"amd64", "ADDQ AX, AX; DECQ CX; JB out; out:", jump},
		{"amd64", "ADDQ AX, AX; SHLQ $0, CX; JZ out; out:", jump},
		{"amd64", "CMPQ CX, $1; BTRQ $63, AX; JC out; out:", jump},
		{"amd64", "again:; DECQ CX; JZ out; MOVQ AX, CX; JMP again; out:", jump},
		{"amd64", "MOVQ (SI)(AX*8), BX", address},
		{"amd64", "MOVQ CX, (AX)", address},
		{"amd64", "MOVQ (DI), BX", address},
		{"amd64", "LEAQ 8(SI), DI; ADDQ AX, DI; MOVQ (DI), BX", address},
		{"amd64", "MOVQ AX, 8(SP); MOVQ 8(SP), DI; MOVQ (DI), BX", address},
		{"amd64", "TESTQ AX, AX; CMOVQNE CX, SI; MOVQ (SI), BX", address},
		{"amd64", "ADDQ AX, AX; ADCQ $0, SI; MOVQ (SI), BX", address},
		{"amd64", "MOVQ AX, DX; MULXQ CX, SI, DI; MOVQ (SI), BX", address},
		{"amd64", "MOVB CX, AX; MOVQ (AX), BX", address},
		{"amd64", "VMOVQ CX, X0; VPADDQ (SI), Y0, Y0; VMOVQ X0, DI; MOVQ (DI), BX", address},
		{"amd64", "VMOVDQU64 (SI)(Z0*8), Z1", address},
		{"amd64", "KMOVB AX, K1; VMOVDQU64.Z (SI), K1, Z0", mask},
		{"amd64", "VPCMPEQQ Z0, Z1, K1; VMOVDQU64 Z0, K1, (SI)", mask},
		{"amd64", "XORQ DX, DX; DIVQ CX", "a secret division"},
		{"amd64", "MOVQ AX, count+8(FP)", "a store to a public argument"},
		{"amd64", "JMP AX", "not to a label"},
		{"amd64", "VPGATHERQQ (SI)(Z0*8), K1, Z1", unknown},
		{"amd64", "VPMASKMOVQ (SI), Y0, Y1", unknown},
		{"amd64", "BTQ AX, (SI)", unknown},
		{"amd64", "CALL ·g(SB)", unknown},
		{"amd64", "BYTE $0x90", unknown},
		{"amd64", "MOVB (SI), CL", "unknown operand"},
		{"amd64", "#define MOVQ DIVQ", "a macro"},
		{"amd64", "VPMOVMSKB Y0, DI; MOVQ (SI)(DI*1), BX", address},
		{"amd64", "TESTQ AX, AX; SETEQ CX; MOVQ (SI)(CX*8), BX", address},
		{"amd64", "XORB AX, AX; MOVQ (SI)(AX*8), BX", address},
		{"amd64", "XCHGQ AX, SI; MOVQ (SI), BX", address},
		{"amd64", "IMULQ CX", unknown},
		{"amd64", "RET ·g(SB)", unknown},

		{"amd64", "again:; CALL g<>(SB); DECQ CX; JNZ again" + subroutine + "MOVQ (SI), BX; ADDQ $8, SI", ""},
		{"amd64", "CALL g<>(SB); MOVQ AX, SI; CALL g<>(SB)" + subroutine + "MOVQ (SI), BX", address},
		{"amd64", "CALL g<>(SB); MOVQ (SI), BX" + subroutine + "DECQ CX; JZ out; MOVQ AX, SI; RET; out:", address},
		{"amd64", "DECQ CX; CALL g<>(SB); JZ out; out:" + subroutine + "ADDQ AX, AX", jump},
		{"amd64", "CALL g<>(SB)" + subroutine + "MOVQ p+0(FP), DI; MOVQ (DI), BX", address},
		{"amd64", "MOVQ AX, BP; CALL g<>(SB); MOVQ (BP), BX" + subroutine + "MOVQ SI, BP", address},
		{"amd64", "CALL g<>(SB)" + subroutine + "CALL g<>(SB)", "recursion"},
		{"amd64", subroutine + "CALL g<>(SB)", "reaches it"},

		{"arm64", "again:; LDP.P 16(R0), (R4, R5); SUBS $1, R2; BNE again", ""},
		{"arm64", "ADD R2, R0, R1; MOVD (R1), R3", ""},
		{"arm64", "CBZ R1, out; out:", jump},
		{"arm64", "TBNZ $0, R1, out; out:", jump},
		{"arm64", "TST $1, R1; BNE out; out:", jump},
		{"arm64", "MOVD (R0)(R1<<3), R3", address},
		{"arm64", "ADD R1>>63, R0; STP (R2, R2), (R0)", address},
		{"arm64", "ADD R2, R1; MOVD (R1), R3", address},
		{"arm64", "LDP (R0), (R3, R2); MOVD (R0)(R2), R3", address},
		{"arm64", "CMP $0, R1; CSEL NE, R0, R2, R3; MOVD (R3), R3", address},
		{"arm64", "UDIV R2, R1, R3", "a secret division"},
		{"arm64", "BL ·g(SB)", unknown},
	} {
		source := strings.ReplaceAll("TEXT ·f(SB), $16-48;"+prologues[test.arch]+test.body+";RET", ";", "\n")
		faults := audit(t, test.arch, "func(p *[8]uint64, count int, cond uint64, s []uint64)", source)
		if got := strings.Join(faults, "; "); (got == "") != (test.want == "") || !strings.Contains(got, test.want) {
			t.Errorf("%s: %s: got %q, want %q", test.arch, test.body, got, test.want)
		}
	}
}

func TestIncompleteFiles(t *testing.T) {
	for _, test := range []struct{ arch, source, want string }{
		{"riscv64", "", "unknown architecture"},
		{"amd64", "TEXT ·g(SB), $0\nRET", "declared in Go"},
		{"amd64", "TEXT ·f(SB), $0\nMOVQ $1, AX", "past its end"},
		{"amd64", "TEXT ·f(SB), $0\nMOVQ $1, AX; DIVQ BX // DIVQ CX; DIVQ SI\nRET", "line 2, f: DIVQ BX: a secret division"},
		{"amd64", "TEXT ·f(SB), $0\nMOVQ $1, AX /* ; RET; */\nRET", "a block comment"},
	} {
		if faults := audit(t, test.arch, "func()", test.source); len(faults) != 1 || !strings.Contains(faults[0], test.want) {
			t.Errorf("%q: got %q, want %q", test.source, faults, test.want)
		}
	}
}
