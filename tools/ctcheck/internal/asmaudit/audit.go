// Package asmaudit is a taint analysis of Go assembly for amd64 and arm64. It
// shows that no jump, address, mask of a memory access or division depends on
// data, for every input and without running anything.
//
// Only constants, the stack pointer, and arguments that are pointers, slices
// or of type int are public. Everything read from memory is secret, and so are
// vector registers and registers not yet written. A call is followed, if its
// callee is in the same file.
//
// An instruction that is not in the tables is refused. Add one only if its time
// does not depend on its data, and it reads all of a memory operand unless it
// has a K mask. A new file here will do:
//
//	func init() { amd64Effects.add("VPAVGB VPAVGW", effect{results: 1}) }
package asmaudit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/etajac/etajac/internal/testkit/asm"
)

var architectures = map[string]architecture{"amd64": amd64, "arm64": arm64}

// Audit returns the faults in one file, in the order of their lines, and how
// many instructions it has.
func Audit(source asm.Source) (faults []string, instructions int) {
	arch, ok := architectures[source.Arch]
	if !ok {
		return []string{"unknown architecture " + source.Arch}, 0
	}
	file, err := asm.Parse(source.Text)
	if err != nil {
		return []string{err.Error()}, 0
	}
	a := auditor{file: file, arch: arch, faults: map[fault]bool{}, calls: map[call]*public{}, walked: map[*asm.Function]bool{}}
	for _, f := range file.Functions {
		instructions += len(f.Code)
		d, declared := source.Declarations[f.Name]
		switch {
		case (!declared || d.Type.Params.NumFields() == 0) && file.IsSubroutine(f):
		case declared:
			a.walk(f, d.Roles(), named("SP", "RSP", "ZR"))
		default:
			a.faults[fault{text: f.Name + ": it is neither called nor declared in Go"}] = true
		}
	}
	for _, f := range file.Functions {
		if !a.walked[f] && file.IsSubroutine(f) {
			a.faults[fault{text: f.Name + ": no function that is declared in Go reaches it"}] = true
		}
	}
	for _, f := range slices.SortedFunc(maps.Keys(a.faults), func(f, g fault) int { return cmp.Or(f.line-g.line, cmp.Compare(f.text, g.text)) }) {
		faults = append(faults, f.text)
	}
	return faults, instructions
}

type auditor struct {
	file   *asm.File
	arch   architecture
	faults map[fault]bool
	calls  map[call]*public // what is public after each; nil until it has returned
	walked map[*asm.Function]bool
}

type fault struct {
	line int
	text string
}

type call struct {
	callee *asm.Function
	before public
}

// walk records the faults of f, and returns what is public whenever it returns.
func (a *auditor) walk(f *asm.Function, arguments map[string]asm.Role, entry public) public {
	a.walked[f] = true
	// before[i] shrinks until it holds what is public on every path to instruction i.
	before, reached := make([]public, len(f.Code)+1), make([]bool, len(f.Code)+1)
	var work []int
	reach := func(i int, state public) {
		if !reached[i] {
			before[i], reached[i], work = state, true, append(work, i)
		} else if before[i]&^state != 0 {
			before[i], work = before[i]&state, append(work, i)
		}
	}
	exit := everything
	for reach(0, entry); len(work) > 0; {
		i := work[len(work)-1]
		work = work[:len(work)-1]
		if i == len(f.Code) {
			a.faults[fault{text: f.Name + ": it runs past its end"}] = true
			continue
		}
		in, state, problem := f.Code[i], before[i], ""
		e, known := a.arch(in)
		switch callee := a.file.Callee(in); {
		case callee != nil:
			state, problem = a.follow(call{callee, state})
			reach(i+1, state)
		case !known || e.results > len(in.Operands) || e.flow == stop && len(in.Operands) > 0:
			problem = "unknown instruction"
		case e.flow == stop:
			exit &= state
		case e.flow == next:
			state, problem = e.apply(in, arguments, state)
			reach(i+1, state)
		default:
			target, ok := targetOf(f, in)
			if !ok {
				problem = "a jump that is not to a label"
				break
			}
			in.Operands = in.Operands[:len(in.Operands)-1]
			state, problem = e.apply(in, arguments, state)
			if reach(target, state); e.flow == branch {
				reach(i+1, state)
			}
		}
		if problem != "" {
			a.faults[fault{in.Line, fmt.Sprintf("line %d, %s: %s: %s", in.Line, f.Name, in.Text, problem)}] = true
		}
	}
	return exit
}

// follow walks a callee, whose arguments are in memory and so are secret.
func (a *auditor) follow(c call) (after public, problem string) {
	known, seen := a.calls[c]
	switch {
	case known != nil:
		return *known, ""
	case seen:
		return c.before, "recursion"
	}
	a.calls[c] = nil
	// The assembler may save and restore BP around the callee.
	after = a.walk(c.callee, nil, c.before) &^ (named("BP") &^ c.before)
	a.calls[c] = &after
	return after, ""
}

func targetOf(f *asm.Function, in asm.Instruction) (target int, ok bool) {
	if last := len(in.Operands) - 1; last >= 0 && in.Operands[last].Kind == asm.Label {
		target, ok = f.Labels[in.Operands[last].Name]
	}
	return target, ok
}
