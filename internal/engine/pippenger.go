package engine

import (
	"github.com/etajac/etajac/internal/engine/vm"
)

const (
	// pippengerFrom is where buckets overtake Straus's method.
	pippengerFrom = 32
	// termsPerPass bounds the memory.
	termsPerPass = 8192
	// termsPerInversion is how many terms' images are normalised together.
	termsPerInversion = 16
)

// CombineVarTime sets z to the sum of public terms.
func (g *Group) CombineVarTime(z []uint64, terms Terms) {
	if terms.Count < pippengerFrom {
		g.Combine(z, terms, nil, Public)
		return
	}
	w := vm.Acquire()
	defer w.Release()
	v := g.varTime(w)
	sum := v.take(1)
	for from := 0; from < terms.Count; from += termsPerPass {
		g.addPippenger(&v, sum, terms, from, min(from+termsPerPass, terms.Count))
	}
	class := w.Take(g.Words())
	v.get(class, sum)
	copy(z, class)
}

// bucketWidth returns the window with the fewest additions for count images.
// An image costs one in each window, and a bucket about two and a half.
func (g *Group) bucketWidth(count int) int {
	cost := func(width int) int { return g.variable.lattice.Windows(width) * (2*count + 5<<(width-1)) }
	best := 1
	for width := 2; width <= 16; width++ {
		if cost(width) < cost(best) {
			best = width
		}
	}
	return best
}

// addPippenger adds a range of terms to sum. Each term is g images under eta
// with short odd digits, and bucket i collects the images with digit 2i + 1.
func (g *Group) addPippenger(v *varTime, sum slot, terms Terms, from, to int) {
	w, c, lattice := v.w, g.c, g.variable.lattice
	defer w.Rewind(w.Mark())
	width := g.bucketWidth((to - from) * c.genus)
	windows := lattice.Windows(width)
	entries, digits := w.Take((to-from)*c.genus*c.stride()), w.Take((to-from)*windows)
	count := g.loadImages(v, sum, terms, from, to, entries, func(i int, k []uint64) {
		lattice.Recode(digits[i*windows:][:windows], k, width)
	})

	buckets, operand := v.take(1<<(width-1)), c.takeOperand(w)
	acc, running, weighted := v.take(1), v.take(1), v.take(1)
	for window := windows - 1; window >= 0; window-- {
		clear(buckets)
		for i := range count * c.genus {
			digit := digits[i/c.genus*windows+window] >> (i % c.genus * width) & (1<<width - 1)
			index, negate := splitDigit(digit, width)
			copy(operand, entries[i*c.stride():][:c.entryWords()])
			operand[c.entryWords()] = negate
			v.addEntry(v.at(buckets, int(index)), operand)
		}
		// The sum of (2i + 1) B_i is twice that of i B_i, plus that of B_i.
		clear(running)
		clear(weighted)
		for i := 1<<(width-1) - 1; i >= 0; i-- {
			v.add(weighted, running)
			v.add(running, v.at(buckets, i))
		}
		for range width - 1 {
			v.double(acc)
		}
		v.add(acc, weighted)
		v.double(acc)
		v.add(acc, running)
	}
	v.add(sum, acc)
}

// loadImages fills entries with the images of the terms' bases, passes keep
// their scalars, and returns their number. A term with a degenerate image goes
// straight into sum instead.
func (g *Group) loadImages(v *varTime, sum slot, terms Terms, from, to int, entries []uint64, keep func(i int, k []uint64)) (count int) {
	w, c := v.w, g.c
	defer w.Rewind(w.Mark())
	size := c.genus * c.pointWords()
	points, k, x := w.Take(termsPerInversion*size), w.Take(g.scalarLimbs), w.Take(g.Words())
	for ; from < to; from += termsPerInversion {
		first := count
		for i := from; i < min(from+termsPerInversion, to); i++ {
			terms.Load(i, k, x)
			images := points[(count-first)*size:][:size]
			c.images(w, images, x)
			var failed uint64
			for j := range c.genus {
				failed |= c.failed(c.point(images, j))
			}
			if failed == 0 {
				keep(count, k)
				count++
			} else if g.isIdentity(x) == 0 {
				g.addDegenerate(v, sum, k, x)
			}
		}
		c.toEntries(w, entries[first*c.genus*c.stride():], points[:(count-first)*size])
	}
	return count
}

// addDegenerate adds [k]x to sum by double-and-add.
func (g *Group) addDegenerate(v *varTime, sum slot, k, x []uint64) {
	defer v.w.Rewind(v.w.Mark())
	power := v.take(1)
	v.set(power, x)
	for bit := range 64 * len(k) {
		if k[bit/64]>>(bit%64)&1 == 1 {
			v.add(sum, power)
		}
		v.double(power)
	}
}
