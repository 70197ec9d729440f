package weil

import (
	"math"
	"math/big"
	"testing"
)

func ints(values ...int64) (out []*big.Int) {
	for _, v := range values {
		out = append(out, big.NewInt(v))
	}
	return out
}

// The counts are PARI/GP's, by polsturm on the real polynomial's square-free part.
func TestValidateAcceptsAsManyAsSturm(t *testing.T) {
	for _, c := range []struct{ q, genus, want int64 }{{3, 2, 63}, {4, 2, 101}, {9, 2, 311}, {2, 3, 215}} {
		if testing.Short() && c.want > 200 {
			continue
		}
		q, got := big.NewInt(c.q), int64(0)
		bound := func(binomial, i float64) int64 { return int64(binomial * math.Pow(float64(c.q), i/2)) }
		b := [3]int64{bound(4, 1), bound(6, 2), 0}
		if c.genus == 3 {
			b = [3]int64{bound(6, 1), bound(15, 2), bound(20, 3)}
		}
		for a1 := -b[0] - 1; a1 <= b[0]+1; a1++ {
			for a2 := -c.genus*c.q - 1; a2 <= b[1]+1; a2++ {
				for a3 := -b[2]; a3 <= b[2]; a3++ {
					if New(q, ints(a1, a2, a3)[:c.genus]).Validate(q, int(c.genus)) == nil {
						got++
					}
				}
			}
		}
		if got != c.want {
			t.Errorf("q = %d, genus %d: %d Weil polynomials, want %d", c.q, c.genus, got, c.want)
		}
	}
}

func TestValidateChecksTheShape(t *testing.T) {
	for _, chi := range []Polynomial{ints(25, 0, 0, 0, 2), ints(25, 1, 0, 1, 1), ints(24, 0, 0, 0, 1), ints(5, 0, 1), nil} {
		if chi.Validate(big.NewInt(5), 2) == nil {
			t.Errorf("accepted %v", chi)
		}
	}
}

func TestInterval(t *testing.T) {
	for q := int64(3); q < 200; q++ {
		for g := 2; g <= 3; g++ {
			low, high := Interval(big.NewInt(q), g)
			root := math.Sqrt(float64(q))
			if float64(low.Int64()) != math.Ceil(math.Pow(root-1, float64(2*g))) ||
				float64(high.Int64()) != math.Floor(math.Pow(root+1, float64(2*g))) {
				t.Errorf("q = %d, genus %d: got %v to %v", q, g, low, high)
			}
		}
	}
}

// The degrees are PARI/GP's: the least d for which charpoly(Mod(x, chi)^d) has
// a repeated root.
func TestRepeatedRootDegree(t *testing.T) {
	for _, c := range []struct {
		q    int64
		a    []int64
		want int
	}{
		{3, []int64{-6, 15}, 1},
		{3, []int64{-5, 12}, 6},
		{3, []int64{-4, 8}, 4},
		{3, []int64{-3, 5}, 0},
		{3, []int64{-3, 6}, 2},
		{3, []int64{-2, 1}, 3},
		{2, []int64{-6, 18, -32}, 1},
		{2, []int64{-5, 13, -22}, 4},
		{2, []int64{-4, 8, -12}, 3},
		{2, []int64{-4, 9, -15}, 7},
		{2, []int64{-4, 10, -17}, 6},
		{2, []int64{-3, 5, -7}, 0},
		{2, []int64{-3, 7, -12}, 2},
	} {
		if got := New(big.NewInt(c.q), ints(c.a...)).RepeatedRootDegree(); got != c.want {
			t.Errorf("q = %d, %v: got %d, want %d", c.q, c.a, got, c.want)
		}
	}
}
