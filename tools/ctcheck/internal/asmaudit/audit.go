// Package asmaudit is a taint analysis of Go assembly for amd64 and arm64. It
// shows that no jump, address, mask of a memory access or division depends on
// data, for every input and without running anything.
//
// Only constants, the stack pointer, and arguments that are pointers, slices
// or of type int are public. Everything read from memory is secret, and so are
// vector registers and registers not yet written. An instruction that is not
// in the tables is refused.
package asmaudit

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// public holds the registers and flags whose values do not depend on data.
type public map[string]bool

// The flags, in two groups, because some instructions change only one.
const (
	carry = "the carry flag"
	zero  = "the zero, sign and overflow flags"
)

// effect is what an instruction does. Its last operands are its results.
type effect struct {
	results     int
	updates     bool     // it also reads its results, or writes only part of them
	reads, sets []string // flags and implicit registers
	maySet      []string // flags that it may also leave as they were
	address     bool     // it computes its memory operand's address and does not read there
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
type architecture func(instruction) (effect, bool)

var architectures = map[string]architecture{"amd64": amd64, "arm64": arm64}

// audit returns the faults of f, in the order of their lines.
func (f *function) audit(arch architecture) (faults []string) {
	// before[i] shrinks until it holds what is public on every path to instruction i.
	before := make([]public, len(f.code)+1)
	before[0] = public{"SP": true, "RSP": true, "ZR": true}
	found := map[int]string{}
	for work := []int{0}; len(work) > 0; {
		i := work[len(work)-1]
		work = work[:len(work)-1]
		if i == len(f.code) {
			found[i] = fmt.Sprintf("%s: it runs past its end", f.name)
			continue
		}
		in, state := f.code[i], maps.Clone(before[i])
		successors, fault := f.step(arch, i, state)
		if fault != "" {
			found[i] = fmt.Sprintf("line %d, %s: %s: %s", in.line, f.name, in.text, fault)
		}
		for _, s := range successors {
			if before[s] == nil {
				before[s], work = maps.Clone(state), append(work, s)
				continue
			}
			size := len(before[s])
			if maps.DeleteFunc(before[s], func(name string, _ bool) bool { return !state[name] }); len(before[s]) < size {
				work = append(work, s)
			}
		}
	}
	for _, i := range slices.Sorted(maps.Keys(found)) {
		faults = append(faults, found[i])
	}
	return faults
}

// step applies instruction i to state.
func (f *function) step(arch architecture, i int, state public) (successors []int, fault string) {
	in := f.code[i]
	e, known := arch(in)
	operands := in.operands
	if !known || e.results > len(operands) {
		return nil, "unknown instruction"
	}
	if e.flow != stop && e.flow != jump {
		successors = []int{i + 1}
	}
	if e.flow == branch || e.flow == jump {
		last := len(operands) - 1
		if last < 0 || operands[last].kind != label {
			return nil, "a jump that is not to a label"
		}
		target, ok := f.labels[operands[last].name]
		if !ok {
			return nil, "a jump that is not to a label"
		}
		successors, operands = append(successors, target), operands[:last]
	}

	firstResult := len(operands) - e.results
	clean := state.all(e.reads)
	for j, o := range operands {
		switch {
		case o.kind == label:
			return nil, "unknown operand " + o.name
		case o.kind == memory && !state.all(o.registers):
			fault = "a secret address"
		case o.kind == argument && j >= firstResult && f.publicArguments[o.name]:
			fault = "a store to a public argument"
		case o.isMask() && !state.all(o.registers) && j > 0 && j < firstResult && in.touchesMemory():
			fault = "a secret mask on a memory access"
		}
		if j < firstResult || e.updates {
			clean = clean && f.isPublic(o, e, state)
		}
	}
	switch {
	case !clean && e.flow == branch:
		fault = "a secret jump"
	case !clean && e.divides:
		fault = "a secret division"
	}

	written := slices.Clone(e.sets)
	if !clean {
		written = append(written, e.maySet...)
	}
	for _, o := range operands[firstResult:] {
		if o.kind == register {
			written = append(written, o.registers...)
		}
	}
	for _, name := range written {
		if clean && !vectorRegister.MatchString(name) {
			state[name] = true
		} else if name != "ZR" {
			delete(state, name)
		}
	}
	return successors, fault
}

func (f *function) isPublic(o operand, e effect, state public) bool {
	switch o.kind {
	case argument:
		return f.publicArguments[o.name]
	case memory:
		return e.address && state.all(o.registers)
	}
	return state.all(o.registers)
}

func (p public) all(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !p[name] })
}

// table maps each of the mnemonics in a key of rows to that row's effect.
func table(rows map[string]effect) map[string]effect {
	effects := map[string]effect{}
	for mnemonics, e := range rows {
		for mnemonic := range strings.FieldsSeq(mnemonics) {
			effects[mnemonic] = e
		}
	}
	return effects
}
