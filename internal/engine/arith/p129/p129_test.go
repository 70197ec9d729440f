package p129

import (
	"math"
	"math/big"
	"testing"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

func modulus() *big.Int { return limbs.ToBig([]uint64{573, 0, 1}) }

func (x Element) big() *big.Int { return limbs.ToBig([]uint64{x.w0, x.w1, x.w2}) }

func TestConformance(t *testing.T) { arithtest.Run(t, Field{}, modulus(), nil) }

// Every operation must accept the whole range below 2^129, and stay in it.
func TestExtremeForms(t *testing.T) {
	const top = math.MaxUint64
	var forms []Element
	for _, w0 := range []uint64{0, 1, offset - 1, offset, offset + 1, 2 * offset, top / offset, 1 << 63, top - 2*offset, top - offset, top - offset + 1, top} {
		for _, w1 := range []uint64{0, 1, top / offset, top/offset + 1, 1<<63 - 1, 1 << 63, top - 1, top} {
			forms = append(forms, Element{w0, w1, 0}, Element{w0, w1, 1})
		}
	}
	for seed := range 60 {
		x := Load(arithtest.Limbs(3).Example(seed))
		forms = append(forms, Element{x.w0, x.w1, x.w2 & 1})
	}
	p, want := modulus(), new(big.Int)
	for _, x := range forms {
		check := func(name string, y, got Element, want *big.Int) {
			if got.w2 > 1 || canonical(got).big().Cmp(want.Mod(want, p)) != 0 {
				t.Fatalf("%s(%#x, %#x) = %#x, want %#x", name, x, y, got, want)
			}
		}
		a := x.big()
		check("canonical", x, x, want.Set(a))
		check("Neg", x, Neg(x), want.Neg(a))
		check("Square", x, Square(x), want.Mul(a, a))
		for _, y := range forms {
			b := y.big()
			check("Add", y, Add(x, y), want.Add(a, b))
			check("Sub", y, Sub(x, y), want.Sub(a, b))
			check("Mul", y, Mul(x, y), want.Mul(a, b))
		}
	}
}

var sink [2]Element

// Two chains run side by side, as independent terms of a formula do, so each
// iteration is two operations.
func BenchmarkElementPair(b *testing.B) {
	step := Element{0x0123456789abcdef, 0xfedcba9876543210, 1}
	b.Run("AddSub", func(b *testing.B) {
		x, y := sink[0], sink[1]
		for range b.N {
			x, y = Add(x, step), Sub(y, step)
		}
		sink = [2]Element{x, y}
	})
	b.Run("Mul", func(b *testing.B) {
		x, y := step, Neg(step)
		for range b.N {
			x, y = Mul(x, step), Mul(y, step)
		}
		sink = [2]Element{x, y}
	})
}
