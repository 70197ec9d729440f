package smallchar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/arith"
)

// The even and the odd bytes of an element are two polynomials in z^2, already
// in wide words (see kronecker.go). Karatsuba's method multiplies the pairs
// with three products. The high half is then reduced to bytes, in which slots
// one more product, by the tail, folds it.

// usedWords counts the words of an element that are not always 0.
func (f field) usedWords() int { return ceilDiv(f.n, 8) }

func (f field) portableType() string { return "portableField" + f.name() }

func writePortable(out *goFile) {
	out.line("// namedPortable returns the unrolled portable path for f, or nil.")
	out.line("func namedPortable(f *portable) arith.Field {\nswitch {")
	for _, f := range fields {
		out.line("case %s:\nreturn &%s{*f}", f.match(), f.portableType())
	}
	out.line("}\nreturn nil\n}")

	written := map[string]bool{}
	once := func(write func(*goFile, field), name string, f field) {
		if !written[name] {
			written[name] = true
			write(out, f)
		}
	}
	for _, f := range fields {
		once(writeWideProducts, fmt.Sprint("products", f.usedWords()), f)
		once(writeReducer, fmt.Sprint("reducer", f.p), f)
		writePortableField(f, out)
	}
}

func writePortableField(f field, out *goFile) {
	out.line("\ntype %s struct{ portable }", f.portableType())
	method := func(name, does string, operands []string, write func(b *body)) {
		b := newBody(f, name)
		for _, operand := range append([]string{"z"}, operands...) {
			b.line("_ = %s[%d]", operand, f.words()-1)
		}
		write(b)
		b.end(out, fmt.Sprintf("(f *%s) %s(z, %s []uint64)", f.portableType(), name, strings.Join(operands, ", ")), does)
	}
	both, x, y := []string{"x", "y"}, wordsOf("x", f.element(), 8), wordsOf("y", f.element(), 8)
	method("Add", "sets z = x + y", both, func(b *body) { b.store("z", func(i int) word { return b.modular(x[i], 1, y[i]) }) })
	method("Sub", "sets z = x - y", both, func(b *body) { b.store("z", func(i int) word { return b.modular(x[i], -1, y[i]) }) })
	product := func(wide string, operands []string) func(b *body) {
		return func(b *body) {
			b.line("var evens, odds, sums [%d]uint64", 2*f.usedWords())
			b.karatsuba(wide, operands, 1)
			b.line("fold%s((*[%d]uint64)(z), &evens, &odds, &sums)", f.name(), f.words())
		}
	}
	method("Mul", "sets z = xy", both, product("mul", both))
	method("Square", "sets z = x^2", both[:1], product("square", both[:1]))
	writeFold(f, writeRunSums(f, out), out)
}

// writeWideProducts emits products of polynomials in wide words, by columns.
func writeWideProducts(out *goFile, f field) {
	w := f.usedWords()
	write := func(name, operands, assign string, column func(k int)) {
		out.line("\nfunc %sWide%d(c *[%d]uint64, %s *[%[2]d]uint64) {\nvar high, low uint64", name, w, 2*w, operands)
		for k := range 2*w - 1 {
			out.line("high, low = 0, high")
			column(k)
			out.line("c[%d] %s low", k, assign)
		}
		out.line("c[%d] %s high\n}", 2*w-1, assign)
	}
	product := func(k int) {
		for i := max(0, k-w+1); i <= min(k, w-1); i++ {
			out.line("high, low = mulAdd(a[%d], b[%d], high, low)", i, k-i)
		}
	}
	write("mul", "a, b", "=", product)
	write("addProduct", "a, b", "+=", product)
	// A square takes each cross product once.
	write("square", "a", "=", func(k int) {
		for i := max(0, k-w+1); 2*i < k; i++ {
			out.line("high, low = mulAdd(2*a[%d], a[%d], high, low)", i, k-i)
		}
		if k%2 == 0 {
			out.line("high, low = mulAdd(a[%d], a[%[1]d], high, low)", k/2)
		}
	})
}

// writeReducer emits slotReducer.reduce with its constants in place.
func writeReducer(out *goFile, f field) {
	m, shift := f.reducer()
	out.line("\nfunc reduceSlots%d(w uint64) uint64 {", f.p)
	out.line("return slotReducer{%d, %d, %d, %#x}.reduce(w)\n}", f.p, m, shift, uint64(1<<(32-shift)-1)*(1<<32+1))
}

// packSlots packs every stride-th coefficient in slots of stride bytes.
func packSlots(coefficients []int, stride int) (w uint64) {
	for i := 0; i < min(len(coefficients), 8); i += stride {
		w |= uint64(coefficients[i]) << (8 * i)
	}
	return w
}

// karatsubaBounds bounds the slots of evens, of odds, and of what sums has
// beyond the two: the cross products, so that taking them away borrows nothing.
type karatsubaBounds struct{ evens, odds, cross []int }

// karatsuba emits the three products of the operands, and bounds count of them
// added together.
func (b *body) karatsuba(wide string, operands []string, count int) karatsubaBounds {
	w := b.usedWords()
	for _, name := range operands {
		b.line("var %sEven, %[1]sOdd, %[1]sSum [%d]uint64", name, w)
		for i := range w {
			b.line("%sEven[%d], %[1]sOdd[%[2]d], %[1]sSum[%[2]d] = splitBytes(%[1]s[%[2]d])", name, i)
		}
	}
	for _, part := range []string{"Even", "Odd", "Sum"} {
		b.line("%sWide%d(&%ss, &%s%s)", wide, w, strings.ToLower(part), strings.Join(operands, part+", &"), part)
	}

	even, odd := everyOther(b.element()[:8*w], 0), everyOther(b.element()[:8*w], 1)
	sum := addBounds(even, odd)
	b.fitLanes(addBounds(sum, sum), 16, "a factor of a square")
	total := func(x, y []int, times int) []int {
		one := convolve(x, y)
		return b.fitLanes(tabulate(len(one), func(i int) int { return times * one[i] }), 16, "one of Karatsuba's products")
	}
	total(sum, sum, count)
	return karatsubaBounds{total(even, even, count), total(odd, odd, count), total(even, odd, 2*count)}
}

// writeRunSums returns the bounds of the longest sum, which hold for one product too.
func writeRunSums(f field, out *goFile) karatsubaBounds {
	b := newBody(f, "RunSums")
	take := func(list string) string { return fmt.Sprintf("(*[%d]uint64)(file[%s.First():])", f.words(), list) }
	x, z, zero := wordsOf("x", f.element(), 8), wordsOf("z", f.element(), 8), word{"0", make([]int, 8)}

	b.line("for _, s := range list {\nvar z [%d]uint64\nif s.X != 0 {\nvar evens, odds, sums [%d]uint64", f.words(), 2*f.usedWords())
	b.line("for ; s.X != 0; s.X, s.Y = s.X.Rest(), s.Y.Rest() {\nx, y := %s, %s", take("s.X"), take("s.Y"))
	most := b.karatsuba("addProduct", []string{"x", "y"}, arith.MaxOffsets)
	b.line("}\nfold%s(&z, &evens, &odds, &sums)\n}", f.name())
	b.line("for ; s.Terms != 0; s.Terms = s.Terms.Rest() {\nx := %s", take("s.Terms"))
	b.store("z", func(i int) word { return b.modular(z[i], 1, x[i]) })
	b.line("}\n*%s = z\nif s.Results.Rest() != 0 {\nnegative := %s", take("s.Results"), take("s.Results.Rest()"))
	b.store("negative", func(i int) word { return b.modular(zero, -1, z[i]) })
	b.line("}\n}")
	b.end(out, fmt.Sprintf("(f *%s) RunSums(file []uint64, list []arith.Sum)", f.portableType()),
		fmt.Sprintf("computes sums of up to %d products and %[1]d terms", arith.MaxOffsets))
	out.line("\nfunc (f *%s) MaxProducts() int { return %d }", f.portableType(), arith.MaxOffsets)
	return most
}

// writeFold emits the step from Karatsuba's three products to an element.
func writeFold(f field, most karatsubaBounds, out *goFile) {
	b := newBody(f, "fold"+f.name())
	w, d, topWord, topBytes := f.usedWords(), len(f.tail)-1, f.n/8, f.n%8
	b.require(topBytes != 0 && topBytes+d-1 <= 8 && 2*d-1 <= 8, "the second fold to come from one word and go to one")

	evens, odds, cross := wordsOf("evens", most.evens, 4), wordsOf("odds", most.odds, 4), wordsOf("sums", most.cross, 4)
	slots := func(i int) [2]word {
		return [2]word{
			b.add(evens[i], span(neighbour(odds, i-1), &odds[i], 3)),
			{fmt.Sprintf("%s - %s - %s", cross[i], evens[i], odds[i]), cross[i].most},
		}
	}

	var high []word
	for i := topWord; i < ceilDiv(2*f.n-1, 8); i++ {
		high = append(high, b.let(fmt.Sprint("c", i), b.reduce(slots(i)[0], slots(i)[1])))
	}
	b.line("var carry uint64")
	var shifted []int
	for i := range w {
		part, carry := span(&high[i], neighbour(high, i+1), topBytes), "carry"
		if i == w-1 {
			carry = "_"
		}
		shifted = append(shifted, part.most...)
		b.line("%s, fold%d := mulAdd(%s, %#x, 0, carry)", carry, i, part, packSlots(f.tail, 1))
	}
	folded := b.fitLanes(convolve(shifted, f.tail), 8, "the product by the tail")
	b.require(slices.Max(folded[f.n+d-1:]) == 0, "the second fold to take all that is left")

	again := [2][]word{}
	for j := range d - 1 {
		b.line("top%d := fold%d >> %d & 0xff", j, topWord, 8*(topBytes+j))
		row := f.power(f.n + j)[:8]
		for parity := range again {
			again[parity] = append(again[parity], word{
				fmt.Sprintf("top%d*%#x", j, packSlots(row[parity:], 2)),
				convolve(everyOther(row, parity), folded[f.n+j:][:1])[:4],
			})
		}
	}
	b.store("z", func(i int) word {
		sums := slots(i)
		for parity := range sums {
			sums[parity] = b.add(sums[parity], widen(word{fmt.Sprint("fold", i), folded[8*i:][:8]}, parity))
			if i == 0 {
				for _, term := range again[parity] {
					sums[parity] = b.add(sums[parity], term)
				}
			}
		}
		z := b.reduce(sums[0], sums[1])
		if i == topWord {
			clear(z.most[topBytes:])
			z.text = fmt.Sprintf("(%s) & (1<<%d - 1)", z, 8*topBytes)
		}
		return z
	})
	b.end(out, fmt.Sprintf("%s(z *[%d]uint64, evens, odds, sums *[%d]uint64)", b.function, f.words(), 2*w),
		fmt.Sprintf("sets z to the sum of up to %d products, from Karatsuba's three parts", arith.MaxOffsets))
}
