package vector

import (
	"slices"
	"strings"
)

// cost returns an instruction's rough latency in cycles, and its unit.
func (n *node) cost() (latency, unit int) {
	const anyPipe, multiplier, shifter, storer = 0, 1, 2, 3
	switch {
	case n.form == store:
		return 1, storer
	case strings.HasPrefix(n.opcode, "VPMADD"):
		return 4, multiplier
	case strings.HasPrefix(n.opcode, "VPMUL"):
		return 3, multiplier
	case strings.HasPrefix(n.opcode, "VPERM"), n.opcode == "VSHUFI64X2":
		return 3, shifter
	case n.immediate != "":
		return 1, shifter
	}
	return 1, anyPipe
}

// Overlap reorders the block, so that one long chain's waits are filled with
// the next one's work sooner than the processor would find it. An instruction
// moves up only while results that came out of turn fill less than half the
// registers. Stores keep their order, and stay after earlier loads.
func (b *Block) Overlap() {
	const width, window = 4, 160
	limit := b.registers() / 2
	capacity := [...]int{width, 2, 2, 1}
	var waiting, ordered []*node
	ready, uses := map[*node]int{}, map[*node]int{}
	for _, n := range live(b.nodes) {
		for _, arg := range n.inputs() {
			uses[arg]++
		}
		if n.form == inMemory || n.form == zero {
			ordered, ready[n] = append(ordered, n), 0
		} else {
			waiting = append(waiting, n)
		}
	}
	early := map[*node]bool{} // results that were computed out of turn, and are still needed
	for now := 0; len(waiting) > 0; now++ {
		var used [len(capacity)]int
		for i, issued := 0, 0; i < min(window, len(waiting)) && issued < width; i++ {
			n := waiting[i]
			latency, unit := n.cost()
			if b.EVEX {
				latency = max(latency, 2) // Zen 5 has no quicker vector instruction
			}
			canIssue, grows := used[unit] < capacity[unit] && (n.form != store || i == 0), true
			for _, arg := range n.inputs() {
				at, done := ready[arg]
				canIssue = canIssue && done && at <= now
				grows = grows && (!early[arg] || uses[arg] > 1)
			}
			if !canIssue || i > 0 && grows && len(early) >= limit {
				continue
			}
			for _, arg := range n.inputs() {
				if uses[arg]--; uses[arg] == 0 {
					delete(early, arg)
				}
			}
			if i > 0 {
				early[n] = true
			}
			ordered, waiting, ready[n] = append(ordered, n), slices.Delete(waiting, i, i+1), now+latency
			used[unit]++
			issued++
			i--
		}
	}
	b.nodes = ordered
}

// HoistStores moves each store up to where its value is ready, which frees the
// register. Compile keeps a store from overwriting an operand too soon.
func (b *Block) HoistStores() {
	stores := map[*node][]*node{}
	for _, n := range b.nodes {
		if n.form == store {
			stores[n.args[0]] = append(stores[n.args[0]], n)
		}
	}
	var ordered []*node
	for _, n := range b.nodes {
		if n.form != store {
			ordered = append(append(ordered, n), stores[n]...)
		}
	}
	b.nodes = ordered
}
