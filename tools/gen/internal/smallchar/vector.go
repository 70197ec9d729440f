package smallchar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// path is one instruction set's arithmetic for one field.
type path struct {
	field
	feature  string // the name in package cpufeature
	out      *goFile
	width    int // the bytes of an element that one instruction loads or stores
	products int // the most in a sum

	inDigits bool      // see digits.go
	rows     *[]string // the table of 64-byte constants, if the path has one
}

func (a path) typeName() string { return strings.ToLower(a.feature) + "Field" + a.name() }

// byteScale returns what byte i of an element is stored times.
func (a path) byteScale(i int) int {
	if a.inDigits && i%2 == 1 {
		return oddByteScale
	}
	return 1
}

// multiplier is what the vector paths do differently. Each method returns an
// element, in registers of the path's width.
type multiplier interface {
	// mul returns the sum of the products that each lists.
	mul(each products, scratch func() Mem) []*vector
	// transform returns the product of a matrix and x.
	transform(matrix, x memory) []*vector
}

// products emits add for each pair of factors. It emits the first apart from the
// loop over the others, so that add need not clear its accumulators.
type products func(add func(x, y memory))

// writeVector emits the assembly, and to out the types that call it.
func writeVector(out *goFile) {
	out.line("// namedVector returns the fastest vector path for f, or nil.")
	out.line("func namedVector(f *portable, features cpufeature.Set) arith.Field {\nswitch {")
	for _, f := range fields {
		out.line("case %s && features.Has(cpufeature.VNNI):", f.match())
		out.line("return &vnniField%s{*f, alignTable(vnniTable%[1]s)}", f.name())
		out.line("case %s && features.Has(cpufeature.AVX2):", f.match())
		base := "*f"
		if f.hasDigits() {
			base = "digits{*f}"
		}
		out.line("return &avx2Field%s{%s}", f.name(), base)
	}
	out.line("}\nreturn nil\n}")
	for _, f := range fields {
		vnniPath(f).write(out)
		avx2Path(f).write(out)
	}
}

func (a path) write(out *goFile) {
	if a.out = out; a.feature == "VNNI" {
		a.writeVNNI()
	} else {
		a.writeAVX2()
	}
}

// routine is an assembly function in the making.
type routine struct {
	*proof
	path
	field
	parameters []string // each a name and a type
	registers  map[string]reg.Register
}

// begin starts a function. Its parameters are elements unless they have a type.
func (a path) begin(operation string, parameters ...string) *routine {
	r := &routine{newProof(a.field, operation+a.name()+a.feature), a, a.field, nil, map[string]reg.Register{}}
	for _, p := range parameters {
		if !strings.Contains(p, " ") {
			p += fmt.Sprintf(" *[%d]uint64", a.words())
		}
		r.parameters = append(r.parameters, p)
	}
	asm.Function(r.function)
	asm.Attributes(attr.NOSPLIT)
	asm.SignatureExpr("func(" + strings.Join(r.parameters, ", ") + ")")
	for _, p := range r.parameters {
		name, _, _ := strings.Cut(p, " ")
		r.registers[name] = asm.Load(asm.Param(name), asm.GP64())
	}
	return r
}

// withTable adds the parameter for the path's table of constants, if it has one.
func (a path) withTable(parameters ...string) []string {
	if a.rows == nil {
		return parameters
	}
	return append(parameters, "table *byte")
}

// end returns with the upper halves clean, which spares Go's SSE code a
// penalty, and declares the function.
func (r *routine) end(does string) {
	asm.VZEROUPPER()
	asm.RET()
	if r.inDigits {
		does += ", with odd bytes stored times 8"
	}
	r.out.line("\n%s\n//\n//go:noescape\nfunc %s(%s)", r.comment(does), r.function, strings.Join(r.parameters, ", "))
}

// call returns Go that calls the function. A parameter without an entry in
// arguments gets the variable of its name.
func (r *routine) call(arguments map[string]string) string {
	var list []string
	for _, p := range r.parameters {
		switch name, kind, _ := strings.Cut(p, " "); {
		case arguments[name] != "":
			list = append(list, arguments[name])
		case name == "table":
			list = append(list, "f.table")
		case strings.HasPrefix(kind, "*["):
			list = append(list, fmt.Sprintf("(%s)(%s)", kind, name))
		default:
			list = append(list, name)
		}
	}
	return fmt.Sprintf("%s(%s)", r.function, strings.Join(list, ", "))
}

// method writes the method that calls the function.
func (r *routine) method(signature string) {
	r.out.line("\n//go:nosplit\nfunc (f *%s) %s {\n%s\n}", r.typeName(), signature, r.call(nil))
}

// operand returns the element that a parameter points to.
func (r *routine) operand(name string) memory {
	return memory{Mem{Base: r.registers[name]}, r.element()}
}

// constant returns the place of a vector of constant bytes.
func (r *routine) constant(values []int) *vector {
	if len(values) < 64 || r.registers["table"] == nil {
		return static(values)
	}
	row := string(toBytes(values))
	if !slices.Contains(*r.rows, row) {
		*r.rows = append(*r.rows, row)
	}
	return &vector{Mem{Base: r.registers["table"], Disp: 64 * slices.Index(*r.rows, row)}, 1, tabulate(64, func(i int) int { return int(row[i]) })}
}

// parts cuts an element into what is loaded and stored at once. Every function
// stores what the path's products load, so that stores are forwarded.
func (r *routine) parts(m memory) []*vector {
	return tabulate(8*r.words()/r.width, func(i int) *vector { return m.at(i*r.width, r.width) })
}

func (r *routine) storeElement(to memory, z []*vector) {
	for i, part := range r.parts(to) {
		r.fitElement(z[i].most, i*r.width)
		r.move(z[i].op, part.op)
	}
}

// repeat emits body, which is a loop that runs at most count times, and then
// follows the bounds through the other rounds with the code thrown away.
func repeat(count int, body func()) {
	body()
	kept := asm
	defer func() { asm = kept }()
	asm = build.NewContext()
	asm.Function("discarded")
	for range count - 1 {
		body()
	}
}

// writeBytewise emits Add, Sub and Select.
func (a path) writeBytewise() {
	bytewise := func(r *routine, combine func(x, y *vector)) {
		var z []*vector
		for i, x := range r.parts(r.operand("x")) {
			z = append(z, r.load(x))
			combine(z[i], r.parts(r.operand("y"))[i])
		}
		r.storeElement(r.operand("z"), z)
	}
	r := a.begin("add", a.withTable("z", "x", "y")...)
	bytewise(r, func(x, y *vector) { r.modular(x, 1, y) })
	r.end("sets z = x + y")
	r.method("Add(z, x, y []uint64)")

	r = a.begin("sub", a.withTable("z", "x", "y")...)
	bytewise(r, func(x, y *vector) { r.modular(x, -1, y) })
	r.end("sets z = x - y")
	r.method("Sub(z, x, y []uint64)")

	r = a.begin("select", "z", "x", "y", "cond uint64")
	xor, and := asm.VPXOR, asm.VPAND
	if a.width == 64 {
		xor, and = func(x, y, z Op) { asm.VPXORQ(x, y, z) }, func(x, y, z Op) { asm.VPANDQ(x, y, z) }
	}
	cond, mask := r.registers["cond"], fresh(1, make([]int, a.width)).op.(reg.VecVirtual)
	asm.ANDQ(U8(1), cond)
	asm.NEGQ(cond)
	asm.VMOVQ(cond, mask.AsX())
	asm.VPBROADCASTQ(mask.AsX(), mask)
	bytewise(r, func(x, y *vector) {
		xor(y.op, x.op, x.op)
		and(mask, x.op, x.op)
		xor(y.op, x.op, x.op)
		x.most = joinBounds(x.most, y.most)
	})
	r.end("sets z to x if cond is odd, and to y if not")
	r.method("Select(z, x, y []uint64, cond uint64)")
}

// writeProducts emits Mul, RunSums and LinearMap. A matrix has rows rounded up
// to a multiple of lanes.
func (a path) writeProducts(lanes int, on func(*routine) multiplier) {
	r := a.begin("mul", a.withTable("z", "x", "y")...)
	once := func(add func(x, y memory)) { add(r.operand("x"), r.operand("y")) }
	r.storeElement(r.operand("z"), on(r).mul(once, func() Mem { return asm.AllocLocal(8 * arith.ScratchWords) }))
	r.end("sets z = xy")
	r.method("Mul(z, x, y []uint64)")

	r = a.begin("sum", a.withTable("file *uint64", "xs int", "ys int", "terms int", "results int")...)
	r.sum(on(r))
	r.end(fmt.Sprintf("computes an arith.Sum of up to %d products and %d terms", a.products, arith.MaxOffsets))
	a.out.line("\nfunc (f *%s) MaxProducts() int { return %d }", a.typeName(), a.products)
	a.out.line("\nfunc (f *%s) RunSums(file []uint64, sums []arith.Sum) {\nfirst := &file[0]\nfor _, s := range sums {\n%s\n}\n}", a.typeName(),
		r.call(map[string]string{"file": "first", "xs": "int(s.X)", "ys": "int(s.Y)", "terms": "int(s.Terms)", "results": "int(s.Results)"}))

	rows := lanes * ceilDiv(a.n, lanes)
	size := 4 * ceilDiv(a.n, 4) * rows
	r = a.begin("transform", a.withTable("z", "x", "matrix *byte")...)
	r.storeElement(r.operand("z"), on(r).transform(memory{Mem{Base: r.registers["matrix"]}, slices.Repeat([]int{a.p - 1}, size)}, r.operand("x")))
	r.end(fmt.Sprintf("sets z to a matrix, of %d bytes in [0, %d], times x", size, a.p-1))
	a.out.line("\nfunc (f *%s) LinearMap(images []uint64) func(z, x []uint64) {\nmatrix := f.dotMatrix(images, %d)", a.typeName(), rows)
	a.out.line("return func(z, x []uint64) { %s }\n}", r.call(nil))
}

// next takes the first element off a list of offsets.
func (r *routine) next(list reg.Register) memory {
	offset := asm.GP64()
	asm.MOVWQZX(list.(reg.GP).As16(), offset)
	asm.SHRQ(U8(16), list)
	return memory{Mem{Base: r.registers["file"], Index: offset, Scale: 8}, r.element()}
}

// while emits a loop that runs body until a list is empty, at most count times.
func while(name string, list reg.Register, count int, body func()) {
	asm.TESTQ(list, list)
	asm.JZ(LabelRef(name + "Done"))
	asm.Label(name)
	repeat(count, body)
	asm.TESTQ(list, list)
	asm.JNZ(LabelRef(name))
	asm.Label(name + "Done")
}

func (r *routine) sum(m multiplier) {
	terms, results := r.registers["terms"], r.registers["results"]
	asm.TESTQ(r.registers["xs"], r.registers["xs"])
	asm.JZ(LabelRef("noProduct"))

	passes := 0
	z := m.mul(func(add func(x, y memory)) {
		xs, ys := asm.GP64(), asm.GP64()
		asm.MOVQ(r.registers["xs"], xs)
		asm.MOVQ(r.registers["ys"], ys)
		add(r.next(xs), r.next(ys))
		passes++
		while(fmt.Sprint("products", passes), xs, r.products-1, func() { add(r.next(xs), r.next(ys)) })
	}, func() Mem { return Mem{Base: r.registers["file"]} })
	asm.JMP(LabelRef("addTerms"))

	asm.Label("noProduct")
	for i, part := range r.parts(r.next(terms)) {
		r.move(part.op, z[i].op)
		z[i].most = joinBounds(z[i].most, part.most)
	}

	asm.Label("addTerms")
	while("nextTerm", terms, arith.MaxOffsets, func() {
		for i, part := range r.parts(r.next(terms)) {
			r.modular(z[i], 1, part)
		}
	})
	r.storeElement(r.next(results), z)
	r.storeElement(r.next(results), tabulate(len(z), func(i int) *vector { return r.negative(z[i]) }))
}
