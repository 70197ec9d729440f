package glv

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// recode runs Recode on dirty digits, and reads them back as documented.
func (f fixture) recode(k *big.Int, width int) ([]*big.Int, error) {
	digits := slices.Repeat([]uint64{math.MaxUint64}, f.Windows(width))
	scalar := limbs.FromBig(k, limbs.Count(f.n.BitLen()))
	f.Recode(digits, scalar, width)
	if limbs.ToBig(scalar).Cmp(k) != 0 {
		return nil, fmt.Errorf("%s: the scalar %v changed", f.name, k)
	}
	parts, digit := newVector(f.Dimension()), new(big.Int)
	for _, word := range slices.Backward(digits) {
		for _, part := range parts {
			c := int64(word & (1<<width - 1))
			part.Lsh(part, uint(width)).Add(part, digit.SetInt64(2*c+1-1<<width))
			word >>= width
		}
		if word != 0 {
			return nil, fmt.Errorf("%s: a digit of %v has stray bits", f.name, k)
		}
	}
	if f.combine(parts).Cmp(k) != 0 {
		return nil, fmt.Errorf("%s, width %d: %v are not parts of %v", f.name, width, parts, k)
	}
	for _, part := range parts {
		if part.CmpAbs(f.extent) > 0 {
			return nil, fmt.Errorf("%s: part %v of %v exceeds %v", f.name, part, k, f.extent)
		}
	}
	if !f.inCell(parts) {
		return nil, fmt.Errorf("%s: the parts %v of %v are rounded too far", f.name, parts, k)
	}
	return parts, nil
}

// inCell reports whether parts is a sum of e_j B_j with every |e_j| < 1 + 1/S,
// the step of the proof that the bound follows from. It uses Cramer's rule.
func (f fixture) inCell(parts vector) bool {
	for j := range f.basis {
		m := slices.Clone(f.basis)
		m[j] = parts
		excess := m.determinant()
		if excess.Abs(excess).Sub(excess, f.n).Mul(excess, f.extent).Cmp(f.n) >= 0 {
			return false
		}
	}
	return true
}

func (f fixture) mustRecode(t *testing.T, k *big.Int, width int) []*big.Int {
	parts, err := f.recode(k, width)
	if err != nil {
		t.Fatal(err)
	}
	return parts
}

// eachOffset visits every vector with entries in [-radius, radius].
func eachOffset(dim int, radius int64, visit func([]int64)) {
	if dim == 0 {
		visit(nil)
		return
	}
	eachOffset(dim-1, radius, func(v []int64) {
		for c := -radius; c <= radius; c++ {
			visit(append(v, c))
		}
	})
}

// cornerScalars returns the scalars next to the corners of Recode's cell, which
// is spanned by +-B_j. Rounding is closest there, and the bound is met. Corners
// are in the lattice, so these scalars are the small combinations of lambda^i.
func (f fixture) cornerScalars() (scalars []*big.Int) {
	eachOffset(f.Dimension(), 4, func(offset []int64) {
		parts := newVector(len(offset))
		for i, c := range offset {
			parts[i].SetInt64(c)
		}
		scalars = append(scalars, f.combine(parts))
	})
	return scalars
}

// halfwayScalars returns the scalars next to the corners, and the middles of the
// edges and faces, of Babai's cell, which is spanned by +-B_j/2.
func (f fixture) halfwayScalars() (scalars []*big.Int) {
	dim := f.Dimension()
	eachOffset(dim, 1, func(signs []int64) {
		corner := newVector(dim)
		for j, row := range f.basis {
			corner.subtractMultiple(big.NewInt(signs[j]), row)
		}
		eachOffset(dim, 1, func(offset []int64) {
			parts := corner.clone()
			for i, part := range parts {
				part.Rsh(part, 1).Add(part, big.NewInt(offset[i]))
			}
			scalars = append(scalars, f.combine(parts))
		})
	})
	return scalars
}

func TestRecodeEveryScalarOfTinyOrders(t *testing.T) {
	eachTinyFixture(t, func(f fixture) {
		for k := range f.n.Int64() {
			for _, width := range []int{1, 2, 5} {
				f.mustRecode(t, big.NewInt(k), width)
			}
		}
	})
}

func TestRecodeEdgeScalars(t *testing.T) {
	for _, f := range largeFixtures(t) {
		centres := []*big.Int{big.NewInt(0), new(big.Int).Rsh(f.n, 1)}
		if f.lambda != nil {
			centres = append(centres, f.lambda, new(big.Int).Neg(f.lambda), new(big.Int).Mul(f.lambda, f.lambda))
		}
		step := 1
		if f.n.BitLen() == maxOrderBits {
			step = 64
		}
		for e := 0; e <= f.n.BitLen(); e += step {
			centres = append(centres, powerOfTwo(e, 0))
		}
		for i, centre := range centres {
			for offset := int64(-2); offset <= 2; offset++ {
				k := new(big.Int).Add(centre, big.NewInt(offset))
				f.mustRecode(t, k.Mod(k, f.n), 1+i%6)
			}
		}
	}
}

func TestRecodeEveryWidth(t *testing.T) {
	source := rand.New(rand.NewPCG(3, 4))
	for _, f := range largeFixtures(t) {
		for width := 1; width*f.Dimension() <= maxDigitBits; width++ {
			for range 8 {
				f.mustRecode(t, randomBelow(source, f.n), width)
			}
		}
	}
}

func TestRecodeMeetsItsBound(t *testing.T) {
	for _, f := range largeFixtures(t) {
		gap := new(big.Int).Set(f.extent)
		for _, k := range f.cornerScalars() {
			for _, part := range f.mustRecode(t, k, 7) {
				if d := new(big.Int).Sub(f.extent, part.Abs(part)); d.Cmp(gap) < 0 {
					gap = d
				}
			}
		}
		// Which corners have odd entries depends on the basis, but each is within
		// a few steps of a point that has.
		if gap.Cmp(big.NewInt(5)) > 0 {
			t.Errorf("%s: the longest part is %v short of the bound", f.name, gap)
		}
	}
}

// Odd parts well inside the cell are the only ones there, so they must come back.
func TestRecodeEveryPatternOfSigns(t *testing.T) {
	for _, f := range namedFixtures(t) {
		eachOffset(f.Dimension(), 1, func(signs []int64) {
			want := newVector(f.Dimension())
			for i, part := range want {
				part.Rsh(f.extent, 4).Mul(part, big.NewInt(signs[i])).SetBit(part, 0, 1)
			}
			if got := f.mustRecode(t, f.combine(want), 2); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%s: got %v, want %v", f.name, got, want)
			}
		})
	}
}

func TestCornerScalarsCatchPlantedFaults(t *testing.T) {
	for name, plant := range map[string]func(*recoder){
		"one bit fewer": func(r *recoder) { r.partBits-- },
		"coarse reciprocals": func(r *recoder) {
			for _, row := range r.rows {
				row.reciprocal[0], row.reciprocal[1] = 0, 0
			}
		},
		"wrong parity": func(r *recoder) { r.rows[0].parity[1] ^= 1 },
	} {
		f := namedFixtures(t)[0]
		plant(&f.recoder)
		if !slices.ContainsFunc(f.cornerScalars(), func(k *big.Int) bool {
			_, err := f.recode(k, 1)
			return err != nil
		}) {
			t.Errorf("%s: not caught", name)
		}
	}
}

func TestRecodeDoesNotAllocate(t *testing.T) {
	f := namedFixtures(t)[0]
	if n := testing.AllocsPerRun(10, func() {
		var digits [64]uint64
		k := [4]uint64{1, 2, 3, 4}
		f.Recode(digits[:], k[:], 2)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestRecodeRefusesMisuse(t *testing.T) {
	f := namedFixtures(t)[0]
	words := func(n int) []uint64 { return make([]uint64, n) }
	for name, call := range map[string]func(){
		"zero width":    func() { f.Windows(0) },
		"large width":   func() { f.Windows(25) },
		"few digits":    func() { f.Recode(words(f.Windows(2)-1), words(4), 2) },
		"many digits":   func() { f.Recode(words(f.Windows(2)+1), words(4), 2) },
		"short scalar":  func() { f.Recode(words(f.Windows(2)), words(3), 2) },
		"uninitialised": func() { new(Lattice).Windows(2) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if _, ok := recover().(string); !ok {
					t.Error("no explanatory panic")
				}
			}()
			call()
		})
	}
}

func BenchmarkRecode(b *testing.B) {
	all := namedFixtures(b)
	for _, f := range append(all, newFixture(b, "mestre5-p127", all[0].n, nil, 1)) {
		width := map[int]int{1: 6, 2: 2, 3: 2}[f.Dimension()]
		digits, k := make([]uint64, f.Windows(width)), limbs.FromBig(new(big.Int).Rsh(f.n, 1), f.recoder.scalarLimbs)
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				f.Recode(digits, k, width)
			}
		})
	}
}
