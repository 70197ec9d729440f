package x86

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// TestAVX512AgainstDefinitions checks every form, with its masks and broadcasts,
// and needs no AVX-512.
func TestAVX512AgainstDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	probes := vectorProbes(random, AVX512, effort(1, 8))
	program := parse(t, assemble(probes))
	for _, p := range probes {
		op := vectorOps[p.mnemonic]
		d, ok := pinned[p.mnemonic]
		if !ok && op.vex == "" {
			t.Fatalf("%s is not in AVX2, and has no entry in pinned", p.mnemonic)
		} else if !ok {
			d = byHalves(op)
		}
		for range effort(2, 16) {
			j := p.job(random)
			got, err := j.interpret(program)
			if err != nil {
				t.Fatal(err)
			}
			if want := p.expected(op, d, j.Memory[0]); !bytes.Equal(got[0], want) {
				t.Fatalf("%s\nbefore %x\n   got %x\n  want %x", p.instruction, j.Memory[0], got[0], want)
			}
		}
	}
}

// byHalves defines an instruction as its AVX2 form, which the CPU checks, on each 32 bytes.
func byHalves(op *vectorOp) definition {
	n := 8 * max(1, op.element)
	return definition{n, func(j int, s sources) uint64 {
		var r, a, b vector
		start := j * n / 256 * 32
		copy(as[byte](&a)[:32], s.src1[start:])
		copy(as[byte](&b)[:32], s.src2[start:])
		op.run(&r, &operands{a: &a, b: &b, imm: uint8(s.imm), hasImm: s.hasImm, width: 32})
		return field(as[byte](&r)).at(j%(256/n), n)
	}}
}

// expected returns the cells after the probe.
func (p *probe) expected(op *vectorOp, d definition, before []byte) []byte {
	last, fields := len(p.form)-1, []field{}
	for i := last; i >= 0; i-- {
		f := before[i*cell:][:cell]
		if size := max(op.element, op.spread); p.form[i] == 'B' {
			f = bytes.Repeat(f[:size], cell/size)
		}
		if p.form[i] != 'i' {
			fields = append(fields, f)
		}
	}
	fields = append(fields, make(field, cell))
	s := sources{fields[0], fields[1], fields[2], int(p.imm), 8 * p.width, strings.Contains(p.form, "i")}

	after := slices.Clone(before)
	dest, letter := after[last*cell:][:cell], p.form[last]
	count, bits := 8*op.size(letter, p.width)/d.bits, d.bits
	switch {
	case letter == 'k' || letter == 'r':
		clear(dest[:8])
		if letter == 'k' && strings.Contains(p.form, "v") {
			count, bits = s.vl/d.bits, 1
		}
	case !isMemory(letter):
		clear(dest)
	}
	for j := range count {
		var x uint64
		switch {
		case p.mask == "" || field(before[maskCell*cell:]).at(j, 1) == 1:
			x = d.element(j, s)
		case p.mask == "zero" || letter == 'k':
		case strings.HasPrefix(p.mnemonic, "VPBLENDM"):
			x = s.src1.at(j, bits)
		default:
			x = s.dest.at(j, bits)
		}
		for i := range bits {
			at := j*bits + i
			dest[at/8] = dest[at/8]&^(1<<(at%8)) | byte(x>>i&1)<<(at%8)
		}
	}
	return after
}
