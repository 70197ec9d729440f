package x86

import (
	"strings"
	"testing"
)

func TestFaults(t *testing.T) {
	const (
		bounds     = "out of bounds"
		frame      = "outside the frame"
		form       = "unknown form"
		data       = "DATA k<>+0(SB)/8, $1;GLOBL k<>(SB), RODATA, $64;"
		start      = "TEXT ·f(SB), $128-56;MOVQ p+0(FP), SI;MOVQ s_base+8(FP), DI;MOVQ table+32(FP), BX;"
		subroutine = ";RET;TEXT g<>(SB), NOSPLIT, $8;"
	)
	for _, test := range []struct{ body, want string }{
		{"VMOVDQU64 (SI), Z0; VMOVDQU Y0, 8(DI); VMOVDQU64 Z0, 64(SP); VMOVDQA k<>+32(SB), Y0; MOVQ 8(BX), AX", ""},
		{"VMOVDQU64 1(SI), Z0", bounds},
		{"MOVB AX, -1(SI)", bounds},
		{"VMOVDQU Y0, 9(DI)", bounds}, // within the capacity
		{"VPADDQ.BCST 56(SI), Z0, Z0", ""},
		{"VPADDQ.BCST 57(SI), Z0, Z0", bounds},
		{"MOVQ $31, AX; KMOVB AX, K1; VMOVDQU64 (DI), K1, Z0; VMOVDQU64 Z0, K1, (DI)", ""},
		{"MOVQ $32, AX; KMOVB AX, K1; VMOVDQU64 Z0, K1, (DI)", bounds},
		{"MOVQ (DX), AX", bounds},
		{"MOVQ none+40(FP), DX; MOVQ (DX), AX", bounds},
		{"MOVQ beyond+56(FP), AX", bounds},
		{"MOVQ k<>+57(SB), AX", bounds},
		{"MOVQ -8(SP), AX", bounds},
		{"VMOVDQU64 Z0, 65(SP)", frame},
		{"MOVQ AX, 136(SP)", frame},
		{"ADDQ AX, k<>(SB)", "read-only"},
		{"MOVB AX, (BX)", "read-only"},
		{"MOVQ first+48(FP), DX; MOVQ AX, 8(DX)", ""},
		{"MOVQ first+48(FP), DX; MOVQ AX, -8(DX)", bounds},
		{"VMOVDQA64 k<>(SB), Z0", "misaligned"},
		{"VMOVDQA X0, (SP)", "misaligned"},
		{"LEAQ 63(SP), AX; ANDQ $-64, AX; VMOVDQA64 Z0, (AX)", ""},
		{"LEAQ 64(SP), AX; ANDQ $-64, AX; VMOVDQA64 Z0, 64(AX)", frame},
		{"CALL g<>(SB)" + subroutine + "MOVQ AX, (SP); MOVQ AX, 24(SP)", ""},
		{"CALL g<>(SB)" + subroutine + "MOVQ AX, 16(SP)", frame},
		{"CALL g<>(SB)" + subroutine + "CALL g<>(SB)", "recursion"},
		{"CALL ·elsewhere(SB)", "out of the file"},
		{"JMP out; RET; out:; NOP; TEXT g<>(SB), $0", "past its end"},
		{"JMP nowhere", "not to a label"},
		{"ANDQ $-64, SP", "stack pointer"},
		{"VPGATHERQQ (SI)(Z0*8), K1, Z1", "unknown instruction"},
		{"VPADDQ.SAE Z0, Z0, Z0", "unknown instruction"},
		{"VMOVDQU ·variable(SB), Y0", "unknown operand"},
		{"VMOVDQU64 (SI)(Z0*8), Z1", "in an address"},
		{"VPADDQ Y0, Z0, Z0", form},
		{"VPADDB.BCST (SI), Z0, Z0", form},
		{"VPXOR Z0, Z0, Z0", form},
		{"MOVQ AX, X0", form},
	} {
		p := parse(t, strings.ReplaceAll(data+start+test.body+";RET", ";", "\n"))
		pointer, slice, table, none := new([8]uint64), make([]uint64, 5, 8), &make([]byte, 16)[0], (*uint64)(nil)
		var got string
		for range 8 { // every alignment of the stack
			if err := p.Call("f", In(&pointer), In(&slice), In(&table), In(&none), In(new(&slice[0]))); err != nil {
				got = err.Error()
			}
		}
		if (got == "") != (test.want == "") || !strings.Contains(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.body, got, test.want)
		}
	}
}

func TestEndlessLoop(t *testing.T) {
	if err := parse(t, "TEXT ·f(SB), $0\nagain:\nJMP again").Call("f"); err == nil || !strings.Contains(err.Error(), "does not end") {
		t.Errorf("got %v", err)
	}
}

func TestArgumentsStayOnTheStack(t *testing.T) {
	p := parse(t, strings.ReplaceAll(`TEXT ·f(SB), $0-28; MOVQ p+0(FP), SI; MOVQ q+8(FP), DI; MOVBQZX a+16(FP), AX;
		MOVQ AX, (SI); MOVWQZX b+18(FP), AX; ADDQ (DI), AX; MOVL AX, ret+24(FP); RET`, ";", "\n"))
	allocations := testing.AllocsPerRun(10, func() {
		var word uint64
		var sum uint32
		pointer, a, b := &word, uint8(7), uint16(300)
		if err := p.Call("f", In(&pointer), In(&pointer), In(&a), In(&b), Out(&sum)); err != nil || word != 7 || sum != 307 {
			t.Fatal(err, word, sum)
		}
	})
	if allocations != 0 {
		t.Errorf("a call allocates %v times", allocations)
	}
}

func TestLevels(t *testing.T) {
	for body, want := range map[string]Level{
		"ADDQ AX, BX":              Scalar,
		"VPADDQ Y0, Y1, Y15":       AVX2,
		"VPADDQ Y0, Y1, Y16":       AVX512,
		"VPADDQ Y0, Y1, K1, Y2":    AVX512,
		"VPADDQ Z0, Z1, Z2":        AVX512,
		"VPADDQ.BCST (SP), Y1, Y2": AVX512,
		"VPMADD52LUQ Y0, Y1, Y2":   AVX512,
		"VPBROADCASTQ AX, Y0":      AVX512,
		"VPSRLQ $1, (SP), Y0":      AVX512,
		"KMOVB AX, K1":             AVX512,
	} {
		p := parse(t, "TEXT ·f(SB), $0\nCALL ·g(SB)\nRET\nTEXT ·g(SB), $32\n"+body+"\nRET")
		if got, err := p.Level(p.Function("f")); got != want || err != nil {
			t.Errorf("%s: got %v, %v, want %v", body, got, err, want)
		}
	}
}

// TestCallsAndDataAgainstCPU pins the layout of frames and of DATA.
func TestCallsAndDataAgainstCPU(t *testing.T) {
	source := strings.ReplaceAll(`#include "textflag.h"
		DATA k<>+0(SB)/8, $0xfedcba9876543210; DATA k<>+8(SB)/2, $-2; DATA k<>+12(SB)/4, $"a\x3b//"; GLOBL k<>(SB), RODATA|NOPTR, $32
		TEXT ·f(SB), $16-8; MOVQ p+0(FP), SI; MOVQ $11, (SP); MOVQ $12, 8(SP)
		VMOVDQU k<>(SB), Y0; VMOVDQU Y0, (SI); LEAQ k<>+4(SB), AX; MOVQ (AX), AX; MOVQ AX, 32(SI)
		CALL leaf<>(SB); CALL ·framed(SB); MOVQ p+0(FP), SI; INCQ (SI); RET
		TEXT leaf<>(SB), NOSPLIT, $0; MOVQ 8(SP), AX; ADDQ AX, 40(SI); RET
		TEXT ·framed(SB), NOSPLIT, $8; MOVQ $13, (SP); MOVQ 24(SP), AX; MOVQ AX, 48(SI); MOVQ y+8(FP), AX; MOVQ AX, 56(SI); CALL leaf<>(SB); RET
		`, ";", "\n")
	p, j := parse(t, source), job{Name: "f", Memory: [][]byte{make([]byte, 64)}}
	result, err := j.interpret(p)
	if err != nil {
		t.Fatal(err)
	}
	var b batch
	if onCPU(AVX2) {
		b.expect("f", b.include(source, p), j, result)
	}
	b.compare(t)
}
