package engine

import "github.com/etajac/etajac/internal/engine/vm"

// A digit from glv.Recode has a field of width bits for each base, where the
// value c stands for the odd multiple 2c + 1 - 2^width. Complementing every bit
// negates it, so a table holds only the digits whose top bit is set.

// splitDigit returns the table index of a digit, and 1 if the entry is to be negated.
func splitDigit(digit uint64, bits int) (index, negate uint64) {
	top := uint(bits-1) % 64
	negate = digit>>top ^ 1
	return (digit ^ -negate) & (1<<top - 1), negate
}

// images fills bases with the points class, eta(class), and so on.
func (c *core) images(w *vm.Work, bases row[point], class Class) {
	mark := w.Mark()
	c.lift(w, bases.at(0), class)
	for i := 1; i < bases.len(); i++ {
		if i > 1 {
			class = c.takeClass(w)
			c.lower(w, class, bases.at(i-1))
		}
		c.fastEta(w, bases.at(i), class)
	}
	w.Rewind(mark)
}

// law is a group law, for combinations.
type law[T ~view] struct {
	add              func(z, x, y T)
	sumAndDifference func(z row[T], x, y T)
	double           func(z, x T)
}

// combinations fills table with the sum for every index, for a row of bases.
func (l law[T]) combinations(w *vm.Work, table, bases row[T], width int) {
	mark, half := w.Mark(), 1<<(width-1)
	multiples, both := takeRow[T](w, half, table.stride), takeRow[T](w, 2, table.stride)
	twice, prefix := T{w.Take(table.stride)}, T{w.Take(table.stride)}
	size := 0
	for i := bases.len() - 1; i >= 0; i-- {
		assign(multiples.at(0), bases.at(i))
		l.double(twice, multiples.at(0))
		for k := 1; k < half; k++ {
			l.add(multiples.at(k), multiples.at(k-1), twice)
		}
		if size == 0 {
			copy(table.words, multiples.words)
			size = half
			continue
		}
		for t := size - 1; t >= 0; t-- {
			assign(prefix, table.at(t))
			for k := range half {
				l.sumAndDifference(both, prefix, multiples.at(k))
				assign(table.at(t<<width+half+k), both.at(0))
				assign(table.at(t<<width+half-1-k), both.at(1))
			}
		}
		size <<= width
	}
	w.Rewind(mark)
}

// fastCombinations is combinations on points.
func (c *core) fastCombinations(w *vm.Work, points, bases row[point], width int) {
	law[point]{
		func(z, x, y point) { c.addPoints(w, z, x, y) },
		func(z row[point], x, y point) { c.sumAndDifference(w, z, x, y) },
		func(z, x point) { c.double(w, z, x) },
	}.combinations(w, points, bases, width)
}

// toEntries converts a row of points with one inversion (Montgomery's trick).
// It returns the lanes in which any point had failed; their entries are useless.
func (c *core) toEntries(w *vm.Work, entries row[entry], points row[point]) (failed uint64) {
	mark, count := w.Mark(), points.len()
	zw, products := w.Take(count*c.n), w.Take((count+1)*c.n)
	c.SetOne(products)
	for i := range count {
		p := points.at(i)
		c.Mul(c.element(zw, i), c.pointZ(p), c.pointW(p))
		c.Mul(c.element(products, i+1), c.element(products, i), c.element(zw, i))
	}
	inverse := c.element(products, count)
	failed = c.IsZero(inverse) & c.allLanes()
	c.Invert(w, inverse, inverse)
	for i := count - 1; i >= 0; i-- {
		c.Mul(c.element(products, i), c.element(products, i), inverse)
		c.Mul(inverse, inverse, c.element(zw, i))
		c.toEntry(w, entries.at(i), points.at(i), c.element(products, i))
	}
	w.Rewind(mark)
	return failed
}

// buildTable fills the table of a variable base. It returns the lanes whose
// table is degenerate: an entry, or a step on the way, is not of degree g.
func (c *core) buildTable(w *vm.Work, p *plan, table row[entry], class Class) (degenerate uint64) {
	mark := w.Mark()
	bases, points := c.takePoints(w, p.lattice.Dimension()), c.takePoints(w, p.entries())
	c.images(w, bases, class)
	c.fastCombinations(w, points, bases, p.width)
	degenerate = c.toEntries(w, table, points)
	w.Rewind(mark)
	return degenerate
}
