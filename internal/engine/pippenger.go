package engine

import "github.com/etajac/etajac/internal/engine/vm"

const (
	// pippengerFrom is where buckets overtake Straus's method.
	pippengerFrom = 32
	// termsPerPass bounds the memory.
	termsPerPass = 8192
	// termsPerInversion is how many terms' images are normalised together.
	termsPerInversion = 16
)

// CombineVarTime sets z to the sum of public terms.
func (g *Group) CombineVarTime(z Class, terms Terms) {
	if terms.Count < pippengerFrom {
		g.Combine(z, terms, Scalar{}, Public)
		return
	}
	w := vm.Acquire()
	defer w.Release()
	v := g.varTime(w)
	sum := v.takeSlot()
	for from := 0; from < terms.Count; from += termsPerPass {
		g.addPippenger(&v, sum, terms, from, min(from+termsPerPass, terms.Count))
	}
	class := g.c.takeClass(w)
	v.get(class, sum)
	z.Set(class)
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
	entries, digits := c.takeEntries(w, (to-from)*c.genus), w.Take((to-from)*windows)
	count := g.loadImages(v, sum, terms, from, to, entries, func(i int, k Scalar) {
		lattice.Recode(digits[i*windows:][:windows], k.words, width)
	})

	buckets, operand := v.takeSlots(1<<(width-1)), c.takeSignedEntry(w)
	acc, running, weighted := v.takeSlot(), v.takeSlot(), v.takeSlot()
	for window := windows - 1; window >= 0; window-- {
		clear(buckets.words)
		for i := range count * c.genus {
			digit := digits[i/c.genus*windows+window] >> (i % c.genus * width) & (1<<width - 1)
			index, negate := splitDigit(digit, width)
			assign(c.entryOf(operand), entries.at(i))
			*c.negatedLanes(operand) = negate
			v.addEntry(buckets.at(int(index)), operand)
		}
		// The sum of (2i + 1) B_i is twice that of i B_i, plus that of B_i.
		running.setForm(empty)
		weighted.setForm(empty)
		for i := 1<<(width-1) - 1; i >= 0; i-- {
			v.add(weighted, running)
			v.add(running, buckets.at(i))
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
func (g *Group) loadImages(v *varTime, sum slot, terms Terms, from, to int, entries row[entry], keep func(i int, k Scalar)) (count int) {
	w, c := v.w, g.c
	defer w.Rewind(w.Mark())
	points, k, x := c.takePoints(w, termsPerInversion*c.genus), g.takeScalar(w), g.c.takeClass(w)
	for ; from < to; from += termsPerInversion {
		first := count
		for i := from; i < min(from+termsPerInversion, to); i++ {
			terms.Load(i, k, x)
			images := points.part((count-first)*c.genus, c.genus)
			c.images(w, images, x)
			var failed uint64
			for j := range c.genus {
				failed |= c.failed(images.at(j))
			}
			if failed == 0 {
				keep(count, k)
				count++
			} else if g.isIdentity(x) == 0 {
				g.addDegenerate(v, sum, k, x)
			}
		}
		kept := (count - first) * c.genus
		c.toEntries(w, entries.part(first*c.genus, kept), points.part(0, kept))
	}
	return count
}

// addDegenerate adds [k]x to sum by double-and-add.
func (g *Group) addDegenerate(v *varTime, sum slot, k Scalar, x Class) {
	defer v.w.Rewind(v.w.Mark())
	power := v.takeSlot()
	v.set(power, x)
	for bit := range 64 * len(k.words) {
		if k.words[bit/64]>>(bit%64)&1 == 1 {
			v.add(sum, power)
		}
		v.double(power)
	}
}
