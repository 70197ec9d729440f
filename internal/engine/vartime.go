package engine

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// varTime is the group law for public classes. It tries the fast formula, and
// redoes the step with the complete law if that fails: Z W = 0 is never read
// as the identity.
type varTime struct {
	*Jacobian
	w                     *vm.Work
	trial, left, right    []uint64
	fastAdd, fastAddEntry vm.Kernel
}

// slot holds a public class: the words of a point, then one for its form.
type slot []uint64

const (
	empty   = iota // the identity
	asPoint        // degree g
	asClass        // any other degree
)

func (s slot) form() uint64        { return s[len(s)-1] }
func (s slot) setForm(form uint64) { s[len(s)-1] = form }

func (j *Jacobian) varTime(w *vm.Work) varTime {
	c := j.c
	return varTime{
		j, w, w.Take(c.pointWords()), w.Take(c.classWords()), w.Take(c.classWords()),
		c.kernels[formula.Add](), c.kernels[formula.AddEntry](),
	}
}

// take returns count empty slots in a row.
func (v *varTime) take(count int) slot { return v.w.Zeros(count * (v.c.pointWords() + 1)) }

func (v *varTime) at(slots slot, i int) slot {
	size := v.c.pointWords() + 1
	return slots[i*size:][:size]
}

func (v *varTime) set(s slot, class []uint64) {
	v.c.run(v.w, formula.Lift, s, class, nil)
	switch {
	case v.c.failed(s) == 0:
		s.setForm(asPoint)
	case v.isIdentity(class) == 1:
		s.setForm(empty)
	default:
		copy(s, class)
		s.setForm(asClass)
	}
}

func (v *varTime) get(class []uint64, s slot) {
	switch s.form() {
	case asPoint:
		v.c.complete(v.w, formula.Lower, class, s, nil)
	case asClass:
		copy(class, s)
	default:
		copy(class, v.identity)
	}
}

// accept moves the trial point into s, unless its formula failed.
func (v *varTime) accept(s slot) bool {
	if v.c.failed(v.trial) != 0 {
		return false
	}
	copy(s, v.trial)
	return true
}

func (v *varTime) addCompletely(s, t slot) {
	v.get(v.left, s)
	v.get(v.right, t)
	v.Jacobian.add(v.w, v.left, v.left, v.right)
	v.set(s, v.left)
}

// add sets s += t.
func (v *varTime) add(s, t slot) {
	switch {
	case t.form() == empty:
		return
	case s.form() == empty:
		copy(s, t)
		return
	case s.form() == asPoint && t.form() == asPoint:
		if v.fastAdd(v.w, v.trial, s, t); v.accept(s) {
			return
		}
		if slices.Equal(s, t) {
			v.double(s)
			return
		}
	}
	v.addCompletely(s, t)
}

// double sets s += s.
func (v *varTime) double(s slot) {
	switch s.form() {
	case empty:
		return
	case asPoint:
		if v.c.run(v.w, formula.Double, v.trial, s, nil); v.accept(s) {
			return
		}
	}
	v.addCompletely(s, s)
}

// addEntry adds an operand of AddEntry to s.
func (v *varTime) addEntry(s slot, operand []uint64) {
	c := v.c
	if s.form() == asPoint {
		if v.fastAddEntry(v.w, v.trial, s, operand); v.accept(s) {
			return
		}
	}
	mark := v.w.Mark()
	t := v.take(1)
	c.entryToPoint(t, operand)
	if operand[c.entryWords()] == 1 {
		c.negatePoint(v.w, t)
	}
	t.setForm(asPoint)
	v.add(s, t)
	v.w.Rewind(mark)
}
