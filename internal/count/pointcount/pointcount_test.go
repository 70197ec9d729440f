package pointcount

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/weil"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newRandom() *rand.ChaCha8 { return rand.NewChaCha8([32]byte{}) }

func randomCurve(k *field.Field, genus int, random *rand.ChaCha8) *endo.Endomorphism {
	family := endo.Mestre5
	if genus == 3 {
		family = endo.Mestre7
	}
	for {
		if eta, err := family(must(k.Random(random)), must(k.Random(random))); err == nil {
			return eta
		}
	}
}

// wordFields covers the widest lanes, the most lanes and a dense modulus.
func wordFields() []*field.Field {
	f := tinycurves.Field
	return []*field.Field{
		f(3), f(257), f(1<<42 - 11), f(65519, 1, 0, 1), f(7, 1, 1, 3, 1),
		f(3, 1, 2, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1),
	}
}

func TestWordFieldAgreesWithField(t *testing.T) {
	random := newRandom()
	for _, general := range wordFields() {
		k := newWordField(general)
		elements := []field.Element{general.Zero(), general.One(), must(general.FromInt(new(big.Int).SetUint64(k.q - 1)))}
		for range 20 {
			elements = append(elements, must(general.Random(random)))
		}
		var inverses []uint64
		for _, a := range elements {
			inverses = append(inverses, k.fromElement(a))
		}
		k.invertAll(inverses, make([]uint64, len(inverses)))
		for i, a := range elements {
			if !k.toElement(inverses[i]).Equal(a.Inverse()) {
				t.Fatalf("%v: the inverse of %v is wrong", general, a)
			}
			for _, b := range elements {
				x, y := k.fromElement(a), k.fromElement(b)
				if k.add(x, y) != k.fromElement(a.Add(b)) || k.sub(x, y) != k.fromElement(a.Sub(b)) || k.mul(x, y) != k.fromElement(a.Mul(b)) {
					t.Fatalf("%v: wrong on %v and %v", general, a, b)
				}
			}
		}
	}
}

func TestAddToAllAgreesWithCantor(t *testing.T) {
	for _, c := range tinycurves.All() {
		if c.Order > 1000 || !testkit.Long() && c.Order > 100 {
			continue
		}
		k, classes := newAdder(c.Eta.Curve()), c.Classes()
		for j := 0; j < len(classes); j += len(classes) / 3 {
			var lanes []class
			for _, d := range classes {
				lanes = append(lanes, k.fromDivisor(d))
			}
			step := lanes[j]
			k.addToAll(lanes, &step)
			for i, d := range classes {
				if !k.toDivisor(&lanes[i]).Equal(d.Add(classes[j])) {
					t.Fatalf("%s: %v + %v is wrong", c.Name, d, classes[j])
				}
			}
		}
	}
}

func TestExhaustiveAgreesWithCountedPoints(t *testing.T) {
	for _, c := range tinycurves.All() {
		var want weil.Polynomial
		for _, a := range c.CharPoly {
			want = append(want, big.NewInt(int64(a)))
		}
		if got := Exhaustive(c.Eta.Curve()); !got.Equal(want) {
			t.Errorf("%s: got %v, want %v", c.Name, got, want)
		}
	}
}

// Just past the tiny fields, exceptional sums and false matches are commonest.
func TestCountAgreesWithExhaustive(t *testing.T) {
	random, f := newRandom(), tinycurves.Field
	for _, c := range []struct {
		k     *field.Field
		genus int
	}{{f(257), 2}, {f(19, 1, 0, 1), 2}, {f(41), 3}, {f(7, 1, 0, 1), 3}} {
		for range 3 {
			eta := randomCurve(c.k, c.genus, random)
			got, err := Count(t.Context(), eta, random)
			if want := Exhaustive(eta.Curve()); IsTiny(eta.Curve()) || err != nil || !got.Equal(want) {
				t.Errorf("%v over %v: got %v, %v, want %v", eta.Curve().F(), c.k, got, err, want)
			}
			if !testkit.Long() {
				break
			}
		}
	}
}

func TestCountRefusesAndStops(t *testing.T) {
	random := newRandom()
	if _, err := Count(t.Context(), randomCurve(tinycurves.Field(1<<61-1), 2, random), random); err == nil {
		t.Error("a 61-bit field was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Count(ctx, randomCurve(tinycurves.Field(1<<31-1), 2, random), random); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Each false polynomial is a Weil polynomial with the true value at 1.
func TestCheckTellsPolynomialsOfOneOrderApart(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	random := newRandom()
	for _, c := range []struct {
		why    string
		q      int64
		change []int64 // to the upper coefficients, up to sign
	}{
		{"tiny", 31, []int64{1, -32}},
		{"the twist", 1009, []int64{1, -1010}},
		{"the twist in genus 3", 41, []int64{0, 1, -42}},
	} {
		q, g := big.NewInt(c.q), len(c.change)
		tested := false
		for range 3 {
			eta := randomCurve(tinycurves.Field(c.q), g, random)
			chi := must(Count(t.Context(), eta, random))
			for _, sign := range []int64{1, -1} {
				var a []*big.Int
				for i, d := range c.change {
					a = append(a, new(big.Int).Add(chi[2*g-1-i], big.NewInt(sign*d)))
				}
				if other := weil.New(q, a); other.Validate(q, g) == nil {
					tested = true
					if other.At(1).Cmp(chi.At(1)) != 0 || Check(eta.Curve(), other, random) == nil {
						t.Errorf("%s: %v passed for %v", c.why, other, chi)
					}
				}
			}
		}
		if !tested {
			t.Errorf("%s: no false polynomial was a Weil polynomial", c.why)
		}
	}
}

func TestMultiples(t *testing.T) {
	random := newRandom()
	d := must(randomCurve(tinycurves.Field(1009), 2, random).Curve().RandomDivisor(random))
	multiples := NewMultiples(d)
	want := d.Curve().Identity()
	for k := range int64(300) {
		if !multiples.Times(big.NewInt(k)).Equal(want) {
			t.Fatalf("[%d]d is wrong", k)
		}
		want = want.Add(d)
	}
}

func BenchmarkCount(b *testing.B) {
	for _, c := range []struct {
		name  string
		k     *field.Field
		genus int
	}{{"genus2-32bit", tinycurves.Field(1<<32 - 5), 2}, {"genus3-20bit", tinycurves.Field(1<<20 - 3), 3}} {
		b.Run(c.name, func(b *testing.B) {
			random := newRandom()
			for b.Loop() {
				must(Count(b.Context(), randomCurve(c.k, c.genus, random), random))
			}
		})
	}
}
