package engine

import (
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/internal/engine/vm"
)

// surfaceCore runs the formulas of a Kummer surface on a core's field.
type surfaceCore struct {
	*core
	formulas kernel.SurfaceSet
	chain    kernel.Chain
	steps    int
}

// Layouts of package formula, as in layout.go.
type (
	// image is four coordinates on the surface.
	image view
	// triangle is the images E, M and O.
	triangle view
	// differences is the reciprocals of four images.
	differences view
)

func newSurfaceCore(c *core, s *formula.Surface, compiled kernel.Surface, steps int) *surfaceCore {
	sc := &surfaceCore{c, compiled.Formulas, compiled.Chain, steps}
	for id := range formula.SurfaceCount {
		if sc.formulas[id] == nil {
			sc.formulas[id] = c.interpret(func() *slp.Program { return s.Build(id) })
		}
	}
	return sc
}

func (c *surfaceCore) imageWords() int { return 4 * c.n }
func (c *surfaceCore) mixed(t triangle) image {
	return image{t.words[c.imageWords():][:c.imageWords()]}
}
func (c *surfaceCore) oddOdd(t triangle) image { return image{t.words[2*c.imageWords():]} }

// multiply sets z, which is apart from x, to the multiple of x that p leads to.
// It returns the lanes in which x is degenerate, where z is useless. They do
// not depend on p.
func (c *surfaceCore) multiply(w *vm.Work, z, x Class, p *path) (degenerate uint64) {
	mark := w.Mark()
	t, d, degenerate := c.start(w, x, p)
	if degenerate != c.allLanes() {
		if c.chain != nil {
			c.chain(t.words, d.words, p.choices)
		} else {
			c.stepThrough(w, t, d, p)
		}
		// O is the image of the product R, and M that of R less the signed base.
		opposite := clone(w, x)
		c.negateClass(w, opposite)
		for i := range c.genus {
			c.Select(c.v(opposite, i), c.v(x, i), c.v(opposite, i), p.negative)
		}
		c.formulas[formula.Unproject](w, z.words, c.oddOdd(t).words, nil)
		c.chooseSign(w, z, opposite, c.mixed(t))
	}
	w.Rewind(mark)
	return degenerate
}

func (c *surfaceCore) start(w *vm.Work, x Class, p *path) (t triangle, d differences, degenerate uint64) {
	size := c.imageWords()
	conditions, result := w.Zeros(2*c.n), w.Take(7*size+c.n)
	conditions[0], conditions[c.n] = p.unlike, p.startsAtP
	c.formulas[formula.Start](w, result, x.words, conditions)
	return triangle{result[:3*size]}, differences{result[3*size : 7*size]}, c.IsZero(result[7*size:]) & c.allLanes()
}

// stepThrough is kernel.Chain for a back end that has none.
func (c *surfaceCore) stepThrough(w *vm.Work, t triangle, d differences, p *path) {
	operand, step := w.Zeros(len(d.words)+formula.Choices*c.n), c.formulas[formula.Step]
	conditions := operand[copy(operand, d.words):]
	for i := range c.steps {
		for choice := range formula.Choices {
			conditions[choice*c.n] = p.choice(choice, i)
		}
		step(w, t.words, t.words, operand)
	}
}

// chooseSign negates r unless r + x has the image m. A peer can steer that sum,
// so it takes the complete law.
func (c *surfaceCore) chooseSign(w *vm.Work, r, x Class, m image) {
	size := c.classWords() + c.n
	operand := w.Take(size + len(m.words))
	c.kernels[formula.Sum](w, operand[:size], r.words, x.words)
	copy(operand[size:], m.words)
	c.formulas[formula.ChooseSign](w, r.words, r.words, operand)
}

// contains returns the lanes whose public class is in the subgroup.
func (c *surfaceCore) contains(w *vm.Work, x Class) uint64 {
	defer w.Rewind(w.Mark())
	result := c.takeElement(w)
	c.formulas[formula.IsDouble](w, result, x.words, nil)
	return ^c.IsZero(result) & c.allLanes()
}

// decompress is the core's, and also returns the lanes outside the subgroup.
func (c *surfaceCore) decompress(w *vm.Work, x Class, a, b uint64) (offCurve, otherSigns, outside uint64) {
	defer w.Rewind(w.Mark())
	verdicts := c.decompressBy(w, c.formulas[formula.DecompressDouble], x, a, b)
	return c.IsZero(c.element(verdicts, 0)), c.IsZero(c.element(verdicts, 1)), c.IsZero(c.element(verdicts, 2))
}
