package engine

import "github.com/etajac/etajac/internal/engine/vm"

// jointBits is the size of a digit of a joint table, which has 2^(jointBits-1)
// entries. Each genus splits it into widths that are multiples of variableWidth.
const jointBits = 12

// joint is a variable base's table for G, but much wider. Too large to scan,
// it serves public scalars, which ride along on another term's doublings.
type joint struct {
	*plan
	table []uint64
}

// newJoint returns nil if the table is degenerate.
func (g *Group) newJoint() *joint {
	w := vm.Acquire()
	defer w.Release()
	p := newVariablePlan(g.variable.lattice, jointBits/g.c.genus)
	table := make([]uint64, p.entries()*g.c.stride())
	if g.c.buildTable(w, p, table, w.Copy(g.generator)) != 0 {
		return nil
	}
	return &joint{p, table}
}

// rider supplies a walk with the operands that add [b]G in each lane. Without
// a joint table, as in the zero value, it supplies none.
type rider struct {
	joint           *joint
	single          *core
	wide            *wideCore // nil for one lane
	digits, operand []uint64
	window          int // the next to add
}

// newRider returns a rider for c, which is one of g's cores.
func (g *Group) newRider(w *vm.Work, c *core) rider {
	j := g.generatorJoint()
	if j == nil {
		return rider{}
	}
	r := rider{j, g.c, nil, w.Take(c.lanes * j.windows), c.takeOperand(w), j.windows - 1}
	if c != g.c {
		r.wide = g.wide
	}
	return r
}

func (r *rider) recode(lane int, b []uint64) {
	if j := r.joint; j != nil {
		j.lattice.Recode(r.digits[lane*j.windows:][:j.windows], b, j.width)
	}
}

// isDue reports whether next is to be added, with that many doublings to go.
func (r *rider) isDue(doublings int) bool {
	return r.joint != nil && doublings == r.window*r.joint.width
}

func (r *rider) next() []uint64 {
	var negate uint64
	size := r.single.entryWords()
	for lane, at := 0, r.window; at < len(r.digits); lane, at = lane+1, at+r.joint.windows {
		index, minus := splitDigit(r.digits[at], jointBits)
		negate |= minus << lane
		if entry := r.joint.table[int(index)*r.single.stride():][:size]; r.wide == nil {
			copy(r.operand, entry)
		} else {
			r.wide.setLane(r.operand, lane, entry)
		}
	}
	if r.wide != nil {
		size = r.wide.entryWords()
	}
	r.operand[size] = negate
	r.window--
	return r.operand
}
