package engine

import (
	"slices"

	"github.com/etajac/etajac/internal/engine/vm"
)

// varTime is the group law for public classes. It tries the fast formula, and
// redoes the step with the complete law if that fails: Z W = 0 is never read
// as the identity.
type varTime struct {
	*Jacobian
	w           *vm.Work
	trial       point
	left, right Class
}

// slot holds a public class: the words of a point, then one for its form.
type slot view

const (
	empty   = iota // the identity
	asPoint        // degree g
	asClass        // any other degree
)

func (s slot) form() uint64        { return s.words[len(s.words)-1] }
func (s slot) setForm(form uint64) { s.words[len(s.words)-1] = form }
func (s slot) point() point        { return point{s.words[:len(s.words)-1]} }

// class views the start of s, since a class is shorter than a point.
func (v *varTime) class(s slot) Class { return Class{s.words[:v.Words()]} }

func (j *Jacobian) varTime(w *vm.Work) varTime {
	return varTime{j, w, j.c.takePoint(w), j.c.takeClass(w), j.c.takeClass(w)}
}

// takeSlots returns count empty slots.
func (v *varTime) takeSlots(count int) row[slot] {
	stride := v.c.pointWords() + 1
	return row[slot]{v.w.Zeros(count * stride), stride}
}

func (v *varTime) takeSlot() slot { return v.takeSlots(1).at(0) }

func (v *varTime) set(s slot, class Class) {
	v.c.lift(v.w, s.point(), class)
	switch {
	case v.c.failed(s.point()) == 0:
		s.setForm(asPoint)
	case v.isIdentity(class) == 1:
		s.setForm(empty)
	default:
		v.class(s).Set(class)
		s.setForm(asClass)
	}
}

func (v *varTime) get(class Class, s slot) {
	switch s.form() {
	case asPoint:
		v.c.lower(v.w, class, s.point())
	case asClass:
		class.Set(v.class(s))
	default:
		class.Set(v.identity)
	}
}

// accept moves the trial point into s, unless its formula failed.
func (v *varTime) accept(s slot) bool {
	if v.c.failed(v.trial) != 0 {
		return false
	}
	assign(s.point(), v.trial)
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
		assign(s, t)
		return
	case s.form() == asPoint && t.form() == asPoint:
		if v.c.addPoints(v.w, v.trial, s.point(), t.point()); v.accept(s) {
			return
		}
		if slices.Equal(s.words, t.words) {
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
		if v.c.double(v.w, v.trial, s.point()); v.accept(s) {
			return
		}
	}
	v.addCompletely(s, s)
}

// addEntry sets s += operand.
func (v *varTime) addEntry(s slot, operand signedEntry) {
	c := v.c
	if s.form() == asPoint {
		if c.addEntry(v.w, v.trial, s.point(), operand); v.accept(s) {
			return
		}
	}
	mark := v.w.Mark()
	t := v.takeSlot()
	c.entryToPoint(t.point(), c.entryOf(operand))
	if *c.negatedLanes(operand) == 1 {
		c.negatePoint(v.w, t.point())
	}
	t.setForm(asPoint)
	v.add(s, t)
	v.w.Rewind(mark)
}
