package smallchar

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// path is one instruction set's arithmetic for one field.
type path struct {
	field
	feature string // the name in package cpufeature
	out     *goFile
}

func (a path) typeName() string { return strings.ToLower(a.feature) + "Field" + a.name() }

// writeVector emits the assembly, and to out the types that call it.
func writeVector(out *goFile) {
	out.line("// namedVector returns the fastest vector path for f, or nil.")
	out.line("func namedVector(f *portable, features cpufeature.Set) arith.Field {\nswitch {")
	for _, f := range fields {
		out.line("case %s && features.Has(cpufeature.VNNI):", f.match())
		out.line("return &vnniField%s{*f, alignTable(vnniTable%[1]s)}", f.name())
		out.line("case %s && features.Has(cpufeature.AVX2):", f.match())
		out.line("return &avx2Field%s{*f}", f.name())
	}
	out.line("}\nreturn nil\n}")
	for _, f := range fields {
		writeVNNI(path{f, "VNNI", out})
		writeAVX2(path{f, "AVX2", out})
	}
}

// begin starts the assembly function behind a method, and writes its
// declaration and the method. Operands are elements, but for "cond" and
// "table". It returns the memory that each pointer among them addresses.
func (a path) begin(method string, operands ...string) map[string]Mem {
	var methodParams, params, args []string
	for _, name := range operands {
		switch name {
		case "table":
			params, args = append(params, "table *byte"), append(args, "f.table")
		case "cond":
			methodParams = append(methodParams, "cond uint64")
			params, args = append(params, "cond uint64"), append(args, name)
		default:
			methodParams = append(methodParams, name+" []uint64")
			params = append(params, fmt.Sprintf("%s *[%d]uint64", name, a.words()))
			args = append(args, fmt.Sprintf("(*[%d]uint64)(%s)", a.words(), name))
		}
	}
	function := strings.ToLower(method) + a.name() + a.feature
	signature := "(" + strings.Join(params, ", ") + ")"
	a.out.line("\n//go:noescape\nfunc %s%s\n", function, signature)
	a.out.line("//go:nosplit\nfunc (f *%s) %s(%s) {", a.typeName(), method, strings.Join(methodParams, ", "))
	a.out.line("%s(%s)\n}", function, strings.Join(args, ", "))

	asm.Function(function)
	asm.Attributes(attr.NOSPLIT)
	asm.SignatureExpr("func" + signature)
	memory := map[string]Mem{}
	for _, name := range operands {
		if name != "cond" {
			memory[name] = Mem{Base: asm.Load(asm.Param(name), asm.GP64())}
		}
	}
	return memory
}

// end returns with the upper halves clean, which spares Go's SSE code a penalty.
func end() {
	asm.VZEROUPPER()
	asm.RET()
}

var constants = map[string]Mem{}

// constant returns read-only memory that holds a multiple of four bytes.
func constant(values []int) Mem {
	data := toBytes(values)
	if _, ok := constants[string(data)]; !ok {
		constants[string(data)] = asm.StaticGlobal(fmt.Sprintf("constant%d", len(constants)))
		asm.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := 0; i < len(data); i += 4 {
			asm.AddDatum(i, U32(binary.LittleEndian.Uint32(data[i:])))
		}
	}
	return constants[string(data)]
}

// writeBytewise emits Add, Sub and Select, on registers of width bytes. Each
// stores what the path's products load, so that stores are forwarded.
func writeBytewise(a path, width int) {
	vector := asm.YMM
	move, xor, and := func(from, to Op) { asm.VMOVDQU(from, to) }, asm.VPXOR, asm.VPAND
	if width == 64 {
		vector, move = asm.ZMM, func(from, to Op) { asm.VMOVDQU64(from, to) }
		xor, and = func(x, y, z Op) { asm.VPXORQ(x, y, z) }, func(x, y, z Op) { asm.VPANDQ(x, y, z) }
	}
	each := func(m map[string]Mem, combine func(v reg.VecVirtual, y Mem)) {
		for offset := 0; offset < 8*a.words(); offset += width {
			v := vector()
			move(m["x"].Offset(offset), v)
			combine(v, m["y"].Offset(offset))
			move(v, m["z"].Offset(offset))
		}
		end()
	}

	// Of v and its correction by p, the wrong one is p or more, or has wrapped
	// to 256 - p or more, so the answer is the lesser.
	modular := func(method string, operate, correct func(...Op)) {
		m, p := a.begin(method, "z", "x", "y"), vector()
		asm.VPBROADCASTD(constant(slices.Repeat([]int{a.p}, 4)), p)
		each(m, func(v reg.VecVirtual, y Mem) {
			corrected := vector()
			operate(y, v, v)
			correct(p, v, corrected)
			asm.VPMINUB(corrected, v, v)
		})
	}
	modular("Add", asm.VPADDB, asm.VPSUBB)
	modular("Sub", asm.VPSUBB, asm.VPADDB)

	m, cond, mask := a.begin("Select", "z", "x", "y", "cond"), asm.GP64(), vector()
	asm.Load(asm.Param("cond"), cond)
	asm.ANDQ(U8(1), cond)
	asm.NEGQ(cond)
	asm.VMOVQ(cond, mask.AsX())
	asm.VPBROADCASTQ(mask.AsX(), mask)
	each(m, func(v reg.VecVirtual, y Mem) {
		xor(y, v, v)
		and(mask, v, v)
		xor(y, v, v)
	})
}
