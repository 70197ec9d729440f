package smallchar

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The code is written through operations that emit an instruction or an
// expression and also work out the interval of each lane of its result, from
// those of its operands. No lane is ever negative, so an interval is [0, most].
// Every operation is monotonic, so what holds for the longest sum holds for the
// shorter ones. Where a reduction wraps on purpose, it is run on every value of
// its interval instead.

// unproved is the panic that stops generation.
type unproved string

// prove runs write, and returns the first claim that it could not prove.
func prove(write func()) (err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case unproved:
			err = errors.New(string(failure))
		default:
			panic(failure)
		}
	}()
	write()
	return nil
}

// proof follows one function of a field.
type proof struct {
	field
	function string
	peaks    map[int]int // the largest value so far, by the bits of its lane
}

func newProof(f field, function string) *proof { return &proof{f, function, map[int]int{}} }

// require stops the generator unless a claim that the code relies on holds.
func (p *proof) require(holds bool, claim string, args ...any) {
	if !holds {
		panic(unproved(p.function + " needs " + fmt.Sprintf(claim, args...)))
	}
}

// fit requires that no lane exceeds limit, and returns most.
func (p *proof) fit(most []int, laneBits, limit int, what string) []int {
	peak := slices.Max(most)
	p.require(peak <= limit, "%s to be at most %d, and it can be %d", what, limit, peak)
	p.peaks[laneBits] = max(p.peaks[laneBits], peak)
	return most
}

// fitLanes requires that lanes of that many bits do not wrap.
func (p *proof) fitLanes(most []int, laneBits int, what string) []int {
	return p.fit(most, laneBits, 1<<laneBits-1, what)
}

// fitElement requires that the bytes from first on are those of an element.
func (p *proof) fitElement(most []int, first int) {
	for i, limit := range p.element()[first:][:len(most)] {
		p.require(most[i] <= limit, "byte %d of its result to be at most %d, and it can be %d", first+i, limit, most[i])
	}
}

// holdsUpTo reports whether claim holds on all of [0, most].
func holdsUpTo(most int, claim func(x int) bool) bool {
	for x := range most + 1 {
		if !claim(x) {
			return false
		}
	}
	return true
}

// comment returns the lines that state the bounds on the function. does says
// what it computes, and from what.
func (p *proof) comment(does string) string {
	var peaks []string
	for _, laneBits := range slices.Sorted(maps.Keys(p.peaks)) {
		peaks = append(peaks, fmt.Sprintf("%d-bit lanes in [0, %d]", laneBits, p.peaks[laneBits]))
	}
	text := fmt.Sprintf("// %s %s.\n//\n// Elements, in and out: bytes 0 to %d in [0, %d], and the others 0.", p.function, does, p.n-1, p.p-1)
	if peaks != nil {
		text += "\n// On the way: " + strings.Join(peaks, ", ") + "."
	}
	return text
}

// element returns the bounds of an element's bytes.
func (f field) element() []int {
	most := make([]int, 8*f.words())
	copy(most, slices.Repeat([]int{f.p - 1}, f.n))
	return most
}

func tabulate[T any](count int, value func(i int) T) []T {
	values := make([]T, count)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func addBounds(x, y []int) []int { return tabulate(len(x), func(i int) int { return x[i] + y[i] }) }

func joinBounds(x, y []int) []int {
	return tabulate(len(x), func(i int) int { return max(x[i], y[i]) })
}

// dotBounds bounds the sums of products of count adjacent lanes.
func dotBounds(x, y []int, count int) []int {
	sums := make([]int, len(x)/count)
	for i := range x {
		sums[i/count] += x[i] * y[i]
	}
	return sums
}

// byteBounds bounds the bytes of lanes of size bytes.
func byteBounds(most []int, size int) []int {
	return tabulate(size*len(most), func(i int) int { return min(most[i/size]>>(8*(i%size)), 255) })
}
