package vector

import (
	"fmt"
	"slices"
	"strings"
)

const never = 1 << 30

// allocator gives registers to a block's values. It evicts the one whose next
// use is furthest (Belady's rule), and stores it only then.
type allocator struct {
	ISA
	spills  Address
	aliases []string // the bases that may point to the same memory

	uses  map[*node][]int // still to come
	home  map[*node]Address
	held  []*node // by register
	slots []*node // by place in spills
	nodes []*node
	lines []string
}

// Compile returns the block's instructions, and how many bytes of scratch
// memory they use from spills on. A store through one of the aliases may
// overwrite what is at the same offset from another.
func (b *Block) Compile(spills Address, aliases ...string) (lines []string, bytes int) {
	a := &allocator{ISA: b.ISA, spills: spills, aliases: aliases, uses: map[*node][]int{}, home: map[*node]Address{}, held: make([]*node, b.registers())}
	a.nodes = live(b.nodes)
	for i, set := range b.laneSets {
		a.emit("KMOVW", b.file.Data([]uint64{set}).String(), fmt.Sprint("K", i+1))
	}
	for i, n := range a.nodes {
		for _, arg := range n.inputs() {
			a.uses[arg] = append(a.uses[arg], i)
		}
		if n.form == inMemory {
			a.home[n] = n.address
		}
	}
	for _, n := range a.nodes {
		switch n.form {
		case inMemory, zero:
		case store:
			a.store(n)
		default:
			a.compute(n)
		}
	}
	return a.lines, len(a.slots) * b.Bytes()
}

func (n *node) inputs() []*node {
	if n.mask != nil {
		return append([]*node{n.mask}, n.args...)
	}
	return n.args
}

// live returns the nodes that a store depends on.
func live(nodes []*node) []*node {
	needed := map[*node]bool{}
	for _, n := range slices.Backward(nodes) {
		if needed[n] = needed[n] || n.form == store; needed[n] {
			for _, arg := range n.inputs() {
				needed[arg] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return !needed[n] })
}

func (a *allocator) emit(opcode string, operands ...string) {
	a.lines = append(a.lines, opcode+" "+strings.Join(operands, ", "))
}

func (a *allocator) move(from, to string) {
	if a.EVEX {
		a.emit("VMOVDQU64", from, to)
	} else {
		a.emit("VMOVDQU", from, to)
	}
}

func (a *allocator) name(register int) string {
	return fmt.Sprintf("%c%d", "YZ"[a.Lanes/8], register)
}

// nextUse skips that many of n's uses.
func (a *allocator) nextUse(n *node, skip int) int {
	if len(a.uses[n]) <= skip {
		return never
	}
	return a.uses[n][skip]
}

func (a *allocator) isHeld(n *node) bool { return slices.Contains(a.held, n) }

// victim returns the best register to take, sparing some values.
func (a *allocator) victim(spared []*node) int {
	best := -1
	for i, n := range a.held {
		if !slices.Contains(spared, n) && (best < 0 || a.nextUse(n, 0) > a.nextUse(a.held[best], 0)) {
			best = i
		}
	}
	return best
}

// take gives a register to n, and saves what it held.
func (a *allocator) take(n *node, spared []*node) string {
	register := a.victim(spared)
	old := a.held[register]
	if _, saved := a.home[old]; !saved && a.nextUse(old, 0) != never && old.form != zero {
		// n's instruction comes after this store, and may read a slot for the last time.
		slot := slices.IndexFunc(a.slots, func(x *node) bool { return a.nextUse(x, 0) == never && !slices.Contains(n.args, x) })
		if slot < 0 {
			slot, a.slots = len(a.slots), append(a.slots, nil)
		}
		a.slots[slot], a.home[old] = old, a.spills.Plus(slot*a.Bytes())
		a.move(a.name(register), a.home[old].String())
	}
	a.held[register] = n
	return a.name(register)
}

// fill copies n to a register.
func (a *allocator) fill(register string, n *node) {
	switch {
	case n.form == zero:
		a.emit(n.opcode, register, register, register)
	case n.broadcast:
		a.emit("VPBROADCASTQ", a.home[n].String(), register)
	default:
		a.move(a.home[n].String(), register)
	}
}

// register returns the register of n, loading it if need be.
func (a *allocator) register(n *node, spared []*node) string {
	if i := slices.Index(a.held, n); i >= 0 {
		return a.name(i)
	}
	register := a.take(n, spared)
	a.fill(register, n)
	return register
}

func (a *allocator) retire(n *node) {
	for _, arg := range n.inputs() {
		a.uses[arg] = a.uses[arg][1:]
	}
}

func (a *allocator) store(n *node) {
	x := n.args[0]
	for _, other := range a.nodes {
		at, saved := a.home[other]
		if saved && a.nextUse(other, 0) != never && at.Offset == n.address.Offset &&
			(at == n.address || slices.Contains(a.aliases, at.Base) && slices.Contains(a.aliases, n.address.Base)) {
			a.register(other, n.args)
			delete(a.home, other)
		}
	}
	a.move(a.register(x, n.args), n.address.String())
	a.retire(n)
	if _, saved := a.home[x]; !saved && x.form != zero {
		a.home[x] = n.address
	}
}

func (a *allocator) compute(n *node) {
	args, spared, opcode := slices.Clone(n.args), n.inputs(), n.opcode
	last := len(args) - 1
	if x := last - 1; n.form == commutative && !a.isHeld(args[x]) &&
		(a.isHeld(args[last]) || a.nextUse(args[last], 1) < a.nextUse(args[x], 1)) {
		args[x], args[last] = args[last], args[x]
	}

	var operands []string
	if n.immediate != "" {
		operands = append(operands, n.immediate)
	}
	if n.mask != nil {
		operands = append(operands, a.register(n.mask, spared))
	}
	if n.form == fromAddress {
		operands = append(operands, n.address.String())
	}
	for i, arg := range slices.Backward(args) {
		switch {
		case i == 0 && n.tied:
		case i == last && n.form != registers && a.staysInMemory(arg, args[:last]):
			if operands = append(operands, a.home[arg].String()); arg.broadcast {
				opcode += ".BCST"
			}
		default:
			operands = append(operands, a.register(arg, spared))
		}
	}
	if n.laneSet != 0 {
		operands = append(operands, fmt.Sprint("K", n.laneSet))
	}
	a.emit(opcode, append(operands, a.result(n))...)
}

// staysInMemory reports whether n is not worth a register: it is used once, or
// it would displace a value.
func (a *allocator) staysInMemory(n *node, others []*node) bool {
	if a.isHeld(n) || n.form == zero || slices.Contains(others, n) {
		return false
	}
	free := 0
	for _, held := range a.held {
		if a.nextUse(held, 0) == never {
			free++
		}
	}
	return a.nextUse(n, 1) == never || free < len(a.held)/2
}

// result returns the register for n, which starts as its first argument if it is tied.
func (a *allocator) result(n *node) string {
	if !n.tied {
		a.retire(n)
		return a.take(n, nil)
	}
	first := n.args[0]
	from := slices.Index(a.held, first)
	if from >= 0 && slices.Max(a.uses[first]) == a.uses[first][0] {
		a.retire(n)
		a.held[from] = n
		return a.name(from)
	}
	register := a.take(n, n.inputs())
	if from >= 0 && first.form != zero {
		a.move(a.name(from), register)
	} else {
		a.fill(register, first)
	}
	a.retire(n)
	return register
}
