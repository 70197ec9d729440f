package field_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func ints(values ...int64) (out []*big.Int) {
	for _, v := range values {
		out = append(out, big.NewInt(v))
	}
	return out
}

// monic returns z^n plus the given low coefficients.
func monic(n int, low ...int64) []*big.Int {
	return ints(append(append(low, make([]int64, n-len(low))...), 1)...)
}

func mersenne(n uint) *big.Int {
	one := big.NewInt(1)
	return new(big.Int).Sub(new(big.Int).Lsh(one, n), one)
}

// randomExtension returns an extension whose modulus is dense, with coefficients near p.
func randomExtension(p *big.Int, n int) *field.Field {
	for rng := rand.New(rand.NewPCG(1, 2)); ; {
		modulus := monic(n)
		for _, c := range modulus[:n] {
			c.Sub(p, big.NewInt(1+rng.Int64N(3)+rng.Int64N(3)))
		}
		if k, err := field.NewExtension(p, modulus); err == nil {
			return k
		}
	}
}

// sampleFields has each representation, on both sides of the word limit 2^26.
func sampleFields() []*field.Field {
	below, above := big.NewInt(1<<26-5), big.NewInt(1<<26+15)
	return []*field.Field{
		tinycurves.Field(3), tinycurves.Field(65537), tinycurves.Field(3, 1, 0, 1),
		must(field.NewPrime(below)), must(field.NewPrime(above)), must(field.NewPrime(mersenne(521))),
		must(field.NewPrime(new(big.Int).SetUint64(1<<64 - 1<<32 + 1))),
		must(field.NewExtension(big.NewInt(5), monic(59, 1, 4, 1, 1))),
		must(field.NewExtension(mersenne(127), monic(2, 1))),
		randomExtension(big.NewInt(7), 12), randomExtension(below, 7), randomExtension(above, 3),
	}
}

// model is a field element as plain integer coefficients.
type model []*big.Int

func toModel(a field.Element) (m model) {
	n, p := a.Int(), a.Field().Characteristic()
	for range a.Field().Degree() {
		_, digit := n.QuoRem(n, p, new(big.Int))
		m = append(m, digit)
	}
	return m
}

// reduce returns the Int of m in k.
func (m model) reduce(k *field.Field) *big.Int {
	n, p, modulus, sum := k.Degree(), k.Characteristic(), k.Modulus(), new(big.Int)
	for i := len(m) - 1; i >= n; i-- {
		for j := range n {
			m[i-n+j].Sub(m[i-n+j], new(big.Int).Mul(m[i], modulus[j]))
		}
	}
	for i := n - 1; i >= 0; i-- {
		sum.Mul(sum, p).Add(sum, m[i].Mod(m[i], p))
	}
	return sum
}

func (m model) termwise(other model, op func(z, x, y *big.Int) *big.Int) (r model) {
	for i := range m {
		r = append(r, op(new(big.Int), m[i], other[i]))
	}
	return r
}

func (m model) mul(other model) model {
	r := ints(make([]int64, 2*len(m)-1)...)
	for i, a := range m {
		for j, b := range other {
			r[i+j].Add(r[i+j], new(big.Int).Mul(a, b))
		}
	}
	return r
}

func sampleElements(k *field.Field) []field.Element {
	last := must(k.FromInt(new(big.Int).Sub(k.Order(), big.NewInt(1))))
	sample, rng := []field.Element{k.Zero(), k.One(), k.FromInt64(-1), last}, rand.NewChaCha8([32]byte{})
	for range 6 {
		sample = append(sample, must(k.Random(rng)))
	}
	return sample
}

func TestArithmeticMatchesIntegers(t *testing.T) {
	for _, k := range sampleFields() {
		sample := sampleElements(k)
		for _, a := range sample {
			for _, b := range sample {
				x, y := toModel(a), toModel(b)
				for op, r := range map[string][2]*big.Int{
					"+": {a.Add(b).Int(), x.termwise(y, (*big.Int).Add).reduce(k)},
					"-": {a.Sub(b).Int(), x.termwise(y, (*big.Int).Sub).reduce(k)},
					"*": {a.Mul(b).Int(), x.mul(y).reduce(k)},
				} {
					if r[0].Cmp(r[1]) != 0 {
						t.Fatalf("%v: %v %s %v = %v, want %v", k, a, op, b, r[0], r[1])
					}
				}
			}
		}
	}
}

func TestInversesPowersAndRoots(t *testing.T) {
	for _, k := range sampleFields() {
		for _, a := range sampleElements(k) {
			inverse := a.Inverse()
			if a.IsZero() != inverse.IsZero() || !a.IsZero() && !a.Mul(inverse).IsOne() {
				t.Fatalf("%v: 1/%v = %v", k, a, inverse)
			}
			if !a.Exp(k.Order()).Equal(a) || !a.Exp(big.NewInt(-2)).Equal(inverse.Mul(inverse)) || !a.Exp(new(big.Int)).IsOne() {
				t.Fatalf("%v: a power of %v is wrong", k, a)
			}
			if r, ok := a.Mul(a).Sqrt(); !ok || r.Sgn0() != 0 || !r.Equal(a) && !r.Equal(a.Neg()) {
				t.Fatalf("%v: the square of %v has the root %v, %v", k, a, r, ok)
			}
			if r, ok := a.Sqrt(); ok != a.IsSquare() || ok != r.Mul(r).Equal(a) {
				t.Fatalf("%v: %v has the root %v, %v", k, a, r, ok)
			}
		}
	}
}

func TestEverySquareOfTinyFields(t *testing.T) {
	for _, k := range []*field.Field{tinycurves.Field(3), tinycurves.Field(257), tinycurves.Field(5, 2, 0, 1), randomExtension(big.NewInt(7), 3)} {
		squares := map[string]bool{}
		for _, a := range tinycurves.Elements(k) {
			squares[a.Mul(a).String()] = true
		}
		for _, a := range tinycurves.Elements(k) {
			if r, ok := a.Sqrt(); ok != squares[a.String()] || ok != a.IsSquare() || ok != r.Mul(r).Equal(a) {
				t.Fatalf("%v: %v has the root %v, %v", k, a, r, ok)
			}
		}
	}
}

func TestSgn0(t *testing.T) {
	elements := tinycurves.Elements(tinycurves.Field(5, 2, 0, 1))
	for n, want := range map[int]int{0: 0, 1: 1, 4: 0, 5: 1, 6: 1, 7: 0, 10: 0, 13: 1} {
		if got := elements[n].Sgn0(); got != want {
			t.Errorf("sgn0(%d + %d z) = %d", n%5, n/5, got)
		}
	}
}

func TestConstructorsRefuse(t *testing.T) {
	five := big.NewInt(5)
	for name, c := range map[string]struct {
		p       *big.Int
		modulus []*big.Int
		want    error
	}{
		"no p":                  {nil, monic(1), field.ErrCharacteristic},
		"p = 1":                 {big.NewInt(1), monic(1), field.ErrCharacteristic},
		"p = 2":                 {big.NewInt(2), monic(1), field.ErrCharacteristic},
		"negative p":            {big.NewInt(-5), monic(1), field.ErrCharacteristic},
		"a Carmichael number":   {big.NewInt(561), monic(1), field.ErrCharacteristic},
		"huge p":                {mersenne(607), monic(1), field.ErrTooLarge},
		"huge degree":           {five, monic(field.MaxDegree + 1), field.ErrTooLarge},
		"huge q":                {mersenne(521), monic(8), field.ErrTooLarge},
		"no modulus":            {five, nil, field.ErrModulus},
		"not monic":             {five, ints(2, 0, 2), field.ErrModulus},
		"unreduced":             {five, ints(7, 0, 1), field.ErrModulus},
		"negative coefficient":  {five, ints(-2, 0, 1), field.ErrModulus},
		"missing coefficient":   {five, []*big.Int{nil, big.NewInt(1)}, field.ErrModulus},
		"the square of z^2 + 2": {five, ints(4, 0, 4, 0, 1), field.ErrModulus},
		"the square of z^2 + 1": {mersenne(127), ints(1, 0, 2, 0, 1), field.ErrModulus},
	} {
		if _, err := field.NewExtension(c.p, c.modulus); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
	k := tinycurves.Field(5, 2, 0, 1)
	for _, n := range append(ints(-1, 25), nil) {
		if _, err := k.FromInt(n); !errors.Is(err, field.ErrRange) {
			t.Errorf("FromInt(%v): got %v", n, err)
		}
	}
	if _, err := k.Random(bytes.NewReader(make([]byte, 16))); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a short reader: got %v", err)
	}
}

func TestFieldsShareNoIntegers(t *testing.T) {
	p, modulus := big.NewInt(5), ints(2, 0, 1)
	k := must(field.NewExtension(p, modulus))
	for _, n := range []*big.Int{p, modulus[0], k.Characteristic(), k.Order(), k.Modulus()[0]} {
		n.SetInt64(3)
	}
	if !k.Equal(tinycurves.Field(5, 2, 0, 1)) || k.Order().Int64() != 25 {
		t.Errorf("the field became %v modulo %v", k, k.Modulus())
	}
}

func TestMixingFields(t *testing.T) {
	a, same, other := tinycurves.Field(5, 2, 0, 1).One(), tinycurves.Field(5, 2, 0, 1).One(), tinycurves.Field(5, 3, 0, 1).One()
	if !a.Sub(same).IsZero() || a.Equal(other) {
		t.Error("fields are not compared by value")
	}
	for want, misuse := range map[string]func(){
		"field: operands from different fields":          func() { a.Add(other) },
		"field: use of an uninitialised Element or Poly": func() { field.Element{}.IsZero() },
		"field: division by the zero polynomial":         func() { a.Field().NewPoly(a).Mod(a.Field().NewPoly()) },
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); got != want {
					t.Errorf("the panic is %q, want %q", got, want)
				}
			}()
			misuse()
		}()
	}
}

func BenchmarkNewExtension(b *testing.B) {
	p, modulus := big.NewInt(5), monic(59, 1, 4, 1, 1)
	for b.Loop() {
		must(field.NewExtension(p, modulus))
	}
}
