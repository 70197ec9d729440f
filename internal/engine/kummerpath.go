package engine

import (
	"math/bits"

	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// path holds the secret choices that lead the chain to [k_1]P + [k_2]eta(P), for
// a scalar in each lane. Its conditions have a bit for each lane.
//
// Let a and b be |k_1| - 1 and |k_2| - 1. With i steps to go, the triangle lies
// in the unit square above (a >> i, b >> i); let d_i be 1 if M is odd in P, so
// that d_0 = 0. Let A_i = a_i ^ a_(i+1), and B_i likewise. The step that ends there
//
//	adds O to M     if d_(i+1) != d_i, and that is B_i if d_i, else A_i
//	doubles M       if A_i != B_i
//	differs by P    if d_i
//	differs less    if a_(i+1) != b_(i+1)
//
// So d_(i+1) ^ a_(i+1) is a_i where A_i != B_i, and elsewhere is d_i ^ a_i: it
// moves like a carry, and one addition finds it for every i.
type path struct {
	choices      []uint64 // as kernel.Chain takes them
	lanes, steps int

	negative  uint64 // k_1 is
	unlike    uint64 // the signs of k_1 and k_2 are
	startsAtP uint64
}

func (c *surfaceCore) takePath(w *vm.Work) path {
	return path{choices: w.Take(2 * formula.Choices * c.lanes), lanes: c.lanes, steps: c.steps}
}

// bitString is 128 bits. A chain has fewer steps.
type bitString struct{ low, high uint64 }

func (x bitString) xor(y bitString) bitString { return bitString{x.low ^ y.low, x.high ^ y.high} }
func (x bitString) and(y bitString) bitString { return bitString{x.low & y.low, x.high & y.high} }
func (x bitString) not() bitString            { return bitString{^x.low, ^x.high} }

func (x bitString) add(y bitString) bitString {
	low, carry := bits.Add64(x.low, y.low, 0)
	return bitString{low, x.high + y.high + carry}
}

func (x bitString) half() bitString { return bitString{x.low>>1 | x.high<<63, x.high >> 1} }

// shiftLeft takes a public count.
func (x bitString) shiftLeft(n uint) bitString {
	if n >= 64 {
		return bitString{0, x.low << (n - 64)}
	}
	return bitString{x.low << n, x.high<<n | x.low>>(64-n)}
}

// split returns |k_i| - 1 for the two odd parts of k, and 1 for each that is negative.
func split(w *vm.Work, lattice *glv.Lattice, k Scalar) (parts [2]bitString, negative [2]uint64) {
	const width = 16
	mark := w.Mark()
	digits := w.Take(lattice.Windows(width))
	lattice.Recode(digits, k.words, width)
	for i := range parts {
		// The digits spell (k_i - 1)/2 under a top bit of 1, and are all
		// complemented for a negative part.
		top := digits[len(digits)-1] >> (i * width)
		negative[i] = ^top >> (width - 1) & 1
		x := bitString{low: (top ^ -negative[i]) & (1<<(width-1) - 1)}
		for j := len(digits) - 2; j >= 0; j-- {
			x = x.shiftLeft(width)
			x.low |= (digits[j]>>(i*width) ^ -negative[i]) & (1<<width - 1)
		}
		parts[i] = x.shiftLeft(1)
	}
	w.Rewind(mark)
	return parts, negative
}

// set fills one lane, once.
func (p *path) set(w *vm.Work, lane int, lattice *glv.Lattice, k Scalar) {
	parts, negative := split(w, lattice, k)
	a, b := parts[0], parts[1]
	less := a.xor(b).half()
	doublesM := a.xor(b).xor(less)
	generate := doublesM.and(a)
	either := generate.xor(doublesM.not())
	d := generate.add(either).xor(generate).xor(either).xor(a)

	for choice, x := range [formula.Choices]bitString{
		formula.AddsO: d.xor(d.half()), formula.DoublesM: doublesM, formula.DiffersByP: d, formula.DiffersLess: less,
	} {
		x = x.shiftLeft(uint(128 - p.steps))
		p.choices[choice*p.lanes+lane], p.choices[(formula.Choices+choice)*p.lanes+lane] = x.high, x.low
	}
	p.negative |= negative[0] << lane
	p.unlike |= (negative[0] ^ negative[1]) << lane
	p.startsAtP |= d.shiftLeft(uint(127-p.steps)).high >> 63 << lane
}

// choice returns the lanes that make a choice at a step.
func (p *path) choice(choice, step int) (lanes uint64) {
	for lane, word := range p.choices[(step>>6*formula.Choices+choice)*p.lanes:][:p.lanes] {
		lanes |= word << (step & 63) >> 63 << lane
	}
	return lanes
}
