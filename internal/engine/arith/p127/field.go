package p127

import (
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

// Field is arith.Field and arith.Rooter on the two words of an Element.
type Field struct{ mulx bool }

// New returns the field on the fastest path that features allow.
func New(features cpufeature.Set) *Field { return &Field{features.Has(cpufeature.MULX)} }

var _ interface {
	arith.Field
	arith.Rooter
	arith.RunRooter
} = (*Field)(nil)

func (*Field) Words() int               { return 2 }
func (*Field) Add(z, x, y []uint64)     { Store(z, Add(Load(x), Load(y))) }
func (*Field) Sub(z, x, y []uint64)     { Store(z, Sub(Load(x), Load(y))) }
func (*Field) Mul(z, x, y []uint64)     { Store(z, Mul(Load(x), Load(y))) }
func (*Field) Square(z, x []uint64)     { Store(z, Square(Load(x))) }
func (*Field) IsZero(x []uint64) uint64 { return IsZero(x[0], x[1]) }
func (*Field) Sgn0(x []uint64) uint64   { return Sgn0(x[0], x[1]) }
func (*Field) SetInt(z, n []uint64)     { Store(z, Load(n)) }
func (*Field) Int(n, x []uint64)        { Store(n, canonical(Load(x))) }

func (*Field) Select(z, x, y []uint64, cond uint64) { Store(z, Select(Load(x), Load(y), cond)) }

// RootChain reaches x^((p-3)/4) = x^(2^125 - 1). Starting from powers[0] = x,
// a step squares the last power and multiplies it by powers[Factor], whose
// exponent is that many ones. In all: 124 squarings and 9 products.
var RootChain = [...]struct{ Squarings, Factor int }{
	{1, 0}, {2, 1}, {1, 0}, // 2, 4, 5
	{5, 3}, {10, 4}, {5, 3}, // 10, 20, 25
	{25, 6}, {50, 7}, {25, 6}, // 50, 100, 125
}

func invSqrt(x Element) Element {
	powers := [len(RootChain) + 1]Element{x}
	for i, step := range RootChain {
		for range step.Squarings {
			x = Square(x)
		}
		x = Mul(x, powers[step.Factor])
		powers[i+1] = x
	}
	return x
}

// InvSqrtRun is arith.RunRooter's method in Go. It interleaves up to three chains.
func InvSqrtRun(z, x []uint64) {
	for len(x) > 0 {
		var powers [len(RootChain) + 1][3]Element
		count := min(len(x)/2, len(powers[0]))
		for i := range count {
			powers[0][i] = Load(x[2*i:])
		}
		for n, step := range RootChain {
			powers[n+1] = powers[n]
			next := powers[n+1][:count]
			for range step.Squarings {
				for i, power := range next {
					next[i] = Square(power)
				}
			}
			for i, power := range next {
				next[i] = Mul(power, powers[step.Factor][i])
			}
		}
		for i := range count {
			Store(z[2*i:], powers[len(RootChain)][i])
		}
		z, x = z[2*count:], x[2*count:]
	}
}
