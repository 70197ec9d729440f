package trace

import (
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// registers holds the general registers in the order of registerNames, and 0.
type registers [17]uint64

var registerNames = []string{
	"rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi",
	"r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "",
}

const (
	ax, cx, dx, sp = 0, 1, 2, 4
	none           = 16
)

// instruction is what the stepper must know to turn registers into events.
type instruction struct {
	pc, next      uint32
	uses, changes registerSet // what its events are made from, and what it may write
	alone         bool        // it may jump, or write a register that it does not name
	repeats       bool        // a string instruction, which takes a step for each element
	addresses     []address
	divides       bool
	divisor       int    // a register
	refusal       string // why it cannot be traced
}

type registerSet uint32

type address struct {
	base, index         int
	scale, displacement uint64
}

func (a address) value(r *registers) uint64 { return r[a.base] + r[a.index]*a.scale + a.displacement }

// memoryOperand matches displacement(base,index,scale){mask} in AT&T syntax.
var memoryOperand = regexp.MustCompile(`(-?0x[0-9a-f]+)?\((?:%(\w+))?(?:,%(\w+),(\d))?\)`)

// disassembly holds GNU objdump's text for each instruction. Go's own
// disassembler does not know AVX-512.
type disassembly map[uint32]listed

type listed struct {
	size uint32
	text string
}

func disassemble(p *Program) (disassembly, error) {
	out, err := exec.Command("objdump", "--disassemble", "--section=.text", "--insn-width=16", p.Path).Output()
	if err != nil {
		return nil, fmt.Errorf("objdump: %w (install binutils)", err)
	}
	d := disassembly{}
	for line := range bytes.Lines(out) {
		fields := strings.Split(string(line), "\t")
		if len(fields) != 3 {
			continue
		}
		pc, err := strconv.ParseUint(strings.Trim(fields[0], " :"), 16, 32)
		if err != nil {
			return nil, fmt.Errorf("objdump: %w", err)
		}
		d[uint32(pc)] = listed{uint32(len(strings.Fields(fields[1]))), strings.TrimSpace(fields[2])}
	}
	return d, nil
}

// stride returns the instructions from pc on whose events all follow from the
// registers at pc. If there are several, none of them jumps.
func (d disassembly) stride(pc uint32) (stride []*instruction) {
	for changed := registerSet(0); ; {
		in := &instruction{refusal: "an instruction that objdump did not list"}
		if l, ok := d[pc]; ok {
			in = decode(l.text)
			in.pc, in.next = pc, pc+l.size
		}
		alone := in.alone || in.refusal != ""
		if stride != nil && (alone || in.uses&changed != 0) {
			return stride
		}
		if stride = append(stride, in); alone {
			return stride
		}
		pc, changed = in.next, changed|in.changes
	}
}

var (
	// plain matches the mnemonics that go on to the next instruction and write
	// no general register but those that they name.
	plain = regexp.MustCompile(`^(v.*|k.*|mov(abs|[sz][bwl][wlq]|[ua]ps|dq[ua])?|cmov.*|set.*|lea|nop|mulx|rorx|andn|` +
		`add|adc|sub|sbb|and|or|xor|xorps|not|neg|inc|dec|cmp|test|bt[rs]?|(sh[lr]|sar)x?|ro[lr])[bwlq]?$`)
	// generalRegister matches one of any width, and captures what tells it from the others.
	generalRegister = regexp.MustCompile(`%(?:(r\d+)[dwb]?|[re]?([a-d])[xlh]|[re]?([sd]i|[sb]p)l?)\b`)
)

// named returns the general registers in text.
func named(text string) (indexes []int) {
	for _, m := range generalRegister.FindAllStringSubmatch(text, -1) {
		indexes = append(indexes, slices.IndexFunc(registerNames, func(name string) bool {
			return name == m[1] || name == "r"+m[2]+"x" || name == "r"+m[3]
		}))
	}
	return indexes
}

func decode(text string) *instruction {
	text, _, _ = strings.Cut(text, "#")
	text, _, _ = strings.Cut(text, "<")
	mnemonic, operands, _ := strings.Cut(strings.TrimSpace(text), " ")
	operands = strings.TrimSpace(operands)
	is := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(mnemonic, p) })
	}
	in := &instruction{alone: !plain.MatchString(mnemonic), repeats: is("rep")}
	direct := named(memoryOperand.ReplaceAllString(operands, ""))
	for _, r := range direct {
		in.changes |= 1 << r
	}
	if in.repeats {
		in.addresses = append(in.addresses, address{base: cx, index: none}) // the count
	}
	if is("lea") || strings.Contains(text, "nop") {
		return in
	}
	if is("push", "pop", "call", "ret") {
		in.addresses = append(in.addresses, address{base: sp, index: none})
	}
	if slices.Contains([]string{"div", "idiv"}, strings.TrimRight(mnemonic, "bwlq")) {
		if len(direct) != 1 {
			return &instruction{refusal: "a divisor that is not a register: " + text}
		}
		in.divides, in.divisor = true, direct[0]
	}
	for _, m := range memoryOperand.FindAllStringSubmatch(operands, -1) {
		if m[2] == "rip" {
			continue // a fixed address
		}
		a := address{base: slices.Index(registerNames, m[2]), index: slices.Index(registerNames, m[3])}
		if a.base < 0 || a.index < 0 {
			return &instruction{refusal: "a gather or an unknown register: " + text}
		}
		displacement, _ := strconv.ParseInt(m[1], 0, 64) // 0 if absent
		a.scale, _ = strconv.ParseUint(m[4], 10, 64)
		a.displacement = uint64(displacement)
		in.addresses, in.uses = append(in.addresses, a), in.uses|1<<a.base|1<<a.index
	}
	return in
}

// observe appends the events of running in, apart from a jump.
func (in *instruction) observe(events []Event, r *registers) []Event {
	pc := in.pc
	for _, a := range in.addresses {
		events = append(events, Event{pc, access, a.value(r)})
	}
	if in.divides {
		events = append(events, Event{pc, division, r[dx]}, Event{pc, division, r[ax]}, Event{pc, division, r[in.divisor]})
	}
	return events
}
