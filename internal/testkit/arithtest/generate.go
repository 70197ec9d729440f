package arithtest

import (
	"math"
	"math/big"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// Limbs generates integers of count limbs, biased towards words and runs of
// bits that make carries travel.
func Limbs(count int) *rapid.Generator[[]uint64] {
	word := rapid.OneOf(
		rapid.SampledFrom([]uint64{0, math.MaxUint64}),
		rapid.SampledFrom([]uint64{1, 2, 1<<32 - 1, 1 << 32, 1<<63 - 1, 1 << 63, 1<<63 + 1, math.MaxUint64 - 1}),
		rapid.Map(rapid.Uint64(), func(w uint64) uint64 { return ^w }),
		rapid.Uint64(),
	)
	return rapid.OneOf(
		rapid.SliceOfN(word, count, count),
		rapid.Custom(func(t *rapid.T) []uint64 {
			source, x := uniform(t), make([]uint64, count)
			for i := range x {
				x[i] = source.Uint64()
			}
			return x
		}),
		rapid.Custom(func(t *rapid.T) []uint64 {
			source := uniform(t)
			end := source.IntN(64*count + 1)
			run := new(big.Int).Sub(powerOfTwo(end), powerOfTwo(source.IntN(end+1)*source.IntN(2)))
			return limbs.FromBig(run, count)
		}),
	)
}

// uniform returns a source without rapid's bias towards small numbers.
func uniform(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
}

func powerOfTwo(e int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(e)) }

// Residues generates integers in [0, m) for an odd m, biased towards those that
// are extreme as they stand or in Montgomery form.
func Residues(m *big.Int) *rapid.Generator[*big.Int] {
	count := limbs.Count(m.BitLen())
	patterns := Limbs(count)
	mask := new(big.Int).Sub(powerOfTwo(m.BitLen()), big.NewInt(1))
	rInverse := new(big.Int).ModInverse(powerOfTwo(64*count), m)
	return rapid.Custom(func(t *rapid.T) *big.Int {
		source := uniform(t)
		x := big.NewInt(source.Int64N(5) - 2)
		switch source.IntN(8) {
		case 0, 1: // around 0 and m
		case 2:
			x.Add(x, new(big.Int).Rsh(m, 1))
		case 3:
			x.Neg(limbs.ToBig(patterns.Draw(t, "limbs")))
		default:
			x.And(limbs.ToBig(patterns.Draw(t, "limbs")), mask)
		}
		if source.IntN(4) == 0 {
			x.Mul(x, rInverse)
		}
		return x.Mod(x, m)
	})
}

// values generates elements that are dense, sparse, or the same in every
// coefficient, which fills lazy accumulators when that coefficient is extreme.
func (m *model) values() *rapid.Generator[value] {
	residues := Residues(m.p)
	return rapid.Custom(func(t *rapid.T) value {
		x, source := zeros(m.degree), uniform(t)
		shape, common := source.IntN(6), residues.Draw(t, "coefficient")
		if shape == 0 {
			common.Sub(m.p, big.NewInt(1))
		}
		for i := range x {
			switch {
			case shape <= 2 && m.degree > 1:
				x[i] = common
			case shape > 3 || source.IntN(m.degree) < 2:
				x[i] = residues.Draw(t, "coefficient")
			}
		}
		return x
	})
}

type operation int

const (
	opAdd operation = iota
	opSub
	opMul
	opSquare
	opSelect
	opSetInt
	operations
)

func (op operation) String() string {
	return [...]string{"Add", "Sub", "Mul", "Square", "Select", "SetInt"}[op]
}

// A step sets register z from registers x and y. There are few registers, so
// every kind of aliasing is common.
type step struct {
	op      operation
	z, x, y int
	cond    uint64
	value   value  // for SetInt
	dirt    uint64 // fills z beforehand, unless it is an operand
}

const registers = 4

// programs generates chains of operations. Results stay in the back end's own
// form from step to step, and so reach values that SetInt does not produce.
func (m *model) programs(lanes int) *rapid.Generator[[]step] {
	values := m.values()
	return rapid.Custom(func(t *rapid.T) []step {
		source := uniform(t)
		var program []step
		emit := func(op operation, z, x, y int) {
			s := step{op: op, z: z, x: x, y: y, cond: source.Uint64(), dirt: source.Uint64() | -source.Uint64N(2)}
			if op == opSetInt {
				s.value = values.Draw(t, "value")
			}
			program = append(program, s)
		}
		for z := range registers {
			emit(opSetInt, z, z, z)
			if lanes > 1 && z > 0 {
				emit(opSelect, z-1, z-1, z)
				emit(opSetInt, z, z, z)
			}
		}
		for range 12 {
			op := operation(source.IntN(int(operations)))
			z, x, y := source.IntN(registers), source.IntN(registers), source.IntN(registers)
			emit(op, z, x, y)
			if op <= opSub && source.IntN(8) == 0 {
				// A long run of sums overflows a back end that does not reduce them.
				for range 24 {
					emit(op, z, z, y)
				}
			}
		}
		return program
	})
}
