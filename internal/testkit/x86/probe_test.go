package x86

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// A probe is a function that runs one form of one instruction. It takes a
// pointer to cells of 64 bytes: operand i comes from cell i and goes back there.
type probe struct {
	name, instruction, body string
	level                   Level

	mnemonic string
	form     string // a capital is memory, and B is a broadcast
	width    int
	imm      uint8
	mask     string // "", "merge" or "zero"
}

const (
	cell     = 64
	maskCell = 4 // for a scalar instruction: AX, DX, two words that set the flags, and the flags
	cells    = 5
)

func (p *probe) emit(format string, args ...any) { p.body += fmt.Sprintf("\t"+format+"\n", args...) }

// assemble names the probes, and returns their file.
func assemble(probes []probe) string {
	var file strings.Builder
	for i := range probes {
		probes[i].name = fmt.Sprint("probe", i)
		fmt.Fprintf(&file, "TEXT ·%s(SB), $0-8\n\tMOVQ cells+0(FP), SI\n%s\tRET\n", probes[i].name, probes[i].body)
	}
	return file.String()
}

// variants returns forms with each capital as a register, as memory and as a broadcast.
func variants(forms string) (all []string) {
	for form := range strings.FieldsSeq(forms) {
		all = append(all, strings.ReplaceAll(strings.ToLower(form), "b", "v"), strings.ReplaceAll(form, "B", "V"), form)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// immediates returns one for a form without any, and otherwise count, of all sizes.
func immediates(random *rand.Rand, form string, count int) (all []uint8) {
	if !strings.Contains(form, "i") {
		return []uint8{0}
	}
	for range count {
		all = append(all, uint8(random.Uint32())>>[]int{0, 0, 2, 3, 4, 5}[random.IntN(6)])
	}
	return all
}

func vectorProbes(random *rand.Rand, level Level, count int) (probes []probe) {
	for _, mnemonic := range slices.Sorted(maps.Keys(vectorOps)) {
		op := vectorOps[mnemonic]
		forms, widest, masks := op.vex, 32, []string{""}
		if level == AVX512 {
			if forms, widest = op.evex, 64; !op.unmasked {
				masks = append(masks, "merge", "zero")
			}
		}
		for _, form := range variants(forms) {
			for width := max(16, op.narrowest); width <= widest && (width == 16 || strings.Contains(form, "v")); width *= 2 {
				for _, mask := range masks {
					if last := form[len(form)-1]; mask == "zero" && (last == 'k' || last < 'a') {
						continue
					}
					for _, imm := range immediates(random, form, count) {
						p := probe{level: level, mnemonic: mnemonic, form: form, width: width, imm: imm, mask: mask}
						p.writeVector(op)
						probes = append(probes, p)
					}
				}
			}
		}
	}
	return probes
}

func isMemory(letter byte) bool { return letter < 'a' || letter == 'm' || letter == 'n' }

func (p *probe) writeVector(op *vectorOp) {
	var operands []string
	var move, whole string
	for i, letter := range []byte(p.form) {
		var operand string
		switch size := max(16, op.size(letter, p.width)); {
		case letter == 'i':
			operand, move = fmt.Sprint("$", p.imm), ""
		case isMemory(letter):
			operand, move = fmt.Sprintf("%d(SI)", i*cell), ""
		case letter == 'r':
			operand = fmt.Sprint("R", 8+i)
			move, whole = "MOVQ", operand
		case letter == 'k':
			operand = fmt.Sprint("K", 2+i)
			move, whole = "KMOVQ", operand
		case p.level == AVX2:
			operand, move, whole = fmt.Sprintf("%c%d", 'X'+size/32, i), "VMOVDQU", fmt.Sprint("Y", i)
		default:
			operand, move, whole = fmt.Sprintf("%c%d", 'X'+size/32, 16+i), "VMOVDQU64", fmt.Sprint("Z", 16+i)
		}
		if operands = append(operands, operand); move != "" {
			p.emit("%s %d(SI), %s", move, i*cell, whole)
		}
	}
	mnemonic, last := p.mnemonic, len(operands)-1
	if strings.Contains(p.form, "B") {
		mnemonic += ".BCST"
	}
	if p.mask == "zero" {
		mnemonic += ".Z"
	}
	if p.mask != "" {
		p.emit("KMOVQ %d(SI), K1", maskCell*cell)
		operands = slices.Insert(operands, last, "K1")
	}
	p.instruction = mnemonic + " " + strings.Join(operands, ", ")
	if p.emit("%s", p.instruction); move != "" {
		p.emit("%s %s, %d(SI)", move, whole, last*cell)
	}
}

func scalarProbes(random *rand.Rand, count int) (probes []probe) {
	const extra = maskCell * cell
	begin := func() (p probe) {
		p.emit("MOVQ %d(SI), AX\n\tMOVQ %d(SI), DX\n\tMOVQ %d(SI), BX\n\tCMPQ BX, %d(SI)", extra, extra+8, extra+16, extra+24)
		return p
	}
	for _, mnemonic := range slices.Sorted(maps.Keys(scalarOps)) {
		op := scalarOps[mnemonic]
		for _, form := range variants(op.forms) {
			for _, imm := range immediates(random, form, count) {
				p := begin()
				var operands, stores []string
				for i, letter := range []byte(form) {
					operand := map[byte]string{
						'i': fmt.Sprint("$", imm>>1), 'R': fmt.Sprintf("%d(SI)", i*cell), 'a': "-24(AX)(DX*4)", 'c': "CX", 'r': fmt.Sprint("R", 8+i),
					}[letter]
					if operands = append(operands, operand); letter == 'r' || letter == 'c' {
						p.emit("MOVQ %d(SI), %s", i*cell, operand)
						stores = append(stores, fmt.Sprintf("MOVQ %s, %d(SI)", operand, i*cell))
					}
				}
				for i, set := range []string{"SETCS", "SETEQ", "SETMI", "SETOS"} {
					if !strings.Contains(op.undefined, "CZSO"[i:i+1]) {
						stores = append(stores, fmt.Sprintf("%s %d(SI)", set, extra+32+i))
					}
				}
				p.instruction = mnemonic + " " + strings.Join(operands, ", ")
				p.emit("%s\n\tMOVQ AX, %d(SI)\n\tMOVQ DX, %d(SI)\n\t%s", p.instruction, extra, extra+8, strings.Join(stores, "\n\t"))
				probes = append(probes, p)
			}
		}
	}
	for _, mnemonic := range slices.Sorted(maps.Keys(jumps)) {
		p := begin()
		p.instruction = mnemonic + " taken"
		p.emit("%s\n\tNOTQ (SI)\ntaken:", p.instruction)
		probes = append(probes, p)
	}
	return probes
}

// job returns a call on cells that are rich in extreme, small and equal elements.
func (p *probe) job(random *rand.Rand) job {
	memory := make([]byte, 0, cells*cell+8)
	size, oddsOfRandom := 1<<random.IntN(4), random.IntN(8)
	for len(memory) < cells*cell {
		top, x := uint64(1)<<(8*size-1), random.Uint64()
		if choice := random.IntN(7 + oddsOfRandom*oddsOfRandom); choice < 7 {
			x = [...]uint64{0, 1, top - 1, top, top<<1 - 1, x % 72, x % 18}[choice]
		}
		memory = binary.LittleEndian.AppendUint64(memory, x)[:len(memory)+size]
	}
	if p.mask != "" {
		binary.LittleEndian.PutUint64(memory[maskCell*cell:], random.Uint64())
	}
	return job{Name: p.name, Memory: [][]byte{memory}}
}
