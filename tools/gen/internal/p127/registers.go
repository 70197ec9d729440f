package p127

import (
	"slices"

	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/mmcloughlin/avo/reg"
)

// valueRegisters are enough for a step's five arguments and its result.
var valueRegisters = []triple{
	{reg.Z11, reg.Z12, reg.Z13}, {reg.Z14, reg.Z15, reg.Z16}, {reg.Z17, reg.Z18, reg.Z19}, {reg.Z20, reg.Z21, reg.Z22},
	{reg.Z23, reg.Z24, reg.Z25}, {reg.Z26, reg.Z27, reg.Z28}, {reg.Z29, reg.Z30, reg.Z31},
}

// registerFile keeps vector values in registers, because passing one through
// memory adds a fifth to a product's latency. It evicts the value whose next
// use is furthest (Belady's rule), and stores it only then.
type registerFile struct {
	*layout.Layout
	c        *ifma
	now      int
	held     []int        // the node in each register triple, or -1
	unsaved  map[int]bool // nodes that are in a register alone
	position []int        // by node: 1 more than its step, or 0
}

func newRegisterFile(c *ifma, l *layout.Layout) *registerFile {
	return &registerFile{l, c, 0, slices.Repeat([]int{-1}, len(valueRegisters)), map[int]bool{}, make([]int, len(l.Nodes))}
}

const neverUsed = 1 << 30

func (f *registerFile) nextUse(node int) int {
	for i := f.now; i < len(f.Steps); i++ {
		if s := f.Steps[i]; s.Node == node || slices.Contains(s.Args(f.Program), node) {
			return i
		}
	}
	if slices.ContainsFunc(f.Late, func(i int) bool { return f.Outputs[i] == node }) {
		return len(f.Steps)
	}
	return neverUsed
}

func (f *registerFile) allocate(node int) triple {
	victim := 0
	for i, held := range f.held {
		if f.nextUse(held) > f.nextUse(f.held[victim]) {
			victim = i
		}
	}
	if old := f.held[victim]; f.unsaved[old] && f.nextUse(old) != neverUsed {
		f.c.move(f.c.limbs(f.Places[old]), valueRegisters[victim])
		delete(f.unsaved, old)
	}
	f.held[victim] = node
	return valueRegisters[victim]
}

// begin returns the registers for step i's result, apart from its arguments'.
func (f *registerFile) begin(i int) triple {
	node := f.Steps[i].Node
	f.now, f.position[node], f.unsaved[node] = i, i+1, f.Places[node].Bank == layout.Frame
	return f.allocate(node)
}

// get returns the registers of a node, loading it if need be.
func (f *registerFile) get(node int) triple {
	if i := slices.Index(f.held, node); i >= 0 {
		return valueRegisters[i]
	}
	z := f.allocate(node)
	f.c.load(z, f.Places[node])
	return z
}
