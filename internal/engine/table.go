package engine

import (
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// A digit from glv.Recode has a field of width bits for each base, where the
// value c stands for the odd multiple 2c + 1 - 2^width. Complementing every bit
// negates it, so a table holds only the digits whose top bit is set.

// splitDigit returns the table index of a digit, and 1 if the entry is to be negated.
func splitDigit(digit uint64, bits int) (index, negate uint64) {
	top := uint(bits-1) % 64
	negate = digit>>top ^ 1
	return (digit ^ -negate) & (1<<top - 1), negate
}

// stride returns the distance between the entries of a table.
func (c *core) stride() int { return vm.Aligned(c.entryWords()) }

// point returns point i of a row of points.
func (c *core) point(points []uint64, i int) []uint64 {
	return points[i*c.pointWords():][:c.pointWords()]
}

// takeOperand returns room for the second operand of AddEntry, or for a scan.
func (c *core) takeOperand(w *vm.Work) []uint64 { return w.Zeros(c.stride() + c.n) }

func (c *core) entryToPoint(p, entry []uint64) {
	copy(p, entry[:c.entryWords()])
	c.SetOne(c.at(p, 2*c.genus))
	c.SetOne(c.at(p, 2*c.genus+1))
}

// images fills bases with the points class, eta(class), and so on.
func (c *core) images(w *vm.Work, bases, class []uint64) {
	mark := w.Mark()
	c.run(w, formula.Lift, bases, class, nil)
	for i := 1; i*c.pointWords() < len(bases); i++ {
		if i > 1 {
			class = w.Take(c.classWords())
			c.complete(w, formula.Lower, class, c.point(bases, i-1), nil)
		}
		c.run(w, formula.FastEta, c.point(bases, i), class, nil)
	}
	w.Rewind(mark)
}

// law is a group law on operands of a fixed size, for combinations.
type law struct {
	words                 int
	add, sumAndDifference func(z, x, y []uint64)
	double                func(z, x []uint64)
}

// combinations fills table with the sum for every index, for a row of bases.
func (l law) combinations(w *vm.Work, table, bases []uint64, width int) {
	mark, half := w.Mark(), 1<<(width-1)
	at := func(row []uint64, i int) []uint64 { return row[i*l.words:][:l.words] }
	multiples, twice, prefix, both := w.Take(half*l.words), w.Take(l.words), w.Take(l.words), w.Take(2*l.words)
	size := 0
	for i := len(bases)/l.words - 1; i >= 0; i-- {
		copy(multiples, at(bases, i))
		l.double(twice, multiples)
		for k := 1; k < half; k++ {
			l.add(at(multiples, k), at(multiples, k-1), twice)
		}
		if size == 0 {
			size = copy(table, multiples) / l.words
			continue
		}
		for t := size - 1; t >= 0; t-- {
			copy(prefix, at(table, t))
			for k := range half {
				l.sumAndDifference(both, prefix, at(multiples, k))
				copy(at(table, t<<width+half+k), at(both, 0))
				copy(at(table, t<<width+half-1-k), at(both, 1))
			}
		}
		size <<= width
	}
	w.Rewind(mark)
}

// fastCombinations is combinations on points.
func (c *core) fastCombinations(w *vm.Work, points, bases []uint64, width int) {
	add, double := c.kernels[formula.Add](), c.kernels[formula.Double]()
	law{
		c.pointWords(),
		func(z, x, y []uint64) { add(w, z, x, y) },
		func(z, x, y []uint64) { c.run(w, formula.SumAndDifference, z, x, y) },
		func(z, x []uint64) { double(w, z, x, nil) },
	}.combinations(w, points, bases, width)
}

// toEntries converts a row of points with one inversion (Montgomery's trick).
// It returns the lanes in which any point had failed; their entries are useless.
func (c *core) toEntries(w *vm.Work, entries, points []uint64) (failed uint64) {
	mark, count := w.Mark(), len(points)/c.pointWords()
	zw, products := w.Take(count*c.n), w.Take((count+1)*c.n)
	c.SetOne(products)
	for i := range count {
		p := c.point(points, i)
		c.Mul(c.at(zw, i), c.at(p, 2*c.genus), c.at(p, 2*c.genus+1))
		c.Mul(c.at(products, i+1), c.at(products, i), c.at(zw, i))
	}
	inverse := c.at(products, count)
	failed = c.IsZero(inverse) & c.allLanes()
	c.Invert(w, inverse, inverse)
	toEntry := c.kernels[formula.ToEntry]()
	for i := count - 1; i >= 0; i-- {
		c.Mul(c.at(products, i), c.at(products, i), inverse)
		c.Mul(inverse, inverse, c.at(zw, i))
		toEntry(w, entries[i*c.stride():], c.point(points, i), c.at(products, i))
	}
	w.Rewind(mark)
	return failed
}

// buildTable fills the table of a variable base. It returns the lanes whose
// table is degenerate: an entry, or a step on the way, is not of degree g.
func (c *core) buildTable(w *vm.Work, p *plan, table, class []uint64) (degenerate uint64) {
	mark := w.Mark()
	bases, points := w.Take(p.lattice.Dimension()*c.pointWords()), w.Take(p.entries()*c.pointWords())
	c.images(w, bases, class)
	c.fastCombinations(w, points, bases, p.width)
	degenerate = c.toEntries(w, table, points)
	w.Rewind(mark)
	return degenerate
}
