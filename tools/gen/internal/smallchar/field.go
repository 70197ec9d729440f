package smallchar

import (
	"fmt"
	"slices"
)

// field is F_p[z]/(z^n - tail).
//
// Throughout, c_0 .. c_(2n-2) are the coefficients of a product of
// polynomials. Its high half is c_n and up, which folding adds to the low half.
type field struct {
	p, n int
	tail []int
}

// newField takes the coefficients of the modulus below z^n, lowest first.
func newField(p, n int, low ...int) field {
	f := field{p: p, n: n}
	for _, c := range low {
		f.tail = append(f.tail, (p-c)%p)
	}
	return f
}

func (f field) name() string { return fmt.Sprintf("%de%d", f.p, f.n) }

// words is the size of an element.
func (f field) words() int { return 4 * ceilDiv(f.n, 32) }

// match is a Go condition that the *portable f is this field.
func (f field) match() string {
	return fmt.Sprintf("f.p == %d && f.n == %d && string(f.tail) == %q", f.p, f.n, toBytes(f.tail))
}

// power returns z^k in the field.
func (f field) power(k int) []int {
	x := make([]int, f.n)
	x[0] = 1
	for range k {
		top := x[f.n-1]
		x = slices.Insert(x[:f.n-1], 0, 0)
		for i, c := range f.tail {
			x[i] = (x[i] + top*c) % f.p
		}
	}
	return x
}

// inverse returns 1/j modulo p.
func (f field) inverse(j int) int {
	return slices.Index(tabulate(f.p, func(i int) int { return i * j % f.p }), 1)
}

// term is a weight, in [0, p), times the value that source names.
type term struct{ source, weight int }

// foldTerms returns what folding adds to each of count coefficients from c_first
// on, from a high half that has been multiplied by scale. Sources are indices
// of c, in rising order.
func (f field) foldTerms(first, count, scale int) [][]term {
	terms := make([][]term, count)
	for source := f.n; source <= 2*f.n-2; source++ {
		for k, weight := range f.power(source) {
			if weight != 0 && first <= k && k < first+count {
				terms[k-first] = append(terms[k-first], term{source, weight * f.inverse(scale) % f.p})
			}
		}
	}
	return terms
}

// none marks a byte of a window that is 0.
const none = -1

// window returns the indices of y that meet x_(4g) .. x_(4g+3), four for each
// of the coefficients from c_(offset+4g) on. They do not depend on g.
func (f field) window(offset, lanes int) (indices []int) {
	for lane := range lanes {
		for t := range 4 {
			j := offset + lane - t
			if j < 0 || j >= f.n {
				j = none
			}
			indices = append(indices, j)
		}
	}
	return indices
}

// meets reports whether group g of x contributes to c_first .. c_(first+lanes-1).
func (f field) meets(g, first, lanes int) bool {
	lowest, highest := 4*g, min(4*g+3, f.n-1)+f.n-1
	return 0 <= g && lowest < f.n && lowest < first+lanes && first <= highest
}

// takeLayer removes up to four terms from each lane, all with sources below
// limit, and returns them as the operands of one four-term dot product.
func takeLayer(lanes [][]term, limit int) (sources, weights []int) {
	for lane := range lanes {
		for range 4 {
			next := term{none, 0}
			if rest := lanes[lane]; len(rest) > 0 && rest[0].source < limit {
				next, lanes[lane] = rest[0], rest[1:]
			}
			sources, weights = append(sources, next.source), append(weights, next.weight)
		}
	}
	return sources, weights
}

// lowestSource returns the least source in any lane, or none.
func lowestSource(lanes [][]term) int {
	lowest := none
	for _, terms := range lanes {
		if len(terms) > 0 && (lowest == none || terms[0].source < lowest) {
			lowest = terms[0].source
		}
	}
	return lowest
}

func toBytes(values []int) []byte {
	b := make([]byte, len(values))
	for i, v := range values {
		b[i] = byte(v)
	}
	return b
}

// repeatWord returns the bytes of count 16-bit words.
func repeatWord(word, count int) []int { return slices.Repeat([]int{word & 255, word >> 8}, count) }
