package vm

import (
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/arith/extension"
	"github.com/etajac/etajac/internal/engine/arith/prime"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// The fields have q - 1 divisible by 2, 4, 8, 16 and 256, and even degrees too.
func TestInversesAndRootsOnWholeFields(t *testing.T) {
	w := Acquire()
	defer w.Release()
	for _, k := range []*field.Field{
		tinycurves.Field(3), tinycurves.Field(13), tinycurves.Field(257),
		tinycurves.Field(3, 1, 0, 1), tinycurves.Field(7, 1, 0, 1), tinycurves.Field(5, 1, 1, 0, 1),
	} {
		var f arith.Field
		if k.Degree() == 1 {
			f = prime.New(k.Characteristic())
		} else {
			f = extension.New(k.Characteristic(), k.Modulus())
		}
		m := New(f, k)
		value := func(x []uint64) field.Element {
			n := []uint64{0}
			m.Int(n, x)
			c, err := k.FromInt(new(big.Int).SetUint64(n[0]))
			if err != nil {
				t.Fatal(err)
			}
			return c
		}
		all := tinycurves.Elements(k)
		for _, c := range all {
			x, z := m.Constant(c), w.Take(m.Words())
			if m.Invert(w, z, x); !value(z).Equal(c.Inverse()) {
				t.Errorf("F_%v: 1/%v is not %v", k.Order(), c, value(z))
			}
			square := slices.ContainsFunc(all, func(r field.Element) bool { return r.Mul(r).Equal(c) })
			if (m.IsSquare(w, x)&1 == 1) != square {
				t.Errorf("F_%v: IsSquare(%v) is wrong", k.Order(), c)
			}
			if m.InvSqrt(w, x, x); square && !value(x).Mul(value(x)).Equal(c.Inverse()) {
				t.Errorf("F_%v: InvSqrt(%v) is not %v", k.Order(), c, value(x))
			}
		}
	}
}

func TestReleaseWipesEveryBuffer(t *testing.T) {
	w := Acquire()
	var taken [][]uint64
	for _, n := range []int{3, 5000, 1 << 18, 7} {
		x := w.Take(n)
		for i := range x {
			x[i] = 1
		}
		taken = append(taken, x)
	}
	w.Rewind(0)
	w.Release()
	for _, x := range taken {
		if slices.Max(x) != 0 {
			t.Errorf("%d words survive Release", len(x))
		}
	}
}
