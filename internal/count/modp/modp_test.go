package modp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/field"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixture compares a Ring with package field.
type fixture struct {
	*testing.T
	*Ring
	general *field.Field
	random  *rand.ChaCha8
}

// onEachField runs test on primes at each edge of the words and of R.
func onEachField(t *testing.T, test func(fixture)) {
	for _, c := range []struct {
		bits   uint
		offset int64
	}{{10, -15}, {61, -1}, {64, -59}, {64, 13}, {127, -1}, {127, 29}, {128, 573}, {130, -5}} {
		p := new(big.Int).Lsh(big.NewInt(1), c.bits)
		general := must(field.NewPrime(p.Add(p, big.NewInt(c.offset))))
		t.Run(p.String(), func(t *testing.T) { test(fixture{t, NewRing(NewField(general)), general, rand.NewChaCha8([32]byte{})}) })
	}
}

func (f fixture) element() Element { return f.K.Import(must(f.general.Random(f.random))) }

func (f fixture) monic(degree int) (a Poly) {
	for range degree {
		a = append(a, f.element())
	}
	return append(a, f.K.One())
}

func (f fixture) export(a Poly) field.Poly {
	var coefficients []field.Element
	for _, c := range a {
		coefficients = append(coefficients, f.K.Export(c))
	}
	return f.general.NewPoly(coefficients...)
}

func (f fixture) same(what string, got Poly, want field.Poly) {
	f.Helper()
	if got.Degree() != want.Degree() || !f.export(got).Equal(want) {
		f.Errorf("%s of degree %d is wrong", what, want.Degree())
	}
}

// largest is the element whose representation is p - 1.
func (f fixture) largest() Element { return f.K.Neg(Element{w0: 1}) }

func TestFieldAgreesWithPackageField(t *testing.T) {
	onEachField(t, func(f fixture) {
		k, out := f.K, f.K.Export
		elements := []Element{{}, {w0: 1}, k.One(), k.Neg(k.One()), f.largest()}
		for range 15 {
			elements = append(elements, f.element())
		}
		inverses := slices.Clone(elements)
		k.InvertAll(inverses, make([]Element, len(inverses)))
		for i, a := range elements {
			for _, b := range elements {
				x, y := out(a), out(b)
				if k.Add(a, b) != k.Import(x.Add(y)) || k.Sub(a, b) != k.Import(x.Sub(y)) || k.Mul(a, b) != k.Import(x.Mul(y)) ||
					k.MulAdd(a, b, b, b) != k.Import(x.Add(y).Mul(y)) || inverses[i] != k.Import(x.Inverse()) {
					f.Fatalf("wrong on %v and %v", x, y)
				}
			}
		}
	})
}

func TestProducts(t *testing.T) {
	onEachField(t, func(f fixture) {
		for _, degrees := range [][2]int{{0, 0}, {1, 40}, {22, 23}, {23, 23}, {31, 32}, {32, 32}, {25, 70}, {25, 71}, {30, 150}} {
			a, b := f.monic(degrees[0]), f.monic(degrees[1])
			f.same("a product", f.Mul(a, b), f.export(a).Mul(f.export(b)))
			f.same("a square", f.Mul(a, a), f.export(a).Mul(f.export(a)))
		}
		// The largest coefficients there are. The square's count up and down.
		const n = 3000
		var want Element
		step := f.K.Mul(f.largest(), f.largest())
		a := slices.Repeat(Poly{f.largest()}, n)
		square := f.Mul(a, a)
		for i := range n {
			if want = f.K.Add(want, step); square[i] != want || square[2*n-2-i] != want {
				f.Fatalf("coefficient %d is wrong", i)
			}
		}
	})
}

func TestEuclid(t *testing.T) {
	onEachField(t, func(f fixture) {
		common := f.monic(5)
		// The gap in the first makes a quotient of high degree.
		a, b := f.Mul(common, f.Add(f.monic(3), f.monic(0).Shift(20))), f.Mul(common, f.monic(9))
		f.same("a gcd", f.GCD(a, b), f.export(a).GCD(f.export(b)))
		f.same("a gcd", f.GCD(b, a), f.export(a).GCD(f.export(b)))
		f.same("a gcd with 0", f.GCD(nil, a), f.export(a))
		f.same("a quotient", f.Div(a, b), f.export(a).Div(f.export(b)))
		if inverse, shared := f.Modulo(a).Inverse(b); inverse != nil || !slices.Equal(shared, f.GCD(a, b)) {
			f.Error("a zero divisor was not reported")
		}
		if _, shared := f.Modulo(a).Inverse(nil); !slices.Equal(shared, a) {
			f.Error("0 was not reported")
		}
	})
}

func TestQuotient(t *testing.T) {
	onEachField(t, func(f fixture) {
		for _, n := range []int{1, 2, 32, 33, 45} {
			q, a, b := f.Modulo(f.monic(n)), f.monic(n-1), f.monic(n-1)
			m, long := f.export(q.Modulus), f.monic(3*n+30)
			f.same("a remainder", q.Reduce(long), f.export(long).Mod(m))
			f.same("a product", q.Mul(a, b), f.export(a).Mul(f.export(b)).Mod(m))
			if inverse, shared := q.Inverse(a); shared == nil {
				f.same("an inverse", q.Mul(a, inverse), f.general.NewPolyInt64(1))
			}
			power, value, h := Poly{f.K.One()}, Poly(nil), f.monic(40)
			for i, c := range h {
				if got := q.Exp(a, big.NewInt(int64(i))); !slices.Equal(got, power) {
					f.Fatalf("power %d is wrong", i)
				}
				value, power = f.Add(value, f.Scale(power, c)), q.Mul(power, a)
			}
			f.same("a composition", q.Powers(a, 30).Substitute(h), f.export(value))
		}
	})
}

// The nodes are the roots of a modulus, so traces there are sums of values.
func TestInterpolationAndTraces(t *testing.T) {
	onEachField(t, func(f fixture) {
		k := f.K
		p := f.Progression(k.Import(f.general.FromInt64(11)))
		a, b := f.monic(29), f.monic(29)
		all := p.Eval(a, 50)
		var indexes []int
		var values []Element
		traces := make([]Element, 60)
		for i := 1; len(indexes) < 30; i += 1 + len(indexes)%2 {
			x, ok := p.Point(i)
			if !ok || all[i] != k.Import(f.export(a).Eval(k.Export(x))) {
				f.Fatalf("value %d is wrong", i)
			}
			indexes, values = append(indexes, i), append(values, all[i])
			for j, term := 0, k.Import(f.export(b).Eval(k.Export(x))); j < len(traces); j, term = j+1, k.Mul(term, x) {
				traces[j] = k.Add(traces[j], term)
			}
		}
		nodes := p.Nodes(indexes)
		f.same("an interpolant", nodes.Interpolate(values), f.export(a))
		if !slices.Equal(f.Modulo(nodes.Vanishing).Powers(Poly{{}, k.One()}, 50).Traces(b, 60), traces) {
			f.Error("the traces are wrong")
		}
		f.same("a recurrence", f.Recurrence(traces), f.export(nodes.Vanishing))
		if _, ok := f.Progression(k.Neg(k.One())).Point(2); ok {
			f.Error("a progression repeated itself")
		}
	})
}

func BenchmarkQuotientMul(b *testing.B) {
	p := new(big.Int).Lsh(big.NewInt(1), 127)
	general := must(field.NewPrime(p.Sub(p, big.NewInt(1))))
	f := fixture{Ring: NewRing(NewField(general)), general: general, random: rand.NewChaCha8([32]byte{})}
	q, x, y := f.Modulo(f.monic(2520)), f.monic(2519), f.monic(2519)
	for b.Loop() {
		q.Mul(x, y)
	}
}
