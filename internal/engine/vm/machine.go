// Package vm runs straight-line programs on a constant-time field.
package vm

import (
	"math/big"
	"sync"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/limbs"
)

// Kernel computes one formula. out is disjoint from each operand, or starts
// where it does.
type Kernel func(w *Work, out, a, b []uint64)

// Machine is a field with its exponentiations and an interpreter.
type Machine struct {
	arith.Field
	rooter arith.Rooter // Field, if it has its own chain
	summer arith.Summer // Field, if it reduces sums of products
	model  *field.Field
	one    []uint64

	inverseExponent, eulerExponent *big.Int
	roots                          func() *rootTable
	norms                          func() *normChain // nil unless Frobenius shortens the powers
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
	m.summer, _ = f.(arith.Summer)
	m.one = m.Constant(model.One())
	m.roots = sync.OnceValue(m.newRootTable)
	if mapper, ok := f.(arith.Mapper); ok && model.Degree() > 1 && model.Degree()%2 == 1 {
		m.norms = sync.OnceValue(func() *normChain { return m.newNormChain(mapper) })
	}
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
