package schoof

import "github.com/etajac/etajac/internal/count/modp"

// batch is how many runs of Euclid's algorithm share their inversions.
const batch = 32

// eliminator finds the subresultants of a batch of pairs a and b, where a has at
// least as many coefficients as b, and b at least two.
type eliminator struct {
	k    *modp.Field
	a, b [batch][]modp.Element
}

// elimination is right up to signs that depend only on the lengths.
type elimination struct {
	resultant modp.Element
	linear    [2]modp.Element // the first subresultant, or b if that is linear
	ok        bool            // false if a remainder's degree fell by more than 1
}

func newEliminator(k *modp.Field, lengthA, lengthB int) *eliminator {
	e := &eliminator{k: k}
	for lane := range batch {
		e.a[lane], e.b[lane] = make([]modp.Element, lengthA), make([]modp.Element, lengthB)
	}
	return e
}

// run overwrites a and b. A subresultant is the remainder of its degree, times
// each divisor's leading coefficient to the length of the quotient.
func (e *eliminator) run() (out [batch]elimination) {
	k, a, b := e.k, e.a, e.b
	var scales, inverses, scratch [batch]modp.Element
	for lane := range batch {
		scales[lane] = k.One()
	}
	for degree := len(b[0]) - 1; degree > 0; degree-- {
		for lane := range batch {
			inverses[lane] = b[lane][degree]
			if degree == 1 {
				out[lane].linear = [2]modp.Element{k.Mul(scales[lane], b[lane][0]), k.Mul(scales[lane], b[lane][1])}
			}
		}
		k.InvertAll(inverses[:], scratch[:])
		for lane := range batch {
			for range k.Divide(a[lane], b[lane], inverses[lane]) {
				scales[lane] = k.Mul(scales[lane], b[lane][degree])
			}
			a[lane], b[lane] = b[lane], a[lane][:degree]
		}
	}
	for lane, scale := range scales {
		out[lane].resultant, out[lane].ok = k.Mul(scale, b[lane][0]), !scale.IsZero()
	}
	return out
}
