package trace

import (
	"slices"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	r := &registers{0: 0x1000, 1: 3, 2: 7, 4: 0x8000, 9: 0x20}
	for text, want := range map[string][]uint64{
		"vpmadd52luq 0x40(%rax){1to8},%zmm1,%zmm2": {0x1040},
		"mov    %rdx,-0x8(%rax,%rcx,8)":            {0x1010},
		"movzbl 0x5000(,%r9,2),%eax":               {0x5040},
		"call   *0x8(%rax)":                        {0x8000, 0x1008},
		"rep stos %rax,%es:(%rdx)":                 {3, 7},
		"div    %r9d":                              {7, 0x1000, 0x20},
		"lea    (%rax,%rcx,1),%rax":                nil,
		"cs nopw 0x0(%rax,%rax,1)":                 nil,
		"mov    0x10(%rip),%rax  # 4010 <f.(*T)>":  nil,
	} {
		var got []uint64
		in := decode(text)
		for _, e := range in.observe(nil, r) {
			got = append(got, e.Value)
		}
		if in.refusal != "" || !slices.Equal(got, want) {
			t.Errorf("%s: got %#x %s, want %#x", text, got, in.refusal, want)
		}
	}
	for _, text := range []string{"vpgatherqq (%rax,%zmm1,8),%zmm0{%k1}", "divq   (%rax)"} {
		if decode(text).refusal == "" {
			t.Errorf("%s is accepted", text)
		}
	}
}

func TestStride(t *testing.T) {
	// Each bar is where the registers must be read again.
	for _, code := range []string{
		"vmovdqu64 (%rsi),%zmm0; mulx 0x8(%rsi),%r8,%r9; mov %r8,(%rsp) | ret",
		"add $0x8,%esi | mov (%rsi),%rax",
		"sete %sil | mov (%rax,%rsi,1),%bl",
		"mulx %rax,%r10,%rbx | mov (%r10),%rax",
		"mov $0x1,%ah | mov (%rax),%rbx",
		"mul %rcx | mov (%rdx),%rax",
		"nop | jne 0x10",
		"nop | movsq %ds:(%rsi),%es:(%rdi)",
		"push %rbp | mov (%rsp),%rax",
	} {
		d := disassembly{}
		for i, text := range strings.FieldsFunc(code, func(r rune) bool { return r == ';' || r == '|' }) {
			d[uint32(i)] = listed{1, text}
		}
		if got, want := len(d.stride(0)), len(d)-1; got != want {
			t.Errorf("%s: a stride of %d, want %d", code, got, want)
		}
	}
}
