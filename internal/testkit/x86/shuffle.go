package x86

// This file has the vector instructions that rearrange elements. A block is 16 bytes.

func init() {
	definePermutes[uint8]("B")
	definePermutes[uint16]("W")
	definePermutes[uint32]("D")
	definePermutes[uint64]("Q")
	define("VPERMB", twoSources(1, permute[uint8]).onlyAVX512())
	define("VPERMW", twoSources(2, permute[uint16]).onlyAVX512())
	define("VPERMD", vectorOp{element: 4, vex: "Vvv", evex: "Bvv", narrowest: 32, run: permute[uint32]})
	define("VPERMQ", vectorOp{element: 8, vex: "iVv", evex: "iBv Bvv", narrowest: 32, run: func(r *vector, in inputs) {
		if in.hasImm {
			shuffleFours[uint64](r, in)
		} else {
			permute[uint64](r, in)
		}
	}})
	define("VPSHUFD", vectorOp{element: 4, vex: "iVv", evex: "iBv", run: shuffleFours[uint32]})
	define("VPSHUFB", twoSources(1, func(r *vector, in inputs) {
		for i, index := range as[int8](in.b)[:in.width] {
			if index >= 0 {
				as[byte](r)[i] = as[byte](in.a)[i&^15|int(index&15)]
			}
		}
	}))
	define("VPERM2I128", vectorOp{vex: "iVvv", narrowest: 32, run: func(r *vector, in inputs) {
		for i := range 2 {
			if choice := in.imm >> (4 * i); choice&8 == 0 {
				copy(r[2*i:2*i+2], [2]*vector{in.a, in.b}[choice>>1&1][choice&1*2:])
			}
		}
	}})
	define("VSHUFI32X4", vectorOp{element: 4, evex: "iBvv", narrowest: 32, run: shuffleBlocks})
	define("VSHUFI64X2", vectorOp{element: 8, evex: "iBvv", narrowest: 32, run: shuffleBlocks})

	define("VPALIGNR", vectorOp{element: 1, vex: "iVvv", evex: "iVvv", run: func(r *vector, in inputs) { window(r, in.b, in.a, 16, int(in.imm)) }})
	for name, size := range map[string]int{"VALIGND": 4, "VALIGNQ": 8} {
		define(name, vectorOp{element: size, evex: "iBvv", run: func(r *vector, in inputs) { window(r, in.b, in.a, in.width, int(in.imm)*size%in.width) }})
	}
	define("VPSRLDQ", vectorOp{vex: "ivv", evex: "iVv", unmasked: true, run: func(r *vector, in inputs) { window(r, in.a, &vector{}, 16, int(in.imm)) }})
	define("VPSLLDQ", vectorOp{vex: "ivv", evex: "iVv", unmasked: true, run: func(r *vector, in inputs) { window(r, &vector{}, in.a, 16, max(0, 16-int(in.imm))) }})

	defineUnpacks[uint8]("BW")
	defineUnpacks[uint16]("WD")
	defineUnpacks[uint32]("DQ")
	defineUnpacks[uint64]("QDQ")
	define("VPACKUSWB", twoSources(1, pack(func(x int16) uint8 { return saturate[uint8](int64(x), 0, 1<<8-1) })))
	define("VPACKSSWB", twoSources(1, pack(func(x int16) int8 { return saturate[int8](int64(x), -1<<7, 1<<7-1) })))
	for name, low := range map[string]int64{"VPACKUSDW": 0, "VPACKSSDW": -1 << 15} {
		define(name, vectorOp{element: 2, spread: 4, vex: "Vvv", evex: "Bvv",
			run: pack(func(x int32) uint16 { return saturate[uint16](int64(x), low, low+1<<16-1) })})
	}
	define("VPHADDW", vectorOp{vex: "Vvv", run: pack(func(x uint32) uint16 { return uint16(x + x>>16) })})
	define("VPHADDD", vectorOp{vex: "Vvv", run: pack(func(x uint64) uint32 { return uint32(x + x>>32) })})
}

// permute looks up the elements of a in b.
func permute[T integer](r *vector, in inputs) {
	n, out, table := in.width/sizeOf[T](), as[T](r), as[T](in.b)
	for i, index := range as[T](in.a)[:n] {
		out[i] = table[int(index)&(n-1)]
	}
}

// definePermutes defines the look-ups in two tables, which overwrite the
// indexes (I2) or the first table (T2).
func definePermutes[T integer](suffix string) {
	lookUp := func(r, indexes, first, second *vector, width int) {
		var table [128]T
		n, out := width/sizeOf[T](), as[T](r)
		copy(table[copy(table[:n], as[T](first)):], as[T](second))
		for i, index := range as[T](indexes)[:n] {
			out[i] = table[int(index)&(2*n-1)]
		}
	}
	define("VPERMI2"+suffix, twoSources(sizeOf[T](), func(r *vector, in inputs) { lookUp(r, in.d, in.a, in.b, in.width) }).onlyAVX512())
	define("VPERMT2"+suffix, twoSources(sizeOf[T](), func(r *vector, in inputs) { lookUp(r, in.a, in.d, in.b, in.width) }).onlyAVX512())
}

// shuffleFours rearranges each four elements by the immediate.
func shuffleFours[T integer](r *vector, in inputs) {
	for i := range as[T](r) {
		as[T](r)[i] = as[T](in.a)[i&^3|int(in.imm>>(i%4*2)&3)]
	}
}

// shuffleBlocks fills the low half with blocks of a, and the high half with blocks of b.
func shuffleBlocks(r *vector, in inputs) {
	blocks, choices := in.width/16, int(in.imm)
	for i := range blocks {
		copy(r[2*i:2*i+2], [2]*vector{in.a, in.b}[2*i/blocks][choices%blocks*2:])
		choices /= blocks
	}
}

// window joins each size bytes of low and high, and takes size of them from start on.
func window(r, low, high *vector, size, start int) {
	for i := range 64 {
		if j := i%size + start; j < 2*size {
			as[byte](r)[i] = as[byte]([2]*vector{low, high}[j/size])[i-i%size+j%size]
		}
	}
}

func defineUnpacks[T integer](suffix string) {
	n := 16 / sizeOf[T]()
	for name, start := range map[string]int{"VPUNPCKL": 0, "VPUNPCKH": n / 2} {
		define(name+suffix, twoSources(sizeOf[T](), func(r *vector, in inputs) {
			for i := range in.width / sizeOf[T]() {
				as[T](r)[i] = as[T]([2]*vector{in.a, in.b}[i%2])[i-i%n+start+i%n/2]
			}
		}))
	}
}

// pack fills each block with that of a and then that of b, narrowed by f.
func pack[From, To integer](f func(From) To) semantics {
	n := 16 / sizeOf[From]()
	return func(r *vector, in inputs) {
		out, a, b := as[To](r), as[From](in.a), as[From](in.b)
		for start := 0; start < in.width/16*n; start += n {
			for i := start; i < start+n; i++ {
				out[start+i], out[start+n+i] = f(a[i]), f(b[i])
			}
		}
	}
}
