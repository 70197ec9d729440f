package vm

import (
	"math"
	"slices"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/slp"
)

// instruction has the word offsets of its result and arguments. For opSum, c
// is the number of sums.
type instruction struct {
	op         slp.Op
	z, x, y, c int32
}

// routine is a plan with registers assigned. The register file holds scratch
// space, the constants, the two operands, the result, and then temporaries.
type routine struct {
	m         *Machine
	constants []uint64
	operands  [2]int // in words
	code      []instruction
	summer    arith.Summer
	sums      []arith.Sum
	outputs   []span
	size      int
}

// span is adjacent words of the register file.
type span struct{ offset, words int32 }

// Load returns a kernel that runs p, as sums of products if the field has them.
func (m *Machine) Load(p *slp.Program) Kernel {
	if m.summer != nil {
		if r := m.assemble(p, fusedPlan(p, m.summer.MaxProducts())); r.size <= math.MaxUint16 {
			return r.run
		}
	}
	return m.assemble(p, plainPlan(p)).run
}

func (m *Machine) assemble(p *slp.Program, l *plan) *routine {
	n := m.Words()
	r := &routine{m: m, summer: m.summer, operands: [2]int{p.Operands[0] * n, p.Operands[1] * n}}
	offsets, uses := make([]int32, 2*len(l.steps)), make([]int, 2*len(l.steps))
	for _, s := range l.steps {
		for _, arg := range s.args {
			uses[arg]++
		}
	}
	for _, output := range l.outputs {
		uses[output]++
	}
	for v, count := range uses {
		if s := l.steps[value(v).step()]; s.Op == slp.Const && count > 0 {
			if v%2 == 1 {
				s.Const = s.Const.Neg()
			}
			offsets[v] = int32(arith.ScratchWords + len(r.constants))
			r.constants = append(r.constants, m.Constant(s.Const)...)
		}
	}

	result := arith.ScratchWords + len(r.constants) + r.operands[0] + r.operands[1]
	r.size = result + len(l.outputs)*n
	var free []int32
	allocate := func(v value) {
		if i := slices.Index(l.outputs, v); i >= 0 {
			offsets[v] = int32(result + i*n)
		} else if last := len(free) - 1; last >= 0 {
			offsets[v], free = free[last], free[:last]
		} else {
			offsets[v] = int32(r.size)
			r.size += n
		}
	}
	for _, i := range l.order {
		s, v := &l.steps[i], valueOf(i)
		switch s.Op {
		case slp.Const:
			continue
		case slp.Input, slp.InputCond:
			offsets[v] = int32(arith.ScratchWords + len(r.constants) + s.Operand*r.operands[0] + s.Index*n)
			continue
		}
		var args []int32
		for _, arg := range s.args {
			args = append(args, offsets[arg])
			if uses[arg]--; uses[arg] == 0 {
				free = append(free, offsets[arg])
			}
		}
		allocate(v)
		if uses[v.negative()] > 0 {
			allocate(v.negative())
		}
		if uses[v] == 0 {
			free = append(free, offsets[v])
		}
		r.append(s, offsets[v], offsets[v.negative()], args)
	}
	for _, output := range l.outputs {
		if last := len(r.outputs) - 1; last >= 0 && r.outputs[last].offset+r.outputs[last].words == offsets[output] {
			r.outputs[last].words += int32(n)
		} else {
			r.outputs = append(r.outputs, span{offsets[output], int32(n)})
		}
	}
	return r
}

// append adds a step's instruction. Adjacent sums share one.
func (r *routine) append(s *step, z, negative int32, args []int32) {
	if s.Op != opSum {
		if args = append(args, 0, 0); s.Op == slp.Select {
			args = []int32{args[1], args[2], args[0]}
		}
		r.code = append(r.code, instruction{s.Op, z, args[0], args[1], args[2]})
		return
	}
	list := func(offsets []int32, stride int) (o arith.Offsets) {
		for i := 0; i < len(offsets); i += stride {
			o |= arith.Offsets(offsets[i]) << (16 * (i / stride))
		}
		return o
	}
	factors, terms := args[:2*s.products], args[2*s.products:]
	r.sums = append(r.sums, arith.Sum{
		X: list(factors, 2), Y: list(factors[min(1, len(factors)):], 2), Terms: list(terms, 1),
		Results: list([]int32{z, negative}, 1),
	})
	if len(r.code) == 0 || r.code[len(r.code)-1].op != opSum {
		r.code = append(r.code, instruction{op: opSum})
	}
	r.code[len(r.code)-1].c++
}

func (r *routine) run(w *Work, out, a, b []uint64) {
	f, n, sums := r.m.Field, len(r.m.one), r.sums
	mark := w.Mark()
	regs := w.Take(r.size)
	next := arith.ScratchWords + copy(regs[arith.ScratchWords:], r.constants)
	next += copy(regs[next:], a[:r.operands[0]])
	copy(regs[next:], b[:r.operands[1]])

	for i := range r.code {
		in := &r.code[i]
		z, x, y := regs[in.z:][:n], regs[in.x:][:n], regs[in.y:][:n]
		switch in.op {
		case slp.Mul:
			f.Mul(z, x, y)
		case slp.Add:
			f.Add(z, x, y)
		case slp.Sub:
			f.Sub(z, x, y)
		case slp.Square:
			f.Square(z, x)
		case slp.Select:
			f.Select(z, x, y, regs[in.c])
		case slp.IsZero:
			z[0] = f.IsZero(x)
		case slp.Sgn0:
			z[0] = f.Sgn0(x)
		case slp.Not:
			z[0] = ^x[0]
		case slp.And:
			z[0] = x[0] & y[0]
		case slp.Xor:
			z[0] = x[0] ^ y[0]
		case slp.Invert:
			r.m.Invert(w, z, x)
		case slp.InvSqrt:
			r.m.InvSqrt(w, z, x)
		default:
			r.summer.RunSums(regs, sums[:in.c])
			sums = sums[in.c:]
		}
	}
	next = 0
	for _, s := range r.outputs {
		next += copy(out[next:][:s.words], regs[s.offset:])
	}
	w.Rewind(mark)
}
