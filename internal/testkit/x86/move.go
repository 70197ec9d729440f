package x86

// This file has the vector instructions that move, spread, widen or narrow.

func init() {
	same := func(r *vector, in inputs) { *r = *in.a }
	define("VMOVDQU", vectorOp{vex: "Vv vV", run: same})
	define("VMOVDQA", vectorOp{vex: "Vv vV", aligned: true, run: same})
	for suffix, size := range map[string]int{"8": 1, "16": 2, "32": 4, "64": 8} {
		op := vectorOp{element: size, evex: "Vv vV", moves: true, run: same}
		define("VMOVDQU"+suffix, op)
		if op.aligned = true; size >= 4 {
			define("VMOVDQA"+suffix, op)
		}
	}
	defineElement[uint32]("D", "Re eR")
	defineElement[uint64]("Q", "Re eR ee")

	for suffix, size := range map[string]int{"B": 1, "W": 2, "D": 4, "Q": 8} {
		define("VPBROADCAST"+suffix, vectorOp{element: size, vex: "Ev", evex: "Ev rv", run: repeat(size)})
	}
	define("VBROADCASTSS", vectorOp{element: 4, vex: "Ev", evex: "Ev", run: repeat(4)})
	define("VBROADCASTSD", vectorOp{element: 8, vex: "Ev", evex: "Ev", narrowest: 32, run: repeat(8)})
	define("VBROADCASTI128", vectorOp{vex: "mv", narrowest: 32, run: repeat(16)})
	define("VINSERTI128", vectorOp{vex: "iXvv", narrowest: 32, run: insert(16)})
	define("VEXTRACTI128", vectorOp{vex: "ivX", narrowest: 32, run: extract(16)})
	for suffix, element := range map[string]int{"I32X4": 4, "I64X2": 8} {
		define("VBROADCAST"+suffix, vectorOp{element: element, evex: "mv", narrowest: 32, run: repeat(16)})
		define("VINSERT"+suffix, vectorOp{element: element, evex: "iXvv", narrowest: 32, run: insert(16)})
		define("VEXTRACT"+suffix, vectorOp{element: element, evex: "ivX", narrowest: 32, run: extract(16)})
	}
	for suffix, element := range map[string]int{"I32X8": 4, "I64X4": 8} {
		define("VBROADCAST"+suffix, vectorOp{element: element, evex: "nv", narrowest: 64, run: repeat(32)})
		define("VINSERT"+suffix, vectorOp{element: element, evex: "iYvv", narrowest: 64, run: insert(32)})
		define("VEXTRACT"+suffix, vectorOp{element: element, evex: "ivY", narrowest: 64, run: extract(32)})
	}

	defineConversions[uint8, int8, uint16]("B", "W", "H")
	defineConversions[uint8, int8, uint32]("B", "D", "F")
	defineConversions[uint8, int8, uint64]("B", "Q", "O")
	defineConversions[uint16, int16, uint32]("W", "D", "H")
	defineConversions[uint16, int16, uint64]("W", "Q", "F")
	defineConversions[uint32, int32, uint64]("D", "Q", "H")
}

// defineElement defines the moves of one element to and from an X register.
func defineElement[T integer](suffix, moves string) {
	size := sizeOf[T]()
	both := func(forms string, run semantics) vectorOp {
		return vectorOp{element: size, vex: forms, evex: forms, unmasked: true, run: run}
	}
	define("VMOV"+suffix, both(moves, func(r *vector, in inputs) { as[T](r)[0] = as[T](in.a)[0] }))
	define("VPINSR"+suffix, both("iRxx", insert(size)))
	define("VPEXTR"+suffix, both("ixR", extract(size)))
}

func repeat(size int) semantics {
	return func(r *vector, in inputs) {
		out := as[byte](r)
		for n := copy(out, as[byte](in.a)[:size]); n < len(out); n *= 2 {
			copy(out[n:], out[:n])
		}
	}
}

func insert(size int) semantics {
	return func(r *vector, in inputs) {
		*r = *in.a
		copy(as[byte](r)[int(in.imm)*size%in.width:], as[byte](in.b)[:size])
	}
}

func extract(size int) semantics {
	return func(r *vector, in inputs) { copy(as[byte](r)[:size], as[byte](in.a)[int(in.imm)*size%in.width:]) }
}

// defineConversions defines widening and narrowing. part is the letter of the narrow operand.
func defineConversions[U, S, Wide integer](narrow, wide, part string) {
	define("VPMOVZX"+narrow+wide, vectorOp{element: sizeOf[Wide](), vex: part + "v", evex: part + "v", run: convert[U, Wide]})
	define("VPMOVSX"+narrow+wide, vectorOp{element: sizeOf[Wide](), vex: part + "v", evex: part + "v", run: convert[S, Wide]})
	define("VPMOV"+wide+narrow, vectorOp{element: sizeOf[U](), evex: "v" + part, run: convert[Wide, U]})
}

func convert[From, To integer](r *vector, in inputs) {
	for i := range in.width / max(sizeOf[From](), sizeOf[To]()) {
		as[To](r)[i] = To(as[From](in.a)[i])
	}
}
