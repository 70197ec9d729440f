package smallchar

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

// operands returns a source of elements. In round 0 all are the largest, and in
// later ones more and more are not.
func (r ring) operands() func(round int) []int {
	rng, extremes := rand.New(rand.NewPCG(uint64(r.p), uint64(r.n))), r.extremes()
	return func(round int) []int {
		switch rng.IntN(min(round+1, 6)) {
		case 0, 1:
			return extremes[0]
		case 2, 3:
			return extremes[rng.IntN(len(extremes))]
		}
		return r.random(rng)
	}
}

// Each shape of sum runs on a file whose other words must not change. Results
// land on operands, and on garbage.
func TestSumsAgainstModel(t *testing.T) {
	const elements = 6
	for _, r := range namedFields {
		for _, path := range cpufeature.Paths() {
			f, draw, rng := r.on(t, path), r.operands(), rand.New(rand.NewPCG(1, 2))
			summer := f.(arith.Summer)
			offset := func(i int) int { return arith.ScratchWords + i*(f.Words()+1) }
			check := func(round, products, terms int) {
				file, values := slices.Repeat([]uint64{garbage}, offset(elements+2)), make([][]int, elements)
				for i := range values {
					values[i] = draw(round)
					copy(file[offset(i):], pack(values[i], f))
				}
				push := func(list *arith.Offsets, i int) int { *list = *list<<16 | arith.Offsets(offset(i)); return i }
				s, zero := arith.Sum{}, make([]int, r.n)
				sum := zero
				for range products {
					sum = r.add(sum, r.mul(values[push(&s.X, rng.IntN(elements))], values[push(&s.Y, rng.IntN(elements))]))
				}
				for range terms {
					sum = r.add(sum, values[push(&s.Terms, rng.IntN(elements))])
				}
				want, places := slices.Clone(file), rng.Perm(elements+2)
				if rng.IntN(4) > 0 {
					copy(want[offset(push(&s.Results, places[1])):], pack(r.sub(zero, sum), f))
				}
				copy(want[offset(push(&s.Results, places[0])):], pack(sum, f))
				if summer.RunSums(file, []arith.Sum{s}); !slices.Equal(file[offset(0):], want[offset(0):]) {
					t.Fatalf("%v on %v: %x of %v gives %x, want %x", r, path, s, values, file, want)
				}
			}
			for round := range rounds() / 3 {
				for products := range summer.MaxProducts() + 1 {
					for terms := max(0, 1-products); terms <= arith.MaxOffsets; terms++ {
						check(round, products, terms)
					}
				}
			}
		}
	}
}

func TestLinearMapsAgainstModel(t *testing.T) {
	for _, r := range slices.Concat(namedFields, otherFields) {
		for _, path := range cpufeature.Paths() {
			f, draw := r.on(t, path), r.operands()
			for round := range rounds() / 3 {
				var images []uint64
				x, want := draw(round), make([]int, r.n)
				for _, c := range x {
					image := draw(round)
					images = append(images, pack(image, f)...)
					want = r.add(want, r.element(func(k int) int { return c * image[k] }))
				}
				apply := f.(arith.Mapper).LinearMap(images)
				apart, inPlace := slices.Repeat([]uint64{garbage}, f.Words()), pack(x, f)
				apply(apart, inPlace)
				apply(inPlace, inPlace)
				if !slices.Equal(apart, pack(want, f)) || !slices.Equal(inPlace, apart) {
					t.Fatalf("%v on %v, round %d: %x and %x, want %v", r, path, round, apart, inPlace, want)
				}
			}
		}
	}
}
