package x86

import (
	"cmp"
	"math/bits"
)

// This file has the vector instructions that compute lane by lane. Those that
// kernels use most have loops of their own, for speed.

type semantics = func(r *vector, in inputs)

// lanes applies f to each pair of elements of a and b.
func lanes[T integer](f func(a, b T) T) semantics {
	return func(r *vector, in inputs) {
		a, b, out := as[T](in.a), as[T](in.b), as[T](r)
		for i := range in.width / sizeOf[T]() {
			out[i] = f(a[i], b[i])
		}
	}
}

// fullWidth is the letter of a source that may be in memory.
func fullWidth(element int) string {
	if element >= 4 {
		return "B"
	}
	return "V"
}

// twoSources is the usual instruction: OP b, a, d, in both AVX2 and AVX-512.
func twoSources(element int, run semantics) vectorOp {
	return vectorOp{element: element, vex: "Vvv", evex: fullWidth(element) + "vv", run: run}
}

func lanewise[T integer](f func(a, b T) T) vectorOp { return twoSources(sizeOf[T](), lanes(f)) }

func (op vectorOp) onlyAVX2() vectorOp   { op.evex = ""; return op }
func (op vectorOp) onlyAVX512() vectorOp { op.vex = ""; return op }

// inAVX2 leaves out the AVX2 forms unless they exist.
func (op vectorOp) inAVX2(exists bool) vectorOp {
	if !exists {
		op.vex = ""
	}
	return op
}

func saturate[T integer](x, low, high int64) T { return T(min(max(x, low), high)) }

func init() {
	defineSized[uint8, int8]("B")
	defineSized[uint16, int16]("W")
	defineSized[uint32, int32]("D")
	defineSized[uint64, int64]("Q")
	defineShifts[uint16, int16]("W")
	defineShifts[uint32, int32]("D")
	defineShifts[uint64, int64]("Q")
	defineLogic()
	defineProducts()
	define("VPADDUSB", lanewise(func(a, b uint8) uint8 { return a + min(b, ^a) }))
	define("VPADDUSW", lanewise(func(a, b uint16) uint16 { return a + min(b, ^a) }))
	define("VPSUBUSB", lanewise(func(a, b uint8) uint8 { return a - min(a, b) }))
	define("VPSUBUSW", lanewise(func(a, b uint16) uint16 { return a - min(a, b) }))
}

// defineSized defines what exists for every size of element.
func defineSized[U, S integer](suffix string) {
	size := sizeOf[U]()
	define("VPADD"+suffix, twoSources(size, func(r *vector, in inputs) {
		a, b, out := as[U](in.a), as[U](in.b), as[U](r)
		for i := range out {
			out[i] = a[i] + b[i]
		}
	}))
	define("VPSUB"+suffix, lanewise(func(a, b U) U { return a - b }))
	define("VPMINU"+suffix, lanewise(func(a, b U) U { return min(a, b) }).inAVX2(size < 8))
	define("VPMAXU"+suffix, lanewise(func(a, b U) U { return max(a, b) }).inAVX2(size < 8))
	define("VPMINS"+suffix, lanewise(func(a, b S) S { return min(a, b) }).inAVX2(size < 8))
	define("VPMAXS"+suffix, lanewise(func(a, b S) S { return max(a, b) }).inAVX2(size < 8))
	define("VPABS"+suffix, vectorOp{element: size, vex: "Vv", evex: fullWidth(size) + "v",
		run: lanes(func(a, _ S) S { return max(a, -a) })}.inAVX2(size < 8))
	if size < 8 {
		define("VPSIGN"+suffix, lanewise(func(a, b S) S { return a * S(cmp.Compare(b, 0)) }).onlyAVX2())
	}
}

func defineLogic() {
	for name, run := range map[string]semantics{
		"VPAND": func(r *vector, in inputs) {
			for i := range r {
				r[i] = in.a[i] & in.b[i]
			}
		},
		"VPXOR": func(r *vector, in inputs) {
			for i := range r {
				r[i] = in.a[i] ^ in.b[i]
			}
		},
		"VPOR":   lanes(func(a, b uint64) uint64 { return a | b }),
		"VPANDN": lanes(func(a, b uint64) uint64 { return ^a & b }),
	} {
		define(name, twoSources(8, run).onlyAVX2())
		define(name+"D", twoSources(4, run).onlyAVX512())
		define(name+"Q", twoSources(8, run).onlyAVX512())
	}
	define("VPTERNLOGD", vectorOp{element: 4, evex: "iBvv", run: ternaryLogic})
	define("VPTERNLOGQ", vectorOp{element: 8, evex: "iBvv", run: ternaryLogic})
}

// ternaryLogic looks up each three bits of d, a and b in the immediate.
func ternaryLogic(r *vector, in inputs) {
	for row := range uint64(8) {
		if in.imm>>row&1 == 0 {
			continue
		}
		for i := range r {
			r[i] |= (in.d[i] ^ (row>>2 - 1)) & (in.a[i] ^ (row>>1&1 - 1)) & (in.b[i] ^ (row&1 - 1))
		}
	}
}

func defineShifts[U, S integer](suffix string) {
	size := sizeOf[U]()
	// The count is an immediate or the low word of an X register; the other is zero.
	uniform := func(run func(out, a *vector, count uint64)) vectorOp {
		return vectorOp{element: size, vex: "ivv Xvv", evex: "i" + fullWidth(size) + "v Xvv",
			run: func(r *vector, in inputs) { run(r, in.a, in.b[0]|uint64(in.imm)) }}
	}
	define("VPSLL"+suffix, uniform(func(r, a *vector, count uint64) {
		out := as[U](r)
		for i, x := range as[U](a) {
			out[i] = x << count
		}
	}))
	define("VPSRL"+suffix, uniform(shiftRight[U]))
	define("VPSRA"+suffix, uniform(shiftRight[S]).inAVX2(size < 8))
	define("VPSLLV"+suffix, lanewise(func(a, b U) U { return a << b }).inAVX2(size > 2))
	define("VPSRLV"+suffix, lanewise(func(a, b U) U { return a >> b }).inAVX2(size > 2))
	define("VPSRAV"+suffix, lanewise(func(a, b U) U { return U(S(a) >> b) }).inAVX2(size == 4))
}

func shiftRight[T integer](r, a *vector, count uint64) {
	out := as[T](r)
	for i, x := range as[T](a) {
		out[i] = x >> count
	}
}

func defineProducts() {
	const low52 = 1<<52 - 1
	define("VPMULLW", lanewise(func(a, b uint16) uint16 { return a * b }))
	define("VPMULLD", lanewise(func(a, b uint32) uint32 { return a * b }))
	define("VPMULLQ", lanewise(func(a, b uint64) uint64 { return a * b }).onlyAVX512())
	define("VPMULHUW", lanewise(func(a, b uint16) uint16 { return uint16(uint32(a) * uint32(b) >> 16) }))
	define("VPMULHW", lanewise(func(a, b int16) int16 { return int16(int32(a) * int32(b) >> 16) }))
	define("VPMULHRSW", lanewise(func(a, b int16) int16 { return int16((int32(a)*int32(b) + 1<<14) >> 15) }))
	define("VPMULUDQ", lanewise(func(a, b uint64) uint64 { return uint64(uint32(a)) * uint64(uint32(b)) }))
	define("VPMULDQ", lanewise(func(a, b int64) int64 { return int64(int32(a)) * int64(int32(b)) }))
	define("VPMADDWD", vectorOp{element: 4, vex: "Vvv", evex: "Vvv", run: lanes(dotWords)})
	define("VPMADDUBSW", lanewise(func(a, b uint16) uint16 {
		return saturate[uint16](int64(uint8(a))*int64(int8(b))+int64(a>>8)*int64(int8(b>>8)), -1<<15, 1<<15-1)
	}))
	define("VPDPWSSD", twoSources(4, func(r *vector, in inputs) {
		for i, d := range as[int32](in.d) {
			as[int32](r)[i] = d + dotWords(as[int32](in.a)[i], as[int32](in.b)[i])
		}
	}).onlyAVX512())
	define("VPDPBUSD", twoSources(4, func(r *vector, in inputs) {
		out, d := (*[16]int32)(as[int32](r)), (*[16]int32)(as[int32](in.d))
		a, b := (*[64]uint8)(as[uint8](in.a)), (*[64]int8)(as[int8](in.b))
		for j := 0; j <= 60; j += 4 {
			out[j/4] = d[j/4] + int32(a[j])*int32(b[j]) + int32(a[j+1])*int32(b[j+1]) + int32(a[j+2])*int32(b[j+2]) + int32(a[j+3])*int32(b[j+3])
		}
	}).onlyAVX512())
	define("VPMADD52LUQ", twoSources(8, func(r *vector, in inputs) {
		for i := range r {
			r[i] = in.d[i] + in.a[i]*in.b[i]&low52
		}
	}).onlyAVX512())
	define("VPMADD52HUQ", twoSources(8, func(r *vector, in inputs) {
		for i := range r {
			high, _ := bits.Mul64(in.a[i]<<12, in.b[i]&low52)
			r[i] = in.d[i] + high
		}
	}).onlyAVX512())
}

func dotWords(a, b int32) int32 { return int32(int16(a))*int32(int16(b)) + (a>>16)*(b>>16) }
