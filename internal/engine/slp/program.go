// Package slp records formulas as straight-line programs over a finite field.
//
// A program has no branch and no computed address, so whatever runs it, the
// interpreter in package vm or generated code, is as constant-time as the
// field operations are.
package slp

import "github.com/etajac/etajac/field"

// Op is the operation of a node.
type Op uint8

// The operations. Those from IsZero on, and InputCond, yield conditions.
const (
	Input     Op = iota // element Index of operand Operand
	InputCond           // the same slot, holding a condition in its first word
	Const
	Add
	Sub
	Mul
	Square
	Invert  // 0 for 0
	InvSqrt // some r with r^2 x = 1 if x is a non-zero square; 0 for 0. Further Args are its partners in InvSqrts.
	Select  // Args[1] if Args[0], else Args[2]
	IsZero
	Sgn0
	Not
	And
	Xor
)

// Node is one operation. Args are the positions of earlier nodes.
type Node struct {
	Op             Op
	Args           []int
	Operand, Index int
	Const          field.Element
}

// Program maps two operands, each a run of field elements, to a result.
type Program struct {
	Operands [2]int // the length of each operand, in elements
	Nodes    []Node
	Outputs  []int // the node of each element of the result
}

// Products counts the multiplications and squarings.
func (p *Program) Products() int {
	count := 0
	for _, n := range p.Nodes {
		if n.Op == Mul || n.Op == Square {
			count++
		}
	}
	return count
}

// Program returns the nodes that the outputs depend on.
func (b *Builder) Program(outputs ...Value) *Program {
	live := make([]bool, len(b.nodes))
	for _, v := range outputs {
		live[v.id] = true
	}
	for i := len(b.nodes) - 1; i >= 0; i-- {
		if live[i] {
			for _, arg := range b.nodes[i].Args {
				live[arg] = true
			}
		}
	}

	p := &Program{Operands: b.operands}
	moved := make([]int, len(b.nodes))
	for i, n := range b.nodes {
		if !live[i] {
			continue
		}
		args := make([]int, len(n.Args))
		for j, arg := range n.Args {
			args[j] = moved[arg]
		}
		n.Args = args
		moved[i] = len(p.Nodes)
		p.Nodes = append(p.Nodes, n)
	}
	for _, v := range outputs {
		p.Outputs = append(p.Outputs, moved[v.id])
	}
	return p
}
