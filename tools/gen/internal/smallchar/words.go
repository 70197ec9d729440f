package smallchar

import (
	"fmt"
	"math/bits"
	"slices"
)

// word is a Go expression of type uint64, with the bound of each of its bytes
// or 16-bit slots.
type word struct {
	text string
	most []int
}

func (w word) String() string { return w.text }

func (w word) laneBits() int { return 64 / len(w.most) }

// wordsOf returns the words of the Go array name, each of lanes bounds.
func wordsOf(name string, most []int, lanes int) []word {
	return tabulate(len(most)/lanes, func(i int) word { return word{fmt.Sprintf("%s[%d]", name, i), most[i*lanes:][:lanes]} })
}

// body is a Go function in the making.
type body struct {
	*proof
	goFile
}

func newBody(f field, function string) *body { return &body{proof: newProof(f, function)} }

// end writes the function to out. head is what follows "func".
func (b *body) end(out *goFile, head, does string) {
	out.line("\n%s\nfunc %s {\n%s}", b.comment(does), head, b.text.String())
}

// let declares a variable.
func (b *body) let(name string, w word) word {
	b.line("%s := %s", name, w)
	return word{name, w.most}
}

func (b *body) add(x, y word) word {
	return word{x.text + " + " + y.text, b.fitLanes(addBounds(x.most, y.most), x.laneBits(), "a sum")}
}

// span returns a word's worth of the lanes of low and then high, from the
// given one on. A missing word is 0.
func span(low, high *word, first int) word {
	var parts []string
	var most []int
	for i, w := range []*word{low, high} {
		if w == nil {
			continue
		}
		if most == nil {
			most = make([]int, 2*len(w.most))
		}
		copy(most[i*len(w.most):], w.most)
		parts = append(parts, []string{fmt.Sprintf("%s>>%d", w, first*w.laneBits()), fmt.Sprintf("%s<<%d", w, 64-first*w.laneBits())}[i])
	}
	if len(parts) == 2 {
		parts[0] = "(" + parts[0] + " | " + parts[1] + ")"
	}
	return word{parts[0], most[first:][:len(most)/2]}
}

// neighbour returns the address of words[i], or nil if there is none.
func neighbour(words []word, i int) *word {
	if i < 0 || i >= len(words) {
		return nil
	}
	return &words[i]
}

// everyOther returns the bounds of the even or the odd lanes.
func everyOther(most []int, parity int) []int {
	return tabulate(len(most)/2, func(i int) int { return most[2*i+parity] })
}

// widen returns the even or the odd bytes of w, in slots.
func widen(w word, parity int) word {
	return word{w.text + []string{"", ">>8"}[parity] + "&evenBytes", everyOther(w.most, parity)}
}

// convolve bounds a product of polynomials. If that fits its lanes, so does
// each product of words and each partial sum, and no carry crosses a lane.
func convolve(x, y []int) []int {
	most := make([]int, len(x)+len(y))
	for i, a := range x {
		for j, b := range y {
			most[i+j] += a * b
		}
	}
	return most
}

// reducer is package smallchar's slotReducer.
func (f field) reducer() (m, shift int) {
	shift = 15 + bits.Len(uint(f.p))
	return ceilDiv(1<<shift, f.p), shift
}

// reduce returns the reduced bytes whose even and odd ones are in those slots.
func (b *body) reduce(even, odd word) word {
	most := interleave(even.most, odd.most, 1)
	m, shift := b.reducer()
	b.require(holdsUpTo(slices.Max(most), func(x int) bool { return x*m < 1<<32 && x*m>>shift == x/b.p }),
		"slotReducer to divide %d", slices.Max(most))
	return word{
		fmt.Sprintf("reduceSlots%d(%s) | reduceSlots%[1]d(%[3]s)<<8", b.p, even, odd),
		tabulate(8, func(i int) int { return min(most[i], b.p-1) }),
	}
}

// modular returns x + sign y modulo p, by addBytes or subBytes, which are run
// here on every pair of bytes.
func (b *body) modular(x word, sign int, y word) word {
	name, bias := "add", 0
	if sign < 0 {
		name, bias = "sub", b.p
	}
	b.fitLanes([]int{slices.Max(x.most) + max(bias, slices.Max(y.most)) + 128 - b.p}, 8, "a byte that is compared with p")
	b.require(holdsUpTo(slices.Max(x.most), func(u int) bool {
		return holdsUpTo(slices.Max(y.most), func(v int) bool {
			w := u + bias + sign*v
			return w >= 0 && w-(w+128-b.p)>>7*b.p == w%b.p
		})
	}), "one correction by p to reduce bytes")
	return word{
		fmt.Sprintf("%sBytes(%s, %s, %d)", name, x, y, b.p),
		tabulate(8, func(i int) int { return min(x.most[i]+y.most[i], 1) * (b.p - 1) }),
	}
}

// store sets the words of the element z.
func (b *body) store(z string, value func(i int) word) {
	for i := range b.usedWords() {
		w := value(i)
		b.fitElement(w.most, 8*i)
		b.line("%s[%d] = %s", z, i, w)
	}
	for i := b.usedWords(); i < b.words(); i++ {
		b.line("%s[%d] = 0", z, i)
	}
}
