package engine

import "github.com/etajac/etajac/internal/engine/vm"

// jointBits is the size of a digit of a joint table, which has 2^(jointBits-1)
// entries. Each genus splits it into widths that are multiples of variableWidth.
const jointBits = 12

// joint is a variable base's table for G, but much wider. Too large to scan,
// it serves public scalars, which ride along on another term's doublings.
type joint struct {
	*plan
	table row[entry]
}

// newJoint returns nil if the table is degenerate.
func (g *Group) newJoint() *joint {
	w := vm.Acquire()
	defer w.Release()
	p := newVariablePlan(g.variable.lattice, jointBits/g.c.genus)
	table := g.c.newEntries(p.entries())
	if g.c.buildTable(w, p, table, clone(w, g.generator)) != 0 {
		return nil
	}
	return &joint{p, table}
}

// rider supplies a walk with the operands that add [b]G in each lane. Without
// a joint table, as in the zero value, it supplies none.
type rider struct {
	joint   *joint
	c       *core
	wide    *wideCore // nil for one lane
	digits  []uint64
	operand signedEntry
	window  int // the next to add
}

// newRider returns a rider for c, which is one of g's cores.
func (g *Group) newRider(w *vm.Work, c *core) rider {
	j := g.generatorJoint()
	if j == nil {
		return rider{}
	}
	r := rider{j, c, nil, w.Take(c.lanes * j.windows), c.takeSignedEntry(w), j.windows - 1}
	if c != g.c {
		r.wide = g.wide
	}
	return r
}

func (r *rider) recode(lane int, b Scalar) {
	if j := r.joint; j != nil {
		j.recode(r.digits, lane, b)
	}
}

// isDue reports whether next is to be added, with that many doublings to go.
func (r *rider) isDue(doublings int) bool {
	return r.joint != nil && doublings == r.window*r.joint.width
}

func (r *rider) next() signedEntry {
	var negate uint64
	for lane := range r.c.lanes {
		index, minus := splitDigit(r.digits[lane*r.joint.windows+r.window], jointBits)
		negate |= minus << lane
		if e := r.joint.table.at(int(index)); r.wide == nil {
			assign(r.c.entryOf(r.operand), e)
		} else {
			r.wide.setEntry(r.c.entryOf(r.operand), lane, e)
		}
	}
	*r.c.negatedLanes(r.operand) = negate
	r.window--
	return r.operand
}
