package smallchar

import (
	"strings"
	"testing"

	"github.com/mmcloughlin/avo/build"
)

func TestPlantedFaults(t *testing.T) {
	f5e37, f5e59, f7e37, f13e29 := fields[0], fields[1], fields[2], fields[3]
	// longer writes a path's products for sums of that many.
	longer := func(a path, products int) func(*goFile) {
		return func(out *goFile) { a.products = products; a.write(out) }
	}
	on := func(write func(field, *goFile), f field) func(*goFile) { return func(out *goFile) { write(f, out) } }
	inAssembly := func(body func(r *routine)) func(*goFile) {
		return func(*goFile) { body(avx2Path(f7e37).begin("planted", "z", "x")) }
	}
	for _, test := range []struct {
		fault string
		write func(*goFile)
		want  string
	}{
		{"none", func(out *goFile) { writePortable(out); writeVector(out) }, ""},
		{"one more product in digits", longer(avx2Path(f5e37), 4), "sum5e37AVX2 needs a slot to be at most"},
		{"one more product in more digits", longer(avx2Path(f5e59), 3), "sum5e59AVX2 needs a slot to be at most"},
		{"a long sum in words", longer(avx2Path(f13e29), 16), "sum13e29AVX2 needs a sum to be at most 65535"},
		{"a long sum in double words", longer(vnniPath(f13e29), 16), "sum13e29VNNI needs a lane that is narrowed"},
		{"a large p in a table", longer(vnniPath(newField(17, 29, 3, 1)), 1), "needs an index of a table"},
		{"a large p in vector bytes", longer(avx2Path(newField(131, 29, 3, 1)), 1), "needs one correction by p"},
		{"a large p in packed bytes", on(writePortableField, newField(131, 29, 3, 1)), "Add needs a byte that is compared with p"},
		{"a large p in slots", on(writePortableField, newField(37, 29, 3, 1)), "Mul needs one of Karatsuba's products"},
		{"a large p in a sum of slots", on(writePortableField, newField(19, 29, 18, 18)), "RunSums needs one of Karatsuba's products"},
		{"a heavy tail", on(writePortableField, newField(13, 29, 1, 1, 1)), "fold13e29 needs the product by the tail"},
		{"a missing reduction", inAssembly(func(r *routine) {
			x := r.load(r.operand("x").at(0, 32))
			r.storeElement(r.operand("z"), []*vector{r.plus(x, x)})
		}), "needs byte 0 of its result to be at most 6"},
		{"a spare byte that is set", inAssembly(func(r *routine) {
			x := r.load(r.operand("x").at(0, 32))
			r.storeElement(r.operand("z"), []*vector{x, x})
		}), "needs byte 37 of its result to be at most 0"},
		{"a word too large for its multiplier", inAssembly(func(r *routine) {
			r.reduceWords(fresh(2, tabulate(16, func(int) int { return 14000 })), 1, func(int) bool { return true })
		}), "needs a multiplier that reduces 14000"},
	} {
		asm = build.NewContext()
		clear(constants)
		got := ""
		if err := prove(func() { test.write(new(goFile)) }); err != nil {
			got = err.Error()
		}
		if (got == "") != (test.want == "") || !strings.Contains(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.fault, got, test.want)
		}
	}
}
