package x86

import (
	"math/big"
	"strconv"
	"strings"
)

// A definition gives one element of a result, as the section "Operation" does
// in volume 2 of Intel's Software Developer's Manual.
type definition struct {
	bits    int // of an element of the result; for a mask register, of the sources
	element func(j int, s sources) uint64
}

// sources are Intel's DEST, SRC1 and SRC2, or SRC alone in src1.
type sources struct {
	dest, src1, src2 field
	imm, vl          int // vl is in bits
	hasImm           bool
}

// field is a register as a string of bits.
type field []byte

// at returns element j, of n bits.
func (f field) at(j, n int) (x uint64) {
	for i := range n {
		x |= uint64(f[(j*n+i)/8]>>((j*n+i)%8)&1) << i
	}
	return x
}

func (f field) signedAt(j, n int) int64 { return int64(f.at(j, n)) << (64 - n) >> (64 - n) }

// pinned defines what AVX2 lacks, and what it has that crosses the halves of a Z register.
var pinned = map[string]definition{}

func pin(names string, bits int, element func(j int, s sources) uint64) {
	for name := range strings.FieldsSeq(names) {
		pinned[name] = definition{bits, element}
	}
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func init() {
	product52 := func(j int, s sources) *big.Int {
		a, b := new(big.Int).SetUint64(s.src1.at(j, 64)%(1<<52)), new(big.Int).SetUint64(s.src2.at(j, 64)%(1<<52))
		return a.Mul(a, b)
	}
	pin("VPMADD52LUQ", 64, func(j int, s sources) uint64 {
		return s.dest.at(j, 64) + new(big.Int).Mod(product52(j, s), big.NewInt(1<<52)).Uint64()
	})
	pin("VPMADD52HUQ", 64, func(j int, s sources) uint64 {
		return s.dest.at(j, 64) + new(big.Int).Rsh(product52(j, s), 52).Uint64()
	})
	pin("VPDPBUSD", 32, func(j int, s sources) uint64 {
		sum := s.dest.at(j, 32)
		for i := 4 * j; i < 4*j+4; i++ {
			sum += s.src1.at(i, 8) * uint64(s.src2.signedAt(i, 8))
		}
		return sum
	})
	pin("VPDPWSSD", 32, func(j int, s sources) uint64 {
		return s.dest.at(j, 32) + uint64(s.src1.signedAt(2*j, 16)*s.src2.signedAt(2*j, 16)+s.src1.signedAt(2*j+1, 16)*s.src2.signedAt(2*j+1, 16))
	})
	pin("VMOVD", 32, func(j int, s sources) uint64 { return s.src1.at(0, 32) })
	pin("VMOVQ", 64, func(j int, s sources) uint64 { return s.src1.at(0, 64) })
	pin("VBROADCASTSS", 32, func(j int, s sources) uint64 { return s.src1.at(0, 32) })
	pin("VBROADCASTSD", 64, func(j int, s sources) uint64 { return s.src1.at(0, 64) })

	sizes := map[string]int{"B": 8, "W": 16, "D": 32, "Q": 64}
	for suffix, n := range sizes {
		pinLanes(suffix, n)
		pinMasks(suffix, n)
		pinPermutes(suffix, n)
		for wide, m := range sizes {
			pin("VPMOVZX"+suffix+wide, m, func(j int, s sources) uint64 { return s.src1.at(j, n) })
			pin("VPMOVSX"+suffix+wide, m, func(j int, s sources) uint64 { return uint64(s.src1.signedAt(j, n)) })
			pin("VPMOV"+wide+suffix, n, func(j int, s sources) uint64 { return s.src1.at(j, m) })
		}
	}
	for suffix, shape := range map[string][2]int{"I32X4": {32, 4}, "I32X8": {32, 8}, "I64X2": {64, 2}, "I64X4": {64, 4}} {
		pinParts(suffix, shape[0], shape[1])
	}
}

func pinLanes(suffix string, n int) {
	for stem, f := range map[string]func(a, b uint64) uint64{
		"VPAND":  func(a, b uint64) uint64 { return a & b },
		"VPANDN": func(a, b uint64) uint64 { return b &^ a },
		"VPOR":   func(a, b uint64) uint64 { return a | b },
		"VPXOR":  func(a, b uint64) uint64 { return a ^ b },
		"VPMULL": func(a, b uint64) uint64 { return a * b },
		"VPMINU": func(a, b uint64) uint64 { return pick(a < b, a, b) },
		"VPMAXU": func(a, b uint64) uint64 { return pick(a > b, a, b) },
		"VPSLLV": func(a, b uint64) uint64 { return pick(b < uint64(n), a<<b, 0) },
		"VPSRLV": func(a, b uint64) uint64 { return pick(b < uint64(n), a>>b, 0) },
	} {
		pin(stem+suffix, n, func(j int, s sources) uint64 { return f(s.src1.at(j, n), s.src2.at(j, n)) })
	}
	for stem, f := range map[string]func(a, b int64) int64{
		"VPMINS": func(a, b int64) int64 { return pick(a < b, a, b) },
		"VPMAXS": func(a, b int64) int64 { return pick(a > b, a, b) },
		"VPABS":  func(a, _ int64) int64 { return pick(a < 0, -a, a) },
		"VPSRAV": func(a, b int64) int64 { return a >> min(uint64(b), uint64(n-1)) },
	} {
		pin(stem+suffix, n, func(j int, s sources) uint64 { return uint64(f(s.src1.signedAt(j, n), s.src2.signedAt(j, n))) })
	}
	count := func(s sources) uint64 { return pick(s.hasImm, uint64(s.imm), s.src2.at(0, 64)) }
	pin("VPSLL"+suffix, n, func(j int, s sources) uint64 { return s.src1.at(j, n) << count(s) })
	pin("VPSRL"+suffix, n, func(j int, s sources) uint64 { return s.src1.at(j, n) >> count(s) })
	pin("VPSRA"+suffix, n, func(j int, s sources) uint64 { return uint64(s.src1.signedAt(j, n) >> count(s)) })
	pin("VPTERNLOG"+suffix, n, func(j int, s sources) (x uint64) {
		for k := range n {
			x |= uint64(s.imm) >> (s.dest.at(j*n+k, 1)<<2 + s.src1.at(j*n+k, 1)<<1 + s.src2.at(j*n+k, 1)) & 1 << k
		}
		return x
	})
	pin("VPBLENDM"+suffix, n, func(j int, s sources) uint64 { return s.src2.at(j, n) })
	pin("VPBROADCAST"+suffix, n, func(_ int, s sources) uint64 { return s.src1.at(0, n) })
	pin("VPEXTR"+suffix, n, func(_ int, s sources) uint64 { return s.src1.at(s.imm%(128/n), n) })
	pin("VPINSR"+suffix, n, func(j int, s sources) uint64 { return pick(j == s.imm%(128/n), s.src2.at(0, n), s.src1.at(j, n)) })
	bits := strconv.Itoa(n)
	pin("VMOVDQU"+bits+" VMOVDQA"+bits, n, func(j int, s sources) uint64 { return s.src1.at(j, n) })
}

func pinMasks(suffix string, n int) {
	compare := func(imm int, less, equal bool) bool {
		return [8]bool{equal, less, less || equal, false, !equal, !less, !less && !equal, true}[imm%8]
	}
	for stem, f := range map[string]func(a, b int64, imm int) bool{
		"VPCMPEQ":  func(a, b int64, _ int) bool { return a == b },
		"VPCMPGT":  func(a, b int64, _ int) bool { return a > b },
		"VPCMP":    func(a, b int64, imm int) bool { return compare(imm, a < b, a == b) },
		"VPCMPU":   func(a, b int64, imm int) bool { return compare(imm, uint64(a) < uint64(b), a == b) },
		"VPTESTM":  func(a, b int64, _ int) bool { return a&b != 0 },
		"VPTESTNM": func(a, b int64, _ int) bool { return a&b == 0 },
	} {
		pin(stem+suffix, n, func(j int, s sources) uint64 { return bit(f(s.src1.signedAt(j, n), s.src2.signedAt(j, n), s.imm)) })
	}
	pin("VPMOV"+suffix+"2M", n, func(j int, s sources) uint64 { return s.src1.at(j*n+n-1, 1) })
	pin("VPMOVM2"+suffix, n, func(j int, s sources) uint64 { return pick[uint64](s.src1.at(j, 1) == 1, 1<<64-1, 0) })
	// The truth table of each, from SRC1 = SRC2 = 0 up, with SRC2 changing faster.
	for stem, table := range map[string]string{
		"KMOV": "0011", "KNOT": "1100", "KAND": "0001", "KANDN": "0100", "KOR": "0111", "KXOR": "0110", "KXNOR": "1001",
	} {
		pin(stem+suffix, n, func(_ int, s sources) (x uint64) {
			for k := range n {
				x |= uint64(table[2*s.src1.at(k, 1)+s.src2.at(k, 1)]-'0') << k
			}
			return x
		})
	}
}

func pinPermutes(suffix string, n int) {
	// joined is element i of the register high:low.
	joined := func(s sources, low, high field, i uint64) uint64 {
		kl := uint64(s.vl / n)
		return pick(i/kl%2 == 1, high, low).at(int(i%kl), n)
	}
	pin("VPERM"+suffix, n, func(j int, s sources) uint64 {
		if s.hasImm {
			return s.src1.at(j/4*4+s.imm>>(2*(j%4))%4, n)
		}
		return joined(s, s.src2, s.src2, s.src1.at(j, n))
	})
	pin("VPERMI2"+suffix, n, func(j int, s sources) uint64 { return joined(s, s.src1, s.src2, s.dest.at(j, n)) })
	pin("VPERMT2"+suffix, n, func(j int, s sources) uint64 { return joined(s, s.dest, s.src2, s.src1.at(j, n)) })
	pin("VALIGN"+suffix, n, func(j int, s sources) uint64 { return joined(s, s.src2, s.src1, uint64(j+s.imm%(s.vl/n))) })
}

// pinParts defines the instructions on parts of count elements, of n bits each.
func pinParts(suffix string, n, count int) {
	chosen := func(s sources) int { return s.imm % (s.vl / (n * count)) }
	pin("VBROADCAST"+suffix, n, func(j int, s sources) uint64 { return s.src1.at(j%count, n) })
	pin("VEXTRACT"+suffix, n, func(j int, s sources) uint64 { return s.src1.at(chosen(s)*count+j, n) })
	pin("VINSERT"+suffix, n, func(j int, s sources) uint64 {
		return pick(j/count == chosen(s), s.src2.at(j%count, n), s.src1.at(j, n))
	})
	pin("VSHUF"+suffix, n, func(j int, s sources) uint64 {
		part := j / count
		if s.vl == 256 {
			return pick(part == 0, s.src1, s.src2).at(s.imm>>part%2*count+j%count, n)
		}
		return pick(part < 2, s.src1, s.src2).at(s.imm>>(2*part)%4*count+j%count, n)
	})
}
