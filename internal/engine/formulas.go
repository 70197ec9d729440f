package engine

import (
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// These methods give each formula its types, and are the only callers of the
// kernels. Package formula has the contracts. A result may be its first operand.

// normalize returns the lanes in which the formula that made f had failed.
func (c *core) normalize(w *vm.Work, z Class, f fraction) (failed uint64) {
	failed = c.IsZero(c.denominator(f)) & c.allLanes()
	c.kernels[formula.Normalize](w, z.words, f.words, nil)
	return failed
}

// throughFraction runs a formula that yields a fraction, and normalises it.
func (c *core) throughFraction(w *vm.Work, id formula.ID, z Class, a, b []uint64) (failed uint64) {
	mark := w.Mark()
	f := c.takeFraction(w)
	c.kernels[id](w, f.words, a, b)
	failed = c.normalize(w, z, f)
	w.Rewind(mark)
	return failed
}

// sum is the complete law. z may be x or y.
func (c *core) sum(w *vm.Work, z, x, y Class) { c.throughFraction(w, formula.Sum, z, x.words, y.words) }

func (c *core) eta(w *vm.Work, z, x Class) { c.throughFraction(w, formula.Eta, z, x.words, nil) }

func (c *core) lower(w *vm.Work, z Class, p point) (failed uint64) {
	return c.throughFraction(w, formula.Lower, z, p.words, nil)
}

func (c *core) unmask(w *vm.Work, z Class, p point, e entry) (failed uint64) {
	return c.throughFraction(w, formula.Unmask, z, p.words, e.words)
}

func (c *core) lift(w *vm.Work, z point, x Class) { c.kernels[formula.Lift](w, z.words, x.words, nil) }

func (c *core) fastEta(w *vm.Work, z point, x Class) {
	c.kernels[formula.FastEta](w, z.words, x.words, nil)
}

func (c *core) double(w *vm.Work, z, p point) { c.kernels[formula.Double](w, z.words, p.words, nil) }

func (c *core) addPoints(w *vm.Work, z, p, q point) {
	c.kernels[formula.Add](w, z.words, p.words, q.words)
}

// sumAndDifference sets a row of two points to p + q and p - q.
func (c *core) sumAndDifference(w *vm.Work, z row[point], p, q point) {
	c.kernels[formula.SumAndDifference](w, z.words, p.words, q.words)
}

func (c *core) addEntry(w *vm.Work, z, p point, e signedEntry) {
	c.kernels[formula.AddEntry](w, z.words, p.words, e.words)
}

func (c *core) doubleAddEntry(w *vm.Work, z, p point, e signedEntry) {
	c.kernels[formula.DoubleAddEntry](w, z.words, p.words, e.words)
}

// toEntry takes the inverse of p's Z W.
func (c *core) toEntry(w *vm.Work, z entry, p point, inverse []uint64) {
	c.kernels[formula.ToEntry](w, z.words, p.words, inverse)
}

// zeroLanes runs a formula from a class to one element, and returns where that is 0.
func (c *core) zeroLanes(w *vm.Work, id formula.ID, x Class) uint64 {
	mark := w.Mark()
	result := c.takeElement(w)
	c.kernels[id](w, result, x.words, nil)
	w.Rewind(mark)
	return c.IsZero(result) & c.allLanes()
}

func (c *core) offCurve(w *vm.Work, x Class) uint64  { return c.zeroLanes(w, formula.OnCurve, x) }
func (c *core) zeroTrace(w *vm.Work, x Class) uint64 { return c.zeroLanes(w, formula.TraceOfV, x) }

// signs returns the lanes in which each sign bit of the encoding is set.
func (c *core) signs(w *vm.Work, x Class) (a, b uint64) {
	mark := w.Mark()
	result := w.Take(2 * c.n)
	c.kernels[formula.Signs](w, result, x.words, nil)
	w.Rewind(mark)
	return c.Sgn0(c.element(result, 0)), c.Sgn0(c.element(result, 1))
}

// decompress fills in v from u and the sign bits. It returns the lanes that
// hold no class, and those whose class has other signs.
func (c *core) decompress(w *vm.Work, x Class, a, b uint64) (offCurve, otherSigns uint64) {
	defer w.Rewind(w.Mark())
	verdicts := c.decompressBy(w, c.kernels[formula.Decompress], x, a, b)
	return c.IsZero(c.element(verdicts, 0)), c.IsZero(c.element(verdicts, 1))
}

// decompressBy returns the elements, up to three, that follow the class in the result.
func (c *core) decompressBy(w *vm.Work, k vm.Kernel, x Class, a, b uint64) (verdicts []uint64) {
	signs, result := w.Zeros(2*c.n), w.Take(c.classWords()+3*c.n)
	signs[0], signs[c.n] = a, b
	k(w, result, x.words, signs)
	return result[copy(x.words, result):]
}

// ordinate2 sets the element yy to f(x).
func (c *core) ordinate2(w *vm.Work, yy, x []uint64) { c.kernels[formula.Ordinate2](w, yy, x, nil) }

// pointAbove takes the sign of y in the first word of an element.
func (c *core) pointAbove(w *vm.Work, z Class, x, sign []uint64) {
	c.kernels[formula.PointAbove](w, z.words, x, sign)
}

// throughPoints takes runs of g abscissas and signs, as pointAbove takes one.
func (c *core) throughPoints(w *vm.Work, z point, xs, signs []uint64) {
	c.kernels[formula.ThroughPoints](w, z.words, xs, signs)
}
