package smallchar

import (
	"fmt"
	"math/bits"
	"strings"
)

// The even and the odd bytes of an element are two polynomials in z^2, already
// in wide words (see kronecker.go). Karatsuba's method multiplies the pairs
// with three products. The high half is then reduced to bytes, in which slots
// one more product, by the tail, folds it.

// usedWords counts the words of an element that are not always 0.
func (f field) usedWords() int { return ceilDiv(f.n, 8) }

func writePortable(out *goFile) {
	out.line("// namedPortable returns the unrolled portable path for f, or nil.")
	out.line("func namedPortable(f *portable) arith.Field {\nswitch {")
	for _, f := range fields {
		out.line("case %s:\nreturn &portableField%s{*f}", f.match(), f.name())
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
		once(writeWideProduct, fmt.Sprint("product", f.usedWords()), f)
		once(writeWideSquare, fmt.Sprint("square", f.usedWords()), f)
		once(writeReducer, fmt.Sprint("reducer", f.p), f)
		out.line("\ntype portableField%s struct{ portable }", f.name())
		for _, method := range []string{"Add", "Sub"} {
			beginPortable(out, f, method, "x", "y")
			endPortable(out, f, func(i int) string {
				return fmt.Sprintf("%sBytes(x[%d], y[%[2]d], %d)", strings.ToLower(method), i, f.p)
			})
		}
		writeKaratsuba(out, f, "Mul", "x", "y")
		writeKaratsuba(out, f, "Square", "x")
		writeFold(out, f)
	}
}

func beginPortable(out *goFile, f field, method string, operands ...string) {
	out.line("\nfunc (f *portableField%s) %s(z, %s []uint64) {", f.name(), method, strings.Join(operands, ", "))
	for _, name := range append([]string{"z"}, operands...) {
		out.line("_ = %s[%d]", name, f.words()-1)
	}
}

func endPortable(out *goFile, f field, word func(i int) string) {
	for i := range f.usedWords() {
		out.line("z[%d] = %s", i, word(i))
	}
	for i := f.usedWords(); i < f.words(); i++ {
		out.line("z[%d] = 0", i)
	}
	out.line("}")
}

// writeWideProduct emits the product of polynomials in wide words, by columns.
func writeWideProduct(out *goFile, f field) {
	w := f.usedWords()
	out.line("\nfunc mulWide%d(c *[%d]uint64, a, b *[%[1]d]uint64) {\nvar high, low uint64", w, 2*w)
	for k := range 2*w - 1 {
		out.line("high, low = 0, high")
		for i := max(0, k-w+1); i <= min(k, w-1); i++ {
			out.line("high, low = mulAdd(a[%d], b[%d], high, low)", i, k-i)
		}
		out.line("c[%d] = low", k)
	}
	out.line("c[%d] = high\n}", 2*w-1)
}

// writeWideSquare is writeWideProduct with each cross product taken once.
func writeWideSquare(out *goFile, f field) {
	w := f.usedWords()
	out.line("\nfunc squareWide%d(c *[%d]uint64, a *[%[1]d]uint64) {\nvar high, low uint64", w, 2*w)
	for k := range 2*w - 1 {
		out.line("high, low = 0, high")
		for i := max(0, k-w+1); 2*i < k; i++ {
			out.line("high, low = mulAdd(2*a[%d], a[%d], high, low)", i, k-i)
		}
		if k%2 == 0 {
			out.line("high, low = mulAdd(a[%d], a[%[1]d], high, low)", k/2)
		}
		out.line("c[%d] = low", k)
	}
	out.line("c[%d] = high\n}", 2*w-1)
}

// writeReducer emits slotReducer.reduce with its constants in place.
func writeReducer(out *goFile, f field) {
	shift := 15 + bits.Len(uint(f.p))
	out.line("\nfunc reduceSlots%d(w uint64) uint64 {", f.p)
	out.line("return slotReducer{%d, %d, %d, %#x}.reduce(w)\n}",
		f.p, ceilDiv(1<<shift, f.p), shift, uint64(1<<(32-shift)-1)*(1<<32+1))
}

// packSlots packs every stride-th coefficient in slots of stride bytes.
func packSlots(coefficients []int, stride int) (w uint64) {
	for i := 0; i < min(len(coefficients), 8); i += stride {
		w |= uint64(coefficients[i]) << (8 * i)
	}
	return w
}

func writeKaratsuba(out *goFile, f field, method string, operands ...string) {
	require(4*ceilDiv(f.n, 2)*(f.p-1)*(f.p-1) < 1<<16, f, "Karatsuba's middle product to fit its slots")
	w := f.usedWords()
	beginPortable(out, f, method, operands...)
	for _, name := range operands {
		out.line("var %sEven, %[1]sOdd, %[1]sSum [%d]uint64", name, w)
		for i := range w {
			out.line("%sEven[%d], %[1]sOdd[%[2]d], %[1]sSum[%[2]d] = splitBytes(%[1]s[%[2]d])", name, i)
		}
	}
	out.line("var evens, odds, sums [%d]uint64", 2*w)
	for _, part := range []string{"Even", "Odd", "Sum"} {
		out.line("%sWide%d(&%ss, &%s%s)", strings.ToLower(method), w, strings.ToLower(part), strings.Join(operands, part+", &"), part)
	}
	out.line("fold%s((*[%d]uint64)(z), &evens, &odds, &sums)\n}", f.name(), f.words())
}

// writeFold emits the step from Karatsuba's three products to an element.
func writeFold(out *goFile, f field) {
	w, d := f.usedWords(), len(f.tail)-1
	topWord, topBits := f.n/8, f.n%8*8
	foldBound := 0
	for _, c := range f.tail {
		foldBound += c * (f.p - 1)
	}
	bound := f.productBound() + foldBound + (d-1)*foldBound*(f.p-1)
	require(foldBound < 1<<8, f, "the product by the tail to fit bytes")
	require(bound <= 1<<15, f, "sums that slotReducer accepts")
	require(topBits != 0 && f.n%8+d-1 <= 8 && 2*d-1 <= 8, f, "the second fold to come from one word and go to one")
	reduce := func(even, odd string) string {
		return fmt.Sprintf("reduceSlots%d(%s) | reduceSlots%[1]d(%[3]s)<<8", f.p, even, odd)
	}

	out.line("\nfunc fold%s(z *[%d]uint64, evens, odds, sums *[%d]uint64) {", f.name(), f.words(), 2*w)
	even := func(i int) string {
		if i == 0 {
			return "evens[0] + odds[0]<<16"
		}
		return fmt.Sprintf("evens[%d] + (odds[%[1]d]<<16 | odds[%d]>>48)", i, i-1)
	}
	odd := func(i int) string { return fmt.Sprintf("sums[%d] - evens[%[1]d] - odds[%[1]d]", i) }

	out.line("// Fold, in bytes of at most %d.", foldBound)
	productWords := ceilDiv(2*f.n-1, 8)
	for i := topWord; i < productWords; i++ {
		out.line("c%d := %s", i, reduce(even(i), odd(i)))
	}
	out.line("var carry uint64")
	for i := range w {
		high := fmt.Sprintf("c%d>>%d", topWord+i, topBits)
		if topWord+i+1 < productWords {
			high += fmt.Sprintf(" | c%d<<%d", topWord+i+1, 64-topBits)
		}
		carry := "carry"
		if i == w-1 {
			carry = "_"
		}
		out.line("%s, fold%d := mulAdd(%s, %#x, 0, carry)", carry, i, high, packSlots(f.tail, 1))
	}
	var againEven, againOdd string
	for j := range d - 1 {
		out.line("top%d := fold%d >> %d & 0xff", j, topWord, topBits+8*j)
		row := f.power(f.n + j)
		againEven += fmt.Sprintf(" + top%d*%#x", j, packSlots(row[:8], 2))
		againOdd += fmt.Sprintf(" + top%d*%#x", j, packSlots(row[1:8], 2))
	}

	out.line("\n// Reduce sums of at most %d.", bound)
	endPortable(out, f, func(i int) string {
		e, o := fmt.Sprintf("%s + fold%d&evenBytes", even(i), i), fmt.Sprintf("%s + fold%d>>8&evenBytes", odd(i), i)
		switch i {
		case 0:
			return reduce(e+againEven, o+againOdd)
		case topWord:
			return fmt.Sprintf("(%s) & (1<<%d - 1)", reduce(e, o), topBits)
		}
		return reduce(e, o)
	})
}
