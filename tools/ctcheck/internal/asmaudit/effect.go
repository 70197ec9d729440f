package asmaudit

import (
	"strconv"
	"strings"

	"github.com/etajac/etajac/internal/testkit/asm"
)

// public is a set of the registers and flags whose values do not depend on data.
type public uint64

const (
	// The flags are in two groups, because some instructions change only one.
	carry           public = 1 << iota
	zero                   // with sign and overflow
	vectorRegisters        // never public

	flags      = carry | zero
	everything = ^vectorRegisters
)

var registers = func() map[string]public {
	names := strings.Fields("AX BX CX DX SI DI BP SP RSP ZR K0 K1 K2 K3 K4 K5 K6 K7")
	for i := range 32 {
		names = append(names, "R"+strconv.Itoa(i))
	}
	sets := map[string]public{}
	for i, name := range names {
		sets[name] = vectorRegisters << (i + 1)
	}
	return sets
}()

// named returns the set of some registers.
func named(names ...string) (set public) {
	for _, name := range names {
		r, ok := registers[name]
		if !ok {
			r = vectorRegisters
		}
		set |= r
	}
	return set
}

func (p public) has(set public) bool { return p&set == set }

// effect is what an instruction does. Its last operands are its results.
type effect struct {
	results     int
	updates     bool   // it also reads its results, or writes only part of them
	reads, sets public // flags and implicit registers
	maySet      public // flags that it may also leave as they were
	address     bool   // it computes its memory operand's address and does not read there
	divides     bool
	flow        flow
}

type flow int

const (
	next flow = iota
	branch
	jump
	stop
)

// architecture returns the effect of an instruction, or false if it is unknown.
type architecture func(asm.Instruction) (effect, bool)

// table holds the effect of each mnemonic.
type table map[string]effect

func newTable(rows map[string]effect) table {
	t := table{}
	for mnemonics, e := range rows {
		t.add(mnemonics, e)
	}
	return t
}

// add gives one effect to some mnemonics, with spaces between.
func (t table) add(mnemonics string, e effect) {
	for mnemonic := range strings.FieldsSeq(mnemonics) {
		if old, ok := t[mnemonic]; ok && old != e {
			panic(mnemonic + " has two effects")
		}
		t[mnemonic] = e
	}
}

// apply returns what is public after in, and what is wrong with it, if anything.
func (e effect) apply(in asm.Instruction, arguments map[string]asm.Role, state public) (after public, problem string) {
	firstResult := len(in.Operands) - e.results
	clean, written := state.has(e.reads), e.sets
	for i, o := range in.Operands {
		isPublic := state.has(named(o.Registers...))
		switch {
		case o.Kind == asm.Label:
			problem = "unknown operand " + o.Name
		case o.Kind == asm.Memory:
			if !isPublic {
				problem = "a secret address"
			}
			isPublic = isPublic && e.address
		case o.Kind == asm.Argument:
			if isPublic = arguments[o.Name] != asm.Data; isPublic && i >= firstResult {
				problem = "a store to a public argument"
			}
		case i >= firstResult:
			written |= named(o.Registers...)
		case o.IsMask() && !isPublic && i > 0 && in.TouchesMemory():
			problem = "a secret mask on a memory access"
		}
		if i < firstResult || e.updates {
			clean = clean && isPublic
		}
	}
	switch {
	case clean:
		return state | written&everything, problem
	case e.flow == branch:
		problem = "a secret jump"
	case e.divides:
		problem = "a secret division"
	}
	return state&^(written|e.maySet) | named("ZR"), problem
}
