package engine

import (
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/mont"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Jacobian is the complete group law, eta and the encodings on every class of
// a curve from one of the paper's families, in genus 2 or 3.
type Jacobian struct {
	c         *core
	wide      *wideCore // nil without a vector back end
	q         *mont.Modulus
	fieldBits int
	identity  Class
}

func newJacobian(eta formula.Endomorphism, b backend) *Jacobian {
	k := eta.Curve().Field()
	j := &Jacobian{
		c:         newCore(b.single, 1, eta, b.singleKernels, b.singleScan),
		q:         mont.NewModulus(k.Order()),
		fieldBits: k.Order().BitLen(),
	}
	if b.vector != nil {
		j.wide = &wideCore{newCore(b.vector, b.vector.Lanes(), eta, b.vectorKernels, b.vectorScan), b.vector, b.single.Words(), b.use}
	}
	j.identity = j.c.newClass()
	j.c.SetOne(j.c.u(j.identity, 0))
	return j
}

// Words returns the length of a class.
func (j *Jacobian) Words() int { return j.c.classWords() }

// Lanes returns how many items the batch methods work on at once.
func (j *Jacobian) Lanes() int {
	if j.wide == nil {
		return 1
	}
	return j.wide.lanes
}

// Identity returns the identity, which the caller must not change.
func (j *Jacobian) Identity() Class { return j.identity }

func (j *Jacobian) add(w *vm.Work, z, x, y Class) { j.c.sum(w, z, x, y) }

func (j *Jacobian) subtract(w *vm.Work, z, x, y Class) {
	mark := w.Mark()
	negated := clone(w, y)
	j.c.negateClass(w, negated)
	j.add(w, z, x, negated)
	w.Rewind(mark)
}

func (j *Jacobian) eta(w *vm.Work, z, x Class) { j.c.eta(w, z, x) }

// Add sets z = x + y.
func (j *Jacobian) Add(z, x, y Class) {
	w := vm.Acquire()
	t := clone(w, x)
	j.add(w, t, t, clone(w, y))
	z.Set(t)
	w.Release()
}

// Subtract sets z = x - y.
func (j *Jacobian) Subtract(z, x, y Class) {
	w := vm.Acquire()
	t := clone(w, x)
	j.subtract(w, t, t, y)
	z.Set(t)
	w.Release()
}

// Negate sets z = -x.
func (j *Jacobian) Negate(z, x Class) {
	w := vm.Acquire()
	t := clone(w, x)
	j.c.negateClass(w, t)
	z.Set(t)
	w.Release()
}

// Eta sets z = eta(x).
func (j *Jacobian) Eta(z, x Class) {
	w := vm.Acquire()
	t := clone(w, x)
	j.eta(w, t, t)
	z.Set(t)
	w.Release()
}

// Equal returns 1 if x = y, else 0.
func (j *Jacobian) Equal(x, y Class) uint64 {
	w := vm.Acquire()
	c, s, t, equal := j.c, clone(w, x), clone(w, y), uint64(1)
	for i := range 2*c.genus + 1 {
		c.Sub(c.element(s.words, i), c.element(s.words, i), c.element(t.words, i))
		equal &= c.IsZero(c.element(s.words, i))
	}
	w.Release()
	return equal
}

// IsIdentity returns 1 if x is the identity, else 0.
func (j *Jacobian) IsIdentity(x Class) uint64 {
	w := vm.Acquire()
	is := j.isIdentity(clone(w, x))
	w.Release()
	return is
}

func (j *Jacobian) isIdentity(x Class) uint64 {
	is := uint64(1)
	for i := range j.c.genus {
		is &= j.c.IsZero(j.c.u(x, i+1))
	}
	return is
}
