package p127

import (
	"errors"
	"testing"

	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

func overflows(generate func()) (overflowed bool) {
	defer func() {
		if r := recover(); r != nil {
			err, _ := r.(error)
			if overflowed = errors.As(err, new(interval.Overflow)); !overflowed {
				panic(r)
			}
		}
	}()
	generate()
	return false
}

// doubledSquare squares 2^12 x, which must be carried on the way.
func doubledSquare() *slp.Program {
	return unary(func(x slp.Value) slp.Value {
		for range 12 {
			x = x.Double()
		}
		return x.Square()
	})
}

func TestPlantedFaultsStopVectorCode(t *testing.T) {
	generators := map[string]func(r *radix){
		"inline":   func(r *radix) { newLaneKernel(new(vector.File), r, doubledSquare()).inline("f") },
		"by calls": func(r *radix) { newLaneKernel(new(vector.File), r, doubledSquare()).byCalls("f") },
		"chain":    func(r *radix) { writeCoordinateChain(new(vector.File), "f", r, namedSurface()) },
		"chains":   func(r *radix) { writeItemChain(new(vector.File), "f", r, namedSurface()) },
	}
	for _, sound := range []*radix{avx2, ifma} {
		lateCarry, uncarried := *sound, *sound
		lateCarry.headroom <<= 12
		uncarried.sum = func(c lanes, terms []term) element {
			z := sound.sum(c, terms)
			return c.each(func(i int) vector.Value { return c.ShiftLeft(z[i], 10) })
		}
		for name, generate := range generators {
			if overflows(func() { generate(sound) }) {
				t.Errorf("%s %s: sound code is refused", sound.name, name)
			}
			if !overflows(func() { generate(&uncarried) }) {
				t.Errorf("%s %s: products that are ten bits too large pass", sound.name, name)
			}
		}
		if !overflows(func() { generators["inline"](&lateCarry) }) || !overflows(func() { generators["by calls"](&lateCarry) }) {
			t.Errorf("%s: sums that are carried too late pass", sound.name)
		}
	}
}

func TestPlantedFaultsStopScalarCode(t *testing.T) {
	products := func() *slp.Program {
		return program(func(b *slp.Builder) []slp.Value {
			x, y := b.Inputs(0, 3), b.Inputs(1, 3)
			return []slp.Value{x[0].Square().Add(x[1].Square()).Add(x[2].Square()), y[0].Square().Add(y[1].Square()).Sub(y[2].Square())}
		})
	}
	for name, reducible := range map[string]func([]layout.Term) bool{
		"three products": func(terms []layout.Term) bool {
			plus, _, _, signed := layout.Census(terms)
			return !signed && plus <= 3
		},
		"two products and a sign": func(terms []layout.Term) bool {
			plus, minus, _, _ := layout.Census(terms)
			return plus <= 2 && minus <= 1
		},
	} {
		l := layout.New(products(), p127Field(), scalarTiming, reducible)
		if !overflows(func() { proveScalarBounds(l) }) {
			t.Errorf("one reduction for %s passes", name)
		}
	}
	if overflows(func() { scalarLayout(products()) }) {
		t.Error("sound code is refused")
	}
}
