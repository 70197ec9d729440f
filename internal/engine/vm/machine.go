// Package vm runs straight-line programs on a constant-time field.
package vm

import (
	"cmp"
	"math/big"
	"slices"
	"sync"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
)

// Kernel computes one formula. out is disjoint from each operand, or starts
// where it does.
type Kernel func(w *Work, out, a, b []uint64)

// Machine is a field with its exponentiations and an interpreter.
type Machine struct {
	arith.Field
	rooter arith.Rooter // Field, if it has its own chain
	model  *field.Field
	one    []uint64

	inverseExponent, eulerExponent *big.Int
	roots                          func() *rootTable
}

// New returns the machine for f, a representation of model.
func New(f arith.Field, model *field.Field) *Machine {
	q := model.Order()
	m := &Machine{
		Field:           f,
		model:           model,
		inverseExponent: new(big.Int).Sub(q, big.NewInt(2)),
		eulerExponent:   new(big.Int).Rsh(q, 1),
	}
	m.rooter, _ = f.(arith.Rooter)
	m.one = m.Constant(model.One())
	m.roots = sync.OnceValue(m.newRootTable)
	return m
}

// Constant returns the representation of the public element c.
func (m *Machine) Constant(c field.Element) []uint64 {
	z := make([]uint64, m.Words())
	m.SetInt(z, limbs.FromBig(c.Int(), limbs.Count(m.model.Order().BitLen())))
	return z
}

// SetOne sets z to 1.
func (m *Machine) SetOne(z []uint64) { copy(z, m.one) }

// instruction has the word offsets of its result and arguments.
type instruction struct {
	op         slp.Op
	z, x, y, c int32
}

// routine is a program with registers assigned. The register file holds the
// constants, the two operands, and then temporaries.
type routine struct {
	m         *Machine
	constants []uint64
	operands  [2]int // in words
	code      []instruction
	outputs   []int32
	size      int
}

// schedule orders the nodes by when their arguments are ready. Neighbours are
// then independent, and the processor overlaps them.
func schedule(p *slp.Program) []int {
	order, start, end := make([]int, len(p.Nodes)), make([]int, len(p.Nodes)), make([]int, len(p.Nodes))
	for i, node := range p.Nodes {
		order[i] = i
		for _, arg := range node.Args {
			start[i] = max(start[i], end[arg])
		}
		if end[i] = start[i] + 1; node.Op == slp.Mul || node.Op == slp.Square {
			end[i] += 3
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(start[i]-start[j], int(p.Nodes[i].Op)-int(p.Nodes[j].Op))
	})
	return order
}

// Load returns a kernel that interprets p.
func (m *Machine) Load(p *slp.Program) Kernel {
	n := m.Words()
	r := &routine{m: m, operands: [2]int{p.Operands[0] * n, p.Operands[1] * n}}
	offsets := make([]int32, len(p.Nodes))
	uses := make([]int, len(p.Nodes))
	for i, node := range p.Nodes {
		if node.Op == slp.Const {
			offsets[i] = int32(len(r.constants))
			r.constants = append(r.constants, m.Constant(node.Const)...)
		}
		for _, arg := range node.Args {
			uses[arg]++
		}
	}
	for _, output := range p.Outputs {
		uses[output]++
	}

	r.size = len(r.constants) + r.operands[0] + r.operands[1]
	var free []int32
	for _, i := range schedule(p) {
		node := p.Nodes[i]
		switch node.Op {
		case slp.Const:
			continue
		case slp.Input, slp.InputCond:
			offsets[i] = int32(len(r.constants) + node.Operand*r.operands[0] + node.Index*n)
			continue
		}
		var args [3]int32
		for j, arg := range node.Args {
			args[j] = offsets[arg]
			if uses[arg]--; uses[arg] == 0 {
				free = append(free, offsets[arg])
			}
		}
		if last := len(free) - 1; last >= 0 {
			offsets[i], free = free[last], free[:last]
		} else {
			offsets[i] = int32(r.size)
			r.size += n
		}
		if node.Op == slp.Select {
			args = [3]int32{args[1], args[2], args[0]}
		}
		r.code = append(r.code, instruction{node.Op, offsets[i], args[0], args[1], args[2]})
	}
	for _, output := range p.Outputs {
		r.outputs = append(r.outputs, offsets[output])
	}
	return r.run
}

func (r *routine) run(w *Work, out, a, b []uint64) {
	mark := w.Mark()
	regs := w.Take(r.size)
	next := copy(regs, r.constants)
	next += copy(regs[next:], a[:r.operands[0]])
	copy(regs[next:], b[:r.operands[1]])

	f := r.m.Field
	n := len(r.m.one)
	for _, in := range r.code {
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
		}
	}
	for i, offset := range r.outputs {
		copy(out[i*n:][:n], regs[offset:])
	}
	w.Rewind(mark)
}
