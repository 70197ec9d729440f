package p129

import "github.com/etajac/etajac/internal/engine/limbs"

// Field implements arith.Field on the three words of an [Element].
type Field struct{}

func (Field) Words() int                           { return 3 }
func (Field) Add(z, x, y []uint64)                 { Store(z, Add(Load(x), Load(y))) }
func (Field) Sub(z, x, y []uint64)                 { Store(z, Sub(Load(x), Load(y))) }
func (Field) Mul(z, x, y []uint64)                 { Store(z, Mul(Load(x), Load(y))) }
func (Field) Square(z, x []uint64)                 { Store(z, Square(Load(x))) }
func (Field) Select(z, x, y []uint64, cond uint64) { limbs.Select(z, x, y, cond&1) }
func (Field) Sgn0(x []uint64) uint64               { return canonical(Load(x)).w0 & 1 }
func (Field) SetInt(z, n []uint64)                 { Store(z, Load(n)) }
func (Field) Int(n, x []uint64)                    { Store(n, canonical(Load(x))) }

func (f Field) IsZero(x []uint64) uint64 {
	var n [3]uint64
	f.Int(n[:], x)
	return limbs.IsZero(n[:])
}
