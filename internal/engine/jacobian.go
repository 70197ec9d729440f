package engine

import (
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/limbs"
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
	identity  []uint64
}

// NewJacobian returns the Jacobian of eta's curve. setID selects the compiled
// kernels, and must be a named set's ID only for that set's curve.
func NewJacobian(eta formula.Endomorphism, setID string, features cpufeature.Set) *Jacobian {
	k := eta.Curve().Field()
	single, vector := chooseField(k, features)
	singleKernels, vectorKernels := kernel.Compiled(setID, features)
	singleScan, vectorScan := kernel.Scans(features)

	j := &Jacobian{
		c:         newCore(single, 1, eta, singleKernels, singleScan),
		q:         mont.NewModulus(k.Order()),
		fieldBits: k.Order().BitLen(),
	}
	if vector != nil {
		j.wide = &wideCore{newCore(vector, arith.Lanes, eta, vectorKernels, vectorScan), vector, single.Words()}
	}
	j.identity = make([]uint64, j.Words())
	j.c.SetOne(j.identity)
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
func (j *Jacobian) Identity() []uint64 { return j.identity }

func (j *Jacobian) add(w *vm.Work, z, x, y []uint64) { j.c.complete(w, formula.Sum, z, x, y) }

func (j *Jacobian) subtract(w *vm.Work, z, x, y []uint64) {
	mark := w.Mark()
	negated := w.Copy(y)
	j.c.negateClass(w, negated)
	j.add(w, z, x, negated)
	w.Rewind(mark)
}

func (j *Jacobian) eta(w *vm.Work, z, x []uint64) { j.c.complete(w, formula.Eta, z, x, nil) }

// Add sets z = x + y.
func (j *Jacobian) Add(z, x, y []uint64) {
	w := vm.Acquire()
	t := w.Copy(x)
	j.add(w, t, t, w.Copy(y))
	copy(z, t)
	w.Release()
}

// Subtract sets z = x - y.
func (j *Jacobian) Subtract(z, x, y []uint64) {
	w := vm.Acquire()
	t := w.Copy(x)
	j.subtract(w, t, t, y)
	copy(z, t)
	w.Release()
}

// Negate sets z = -x.
func (j *Jacobian) Negate(z, x []uint64) {
	w := vm.Acquire()
	t := w.Copy(x)
	j.c.negateClass(w, t)
	copy(z, t)
	w.Release()
}

// Eta sets z = eta(x).
func (j *Jacobian) Eta(z, x []uint64) {
	w := vm.Acquire()
	t := w.Copy(x)
	j.eta(w, t, t)
	copy(z, t)
	w.Release()
}

// Equal returns 1 if x = y, else 0.
func (j *Jacobian) Equal(x, y []uint64) uint64 {
	w := vm.Acquire()
	c, s, t, equal := j.c, w.Copy(x), w.Copy(y), uint64(1)
	for i := range 2*c.genus + 1 {
		c.Sub(c.at(s, i), c.at(s, i), c.at(t, i))
		equal &= c.IsZero(c.at(s, i))
	}
	w.Release()
	return equal
}

// IsIdentity returns 1 if x is the identity, else 0.
func (j *Jacobian) IsIdentity(x []uint64) uint64 {
	w := vm.Acquire()
	is := j.isIdentity(w.Copy(x))
	w.Release()
	return is
}

func (j *Jacobian) isIdentity(x []uint64) uint64 {
	is := uint64(1)
	for i := range j.c.genus {
		is &= j.c.IsZero(j.c.at(x, i+1))
	}
	return is
}

// multiplyByPublic sets x = [k]x with the complete law. Its time depends on k.
func (j *Jacobian) multiplyByPublic(w *vm.Work, x, k []uint64, bits int) {
	mark := w.Mark()
	base := w.Copy(x)
	for i := bits - 2; i >= 0; i-- {
		j.add(w, x, x, x)
		if limbs.Bits(k, i, 1) == 1 {
			j.add(w, x, x, base)
		}
	}
	w.Rewind(mark)
}
