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
} = (*Field)(nil)

func (*Field) Words() int               { return 2 }
func (*Field) Add(z, x, y []uint64)     { Store(z, Add(Load(x), Load(y))) }
func (*Field) Sub(z, x, y []uint64)     { Store(z, Sub(Load(x), Load(y))) }
func (*Field) Mul(z, x, y []uint64)     { Store(z, Mul(Load(x), Load(y))) }
func (*Field) Square(z, x []uint64)     { Store(z, Square(Load(x))) }
func (*Field) IsZero(x []uint64) uint64 { return isZero(Load(x)) }
func (*Field) Sgn0(x []uint64) uint64   { return canonical(Load(x)).lo & 1 }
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
