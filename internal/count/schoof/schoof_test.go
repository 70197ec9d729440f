package schoof

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/internal/count/modp"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// Package pointcount tests Trace against other counts.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestRefineKeepsItsMember(t *testing.T) {
	psi, known, norm := Integer{4962738827831194859, -546848625724870169}, Everything(), 1.0
	var norms []int64
	primes := Primes(79)
	for i, p := range primes {
		known, norm, norms = known.Refine(p, p.Reduce(psi)), norm*float64(p.Norm), append(norms, p.Norm)
		for _, q := range primes[:i+1] {
			if q.Reduce(known.Offset) != q.Reduce(psi) || q.Reduce(known.Modulus) != 0 {
				t.Fatalf("%+v lost psi modulo %+v", known, q)
			}
		}
		o1, o2 := known.Offset.Conjugates()
		m1, m2 := known.Modulus.Conjugates()
		if math.Abs(math.Abs(m1*m2)/norm-1) > 1e-9 || max(math.Abs(m1/m2), math.Abs(m2/m1)) > 1.62 || max(math.Abs(o1/m1), math.Abs(o2/m2)) > 1.06 {
			t.Errorf("%+v is not reduced", known)
		}
	}
	if want := []int64{5, 11, 19, 29, 31, 41, 59, 61, 71, 79}; len(norms) != 19 || !slices.Equal(slices.Compact(norms), want) {
		t.Errorf("the norms are %v", norms)
	}
}

// A class outside the kernel could give a false trace, and a search would then
// drop a good curve.
func TestPairsOutsideTheKernelAreDropped(t *testing.T) {
	k := tinycurves.Field(1<<61 - 1)
	c := must(New(must(endo.Mestre5(k.FromInt64(2), k.FromInt64(196))), rand.NewChaCha8([32]byte{})))
	im := must(c.image(Primes(5)[0].generator))
	ordered, x2, err := c.pairs(t.Context(), im)
	if err != nil || ordered.Modulus.Degree() != 24 {
		t.Fatal("the kernel does not have 24 ordered pairs: ", err)
	}
	ring, q, err := symmetric(t.Context(), ordered, x2, 12)
	if err != nil || ring.Modulus.Degree() != 12 {
		t.Fatal("the kernel does not have 12 pairs: ", err)
	}
	one := c.k.One()
	extra := c.r.Modulo(c.r.Mul(ring.Modulus, modp.Poly{one, one}))
	if d := must(c.torsion(t.Context(), im, extra, q)); !slices.Equal(d.ring.Modulus, ring.Modulus) {
		t.Error("a planted root was kept")
	}
	if _, err := c.torsion(t.Context(), im, ring, ring.Add(q, modp.Poly{one})); !errors.Is(err, ErrSpecial) {
		t.Errorf("a false product: got %v", err)
	}
	for i := 1; i < 4; i++ {
		other := *im
		other.kummer[i] = c.r.Add(im.kummer[i], modp.Poly{one})
		if _, err := c.torsion(t.Context(), &other, ring, q); !errors.Is(err, ErrSpecial) {
			t.Errorf("a false coordinate %d: got %v", i, err)
		}
	}
}
