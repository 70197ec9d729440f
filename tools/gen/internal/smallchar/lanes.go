package smallchar

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vector is a register or a place in memory, with the bound of each lane.
type vector struct {
	op   Op
	size int // the bytes of a lane
	most []int
}

func (v *vector) width() int { return v.size * len(v.most) }

func (v *vector) bytes() []int { return byteBounds(v.most, v.size) }

// memory is an address, with the bound of each byte from there on.
type memory struct {
	Mem
	most []int
}

// at returns width bytes of m. Reading past its end stops the generator.
func (m memory) at(offset, width int) *vector {
	return &vector{m.Offset(offset), 1, m.most[offset : offset+width : len(m.most)]}
}

var constants = map[string]Mem{}

// static returns read-only bytes, a multiple of four.
func static(values []int) *vector {
	data := toBytes(values)
	if _, ok := constants[string(data)]; !ok {
		constants[string(data)] = asm.StaticGlobal(fmt.Sprintf("constant%d", len(constants)))
		asm.DataAttributes(attr.RODATA | attr.NOPTR)
		for i := 0; i < len(data); i += 4 {
			asm.AddDatum(i, U32(binary.LittleEndian.Uint32(data[i:])))
		}
	}
	return &vector{constants[string(data)], 1, tabulate(len(data), func(i int) int { return int(data[i]) })}
}

// fresh returns a new register for lanes with those bounds.
func fresh(size int, most []int) *vector {
	if size*len(most) == 64 {
		return &vector{asm.ZMM(), size, most}
	}
	return &vector{asm.YMM(), size, most}
}

// low returns the first width bytes of a register.
func (v *vector) low(width int) *vector {
	if width == v.width() {
		return v
	}
	return &vector{v.op.(reg.VecVirtual).AsY(), v.size, v.most[:width/v.size]}
}

func (r *routine) move(from, to Op) {
	if r.feature == "VNNI" {
		asm.VMOVDQU64(from, to)
	} else {
		asm.VMOVDQU(from, to)
	}
}

func (r *routine) load(from *vector) *vector {
	v := fresh(from.size, from.most)
	r.move(from.op, v.op)
	return v
}

// broadcast returns four bytes of memory, repeated to fill width.
func broadcast(from *vector, width int) *vector {
	v := fresh(1, slices.Repeat(from.most, width/4))
	asm.VPBROADCASTD(from.op, v.op)
	return v
}

func zeros(size, width int) *vector {
	v := fresh(size, make([]int, width/size))
	if width == 64 {
		asm.VPXORD(v.op, v.op, v.op)
	} else {
		asm.VPXOR(v.op, v.op, v.op)
	}
	return v
}

// add sets z = x + y.
func (r *routine) add(z, x, y *vector) {
	map[int]func(...Op){1: asm.VPADDB, 2: asm.VPADDW, 4: asm.VPADDD}[x.size](y.op, x.op, z.op)
	z.most = r.fitLanes(addBounds(x.most, y.most), 8*x.size, "a sum")
}

func (r *routine) addTo(sum, x *vector) { r.add(sum, sum, x) }

func (r *routine) plus(x, y *vector) *vector {
	z := fresh(x.size, x.most)
	r.add(z, x, y)
	return z
}

// pack narrows the lanes of x and y to half their size. Each 128 bits of the
// result have those of x and then those of y.
func (r *routine) pack(x, y *vector) *vector {
	v := fresh(x.size/2, r.fitLanes(interleave(x.most, y.most, 16/x.size), 4*x.size, "a lane that is narrowed"))
	map[int]func(...Op){2: asm.VPACKUSWB, 4: asm.VPACKUSDW}[x.size](y.op, x.op, v.op)
	return v
}

// interleave takes runs from x and y in turn.
func interleave(x, y []int, run int) (both []int) {
	for i := 0; i < len(x); i += run {
		both = slices.Concat(both, x[i:i+run], y[i:i+run])
	}
	return both
}

// reduceWords takes each word x of v to jx mod p, or to 0 in the lanes that are
// not kept. That is the high word of p times the low word of mx, for
// m = ceil(2^16 j/p), while x(mp - 2^16 j) < 2^16. (For j = 1 see Lemire, Kaser
// and Kurz, "Faster remainder by direct computation", 2019.)
func (r *routine) reduceWords(v *vector, j int, keep func(lane int) bool) {
	r.require(r.reduces(j, slices.Max(v.most)), "a multiplier that reduces %d", slices.Max(v.most))
	var factors []int
	v.most = make([]int, len(v.most))
	for lane := range v.most {
		if keep(lane) {
			factors, v.most[lane] = append(factors, r.p, 0), r.p-1
		} else {
			factors = append(factors, 0, 0)
		}
	}
	asm.VPMULLW(r.constant(repeatWord(r.multiplier(j), len(v.most))).op, v.op, v.op)
	asm.VPMULHUW(r.constant(factors).op, v.op, v.op)
}

func (f field) multiplier(j int) int { return ceilDiv(j<<16, f.p) }

func (f field) reduces(j, most int) bool {
	m := f.multiplier(j)
	return holdsUpTo(most, func(x int) bool { return x*m%(1<<16)*f.p>>16 == j*x%f.p })
}

// scale returns the least j with which reduceWords is right for all of vs.
func (r *routine) scale(vs ...*vector) int {
	most := 0
	for _, v := range vs {
		most = max(most, slices.Max(v.most))
	}
	j := 1
	for j < r.p-1 && !r.reduces(j, most) {
		j++
	}
	return j
}

// times returns the plain bytes of v times factor, modulo p, as the path stores
// them. It looks them up in a table of 16, whose second half is for scaled bytes.
func (r *routine) times(v *vector, factor int) *vector {
	if factor == 1 && !r.inDigits {
		return v
	}
	size := 16
	if r.inDigits {
		size = 8
		asm.VPOR(r.constant(repeatWord(size<<8, v.width()/2)).op, v.op, v.op)
	}
	r.fit(v.most, 8, size-1, "an index of a table")
	table := r.load(r.constant(tabulate(v.width(), func(i int) int { return i % size * factor % r.p * r.byteScale(i/size) })))
	asm.VPSHUFB(v.op, table.op, table.op)
	table.most = tabulate(v.width(), func(i int) int { return min(v.most[i], 1) * (r.p - 1) })
	return table
}

func (r *routine) negative(v *vector) *vector {
	if !r.inDigits {
		return r.times(v, r.p-1)
	}
	z := zeros(1, v.width())
	r.modular(z, -1, v)
	return z
}

// modular adds sign times y to x, modulo p, bytewise. Of the result and its
// correction by p, the wrong one is p or more, or has wrapped, so the answer is
// the lesser.
func (r *routine) modular(x *vector, sign int, y *vector) {
	for _, scale := range []int{1, r.byteScale(1)} {
		r.require(holdsUpTo(slices.Max(x.most), func(a int) bool {
			return holdsUpTo(slices.Max(y.most), func(b int) bool {
				return int(min(byte(scale*(a+sign*b)), byte(scale*(a+sign*(b-r.p))))) == (a+sign*b+r.p)%r.p*scale
			})
		}), "one correction by p to reduce bytes")
	}
	operate, correct := asm.VPADDB, asm.VPSUBB
	if sign < 0 {
		operate, correct = correct, operate
	}
	corrected := fresh(1, x.most)
	operate(y.op, x.op, x.op)
	correct(r.constant(tabulate(x.width(), func(i int) int { return r.p * r.byteScale(i) })).op, x.op, corrected.op)
	asm.VPMINUB(corrected.op, x.op, x.op)
	x.most = tabulate(x.width(), func(i int) int { return min(x.most[i]+y.most[i], 1) * (r.p - 1) })
}
