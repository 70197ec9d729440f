package x86

// This file has the vector instructions that make or use a choice of lanes.

func init() {
	defineChoices[uint8, int8]("B")
	defineChoices[uint16, int16]("W")
	defineChoices[uint32, int32]("D")
	defineChoices[uint64, int64]("Q")
	define("VPMOVMSKB", vectorOp{element: 4, vex: "vr", run: signs[int8]})
	define("VMOVMSKPS", vectorOp{element: 4, vex: "vr", run: signs[int32]})
	define("VMOVMSKPD", vectorOp{element: 4, vex: "vr", run: signs[int64]})
	define("VPBLENDVB", vectorOp{vex: "vVvv", run: blendBySign[int8]})
	define("VBLENDVPS", vectorOp{vex: "vVvv", run: blendBySign[int32]})
	define("VBLENDVPD", vectorOp{vex: "vVvv", run: blendBySign[int64]})
	define("VPBLENDW", vectorOp{vex: "iVvv", run: blendByImmediate[uint16]})
	define("VPBLENDD VBLENDPS", vectorOp{vex: "iVvv", run: blendByImmediate[uint32]})
	define("VBLENDPD", vectorOp{vex: "iVvv", run: blendByImmediate[uint64]})
}

func defineChoices[U, S integer](suffix string) {
	size := sizeOf[U]()
	source := fullWidth(size)
	define("VPCMPEQ"+suffix, comparison(func(a, b U, _ uint8) bool { return a == b }))
	define("VPCMPGT"+suffix, comparison(func(a, b S, _ uint8) bool { return a > b }))
	define("VPCMPU"+suffix, vectorOp{element: size, evex: "i" + source + "vk", run: toMask(predicate[U])})
	define("VPCMP"+suffix, vectorOp{element: size, evex: "i" + source + "vk", run: toMask(predicate[S])})
	define("VPTESTM"+suffix, comparison(func(a, b U, _ uint8) bool { return a&b != 0 }).onlyAVX512())
	define("VPTESTNM"+suffix, comparison(func(a, b U, _ uint8) bool { return a&b == 0 }).onlyAVX512())
	define("VPBLENDM"+suffix, vectorOp{element: size, evex: source + "vv", blends: true, run: func(r *vector, in inputs) { *r = *in.b }})
	define("VPMOV"+suffix+"2M", vectorOp{element: size, evex: "vk", unmasked: true, run: signs[S]})
	define("VPMOVM2"+suffix, vectorOp{element: size, evex: "kv", unmasked: true, run: func(r *vector, in inputs) {
		for i := range as[U](r) {
			as[U](r)[i] = -U(in.a[0] >> i & 1)
		}
	}})

	onMasks := func(forms string, f func(a, b U) U) vectorOp {
		return vectorOp{element: size, evex: forms, unmasked: true, run: func(r *vector, in inputs) { as[U](r)[0] = f(U(in.a[0]), U(in.b[0])) }}
	}
	define("KMOV"+suffix, onMasks("Kk kK rk kr", func(a, _ U) U { return a }))
	define("KNOT"+suffix, onMasks("kk", func(a, _ U) U { return ^a }))
	define("KAND"+suffix, onMasks("kkk", func(a, b U) U { return a & b }))
	define("KANDN"+suffix, onMasks("kkk", func(a, b U) U { return ^a & b }))
	define("KOR"+suffix, onMasks("kkk", func(a, b U) U { return a | b }))
	define("KXOR"+suffix, onMasks("kkk", func(a, b U) U { return a ^ b }))
	define("KXNOR"+suffix, onMasks("kkk", func(a, b U) U { return ^(a ^ b) }))
}

// comparison yields whole lanes in AVX2, and a mask register in AVX-512.
func comparison[T integer](holds func(a, b T, imm uint8) bool) vectorOp {
	toLanes, mask := lanes(func(a, b T) T { return -T(bit(holds(a, b, 0))) }), toMask(holds)
	return vectorOp{element: sizeOf[T](), vex: "Vvv", evex: fullWidth(sizeOf[T]()) + "vk", run: func(r *vector, in inputs) {
		if in.toMask {
			mask(r, in)
		} else {
			toLanes(r, in)
		}
	}}
}

func toMask[T integer](holds func(a, b T, imm uint8) bool) semantics {
	return func(r *vector, in inputs) {
		for i := range in.width / sizeOf[T]() {
			r[0] |= bit(holds(as[T](in.a)[i], as[T](in.b)[i], in.imm)) << i
		}
	}
}

func predicate[T integer](a, b T, imm uint8) bool {
	return [4]bool{a == b, a < b, a <= b, false}[imm&3] != (imm&4 != 0)
}

func signs[T integer](r *vector, in inputs) {
	for i, a := range as[T](in.a)[:in.width/sizeOf[T]()] {
		r[0] |= bit(a < 0) << i
	}
}

func blendBySign[T integer](r *vector, in inputs) {
	*r = *in.a
	for i, c := range as[T](in.c) {
		if c < 0 {
			as[T](r)[i] = as[T](in.b)[i]
		}
	}
}

func blendByImmediate[T integer](r *vector, in inputs) {
	*r = *in.a
	for i, b := range as[T](in.b) {
		if in.imm>>(i%8)&1 != 0 {
			as[T](r)[i] = b
		}
	}
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
