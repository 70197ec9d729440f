package smallchar

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/arithtest"
)

// ring is F_p[z]/(z^n + low), with a schoolbook model of its arithmetic.
type ring struct {
	p, n int
	low  []int
}

var namedFields = []ring{
	{5, 37, []int{3, 3, 4}},
	{5, 59, []int{1, 4, 1, 1}},
	{7, 37, []int{1, 6}},
	{13, 29, []int{12, 7, 1}},
}

var otherFields = []ring{
	{3, 64, []int{2, 0, 0, 1}},
	{5, 3, []int{1, 1}},
	{7, 8, []int{3, 1}},
	{13, 33, []int{12, 1, 1}},
	{73, 2, []int{5}},
}

func (r ring) String() string { return fmt.Sprintf("%de%d", r.p, r.n) }

func (r ring) prime() *big.Int { return big.NewInt(int64(r.p)) }

func (r ring) modulus() []*big.Int {
	m := make([]*big.Int, r.n+1)
	for i := range m {
		m[i] = new(big.Int)
	}
	for i, c := range r.low {
		m[i].SetInt64(int64(c))
	}
	m[r.n].SetInt64(1)
	return m
}

func (r ring) element(coefficient func(i int) int) []int {
	x := make([]int, r.n)
	for i := range x {
		x[i] = (coefficient(i)%r.p + r.p) % r.p
	}
	return x
}

func (r ring) random(rng *rand.Rand) []int {
	return r.element(func(int) int { return rng.IntN(r.p) })
}

func (r ring) mul(x, y []int) []int {
	c := make([]int, 2*r.n)
	for i, a := range x {
		for j, b := range y {
			c[i+j] += a * b
		}
	}
	for i := r.n - 1; i >= 0; i-- {
		for j, m := range r.low {
			c[i+j] -= c[r.n+i] % r.p * m
		}
	}
	return r.element(func(i int) int { return c[i] })
}

// extremes returns operands that fill the accumulators: every coefficient
// p - 1 but for one at the top, which runs the high half through all residues,
// and runs, combs and monomials of p - 1.
func (r ring) extremes() (xs [][]int) {
	where := func(on func(i int) bool) {
		xs = append(xs, r.element(func(i int) int {
			if on(i) {
				return -1
			}
			return 0
		}))
	}
	for c := range min(r.p, 13) {
		where(func(int) bool { return true })
		xs[c][r.n-1] = r.p - 1 - c
	}
	for k := range r.n {
		where(func(i int) bool { return i < k })
		where(func(i int) bool { return i >= k })
		where(func(i int) bool { return i == k })
	}
	where(func(i int) bool { return i%2 == 0 })
	where(func(i int) bool { return i%2 == 1 })
	return xs
}

func (r ring) add(x, y []int) []int { return r.element(func(i int) int { return x[i] + y[i] }) }

func (r ring) sub(x, y []int) []int { return r.element(func(i int) int { return x[i] - y[i] }) }

func (r ring) on(tb testing.TB, path cpufeature.Set) arith.Field {
	tb.Helper()
	f, ok := New(r.prime(), r.modulus(), path)
	if !ok {
		tb.Fatalf("%v %v: refused", r, r.low)
	}
	return f
}

const garbage = ^uint64(0)

func pack(x []int, f arith.Field) []uint64 {
	z := make([]uint64, f.Words())
	_, inDigits := f.(interface {
		plain([]uint64) [maxWords]uint64
	})
	for i, c := range x {
		if inDigits && i%2 == 1 {
			c *= 8
		}
		z[i/8] |= uint64(c) << (i % 8 * 8)
	}
	return z
}

// checkAgainstModel compares words, so it also pins the representation. Each
// result lands on garbage, between guards, at every 8-byte alignment in turn.
func checkAgainstModel(t *testing.T, r ring, path cpufeature.Set, rounds int) {
	t.Helper()
	f := r.on(t, path)
	w, offset := f.Words(), 0
	check := func(x, y []int) {
		a, b := pack(x, f), pack(y, f)
		expect := func(op string, want []int, do func(z []uint64)) {
			offset = offset%8 + 1
			area := slices.Repeat([]uint64{garbage}, 24)
			wantArea := slices.Clone(area)
			copy(wantArea[offset:], pack(want, f))
			do(area[offset : offset+w])
			if !slices.Equal(area, wantArea) {
				t.Fatalf("%v %v on %v: %s(%v, %v) = %x, want %x", r, r.low, path, op, x, y, area, wantArea)
			}
		}
		expect("Mul", r.mul(x, y), func(z []uint64) { f.Mul(z, a, b) })
		expect("Square", r.mul(y, y), func(z []uint64) { f.Square(z, b) })
		expect("Add", r.add(x, y), func(z []uint64) { f.Add(z, a, b) })
		expect("Sub", r.sub(x, y), func(z []uint64) { f.Sub(z, a, b) })
		expect("Select", x, func(z []uint64) { f.Select(z, a, b, 3) })
		expect("Select", y, func(z []uint64) { f.Select(z, a, b, 2) })
		expect("SetInt of Int", y, func(z []uint64) {
			q := new(big.Int).Exp(r.prime(), big.NewInt(int64(r.n)), nil)
			n := make([]uint64, (q.BitLen()+63)/64)
			f.Int(n, b)
			f.SetInt(z, n)
		})
	}
	rng := rand.New(rand.NewPCG(uint64(r.p), uint64(r.n)))
	extremes := r.extremes()
	check(extremes[0], extremes[0])
	for i := range rounds {
		x := extremes[i%len(extremes)]
		check(extremes[0], x)
		check(x, extremes[rng.IntN(len(extremes))])
		check(r.random(rng), r.random(rng))
	}
}

func rounds() int {
	if testkit.Long() {
		return 250
	}
	return 25
}

func TestNamedFieldsAgainstModel(t *testing.T) {
	for _, r := range namedFields {
		for _, path := range cpufeature.Paths() {
			checkAgainstModel(t, r, path, rounds())
		}
	}
}

// The moduli here need not be irreducible. Low coefficients of 1 make every
// coefficient of the tail p - 1.
func TestEveryDegreeAgainstModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []int{2, 3, 5, 13, 23, 31, 61, 73} {
		for n := 2; n <= maxDegree; n++ {
			longest := min(n, ((1<<15)/((p-1)*(p-1))-n+1)/2)
			if longest < 1 {
				break
			}
			r := ring{p: p, n: n}
			for _, r.low = range [][]int{slices.Repeat([]int{1}, longest), r.random(rng)[:1+rng.IntN(longest)]} {
				checkAgainstModel(t, r, cpufeature.Available(), 2)
			}
		}
	}
}

func TestNewRefuses(t *testing.T) {
	for why, r := range map[string]ring{
		"p too small":           {1, 2, nil},
		"p negative":            {-5, 2, nil},
		"p too large":           {131, 2, []int{1}},
		"degree too small":      {5, 1, []int{1}},
		"degree too large":      {5, 65, []int{1}},
		"slots would overflow":  {31, 36, []int{1}},
		"negative coefficient":  {5, 2, []int{-2}},
		"unreduced coefficient": {5, 2, []int{7}},
	} {
		if _, ok := New(r.prime(), r.modulus(), 0); ok {
			t.Errorf("%s: accepted", why)
		}
	}
	r := namedFields[0]
	notMonic := r.modulus()
	notMonic[r.n].SetInt64(2)
	for _, modulus := range [][]*big.Int{nil, notMonic} {
		if _, ok := New(r.prime(), modulus, 0); ok {
			t.Errorf("modulus %v: accepted", modulus)
		}
	}
}

func TestFieldContract(t *testing.T) {
	run := func(r ring, path cpufeature.Set) {
		t.Run(r.String()+"/"+path.String(), func(t *testing.T) { arithtest.Run(t, r.on(t, path), r.prime(), r.modulus()) })
	}
	for _, r := range namedFields {
		for _, path := range cpufeature.Paths() {
			run(r, path)
		}
	}
	for _, r := range otherFields {
		run(r, cpufeature.Available())
	}
}

// Without this, a fast path that is never chosen would pass every other test.
func TestNewChoosesPath(t *testing.T) {
	for _, path := range cpufeature.Paths() {
		prefix := "portable"
		if path.Has(cpufeature.VNNI) {
			prefix = "vnni"
		} else if path.Has(cpufeature.AVX2) {
			prefix = "avx2"
		}
		expect := func(r ring, want string) {
			if f, _ := New(r.prime(), r.modulus(), path); fmt.Sprintf("%T", f) != "*smallchar."+want {
				t.Errorf("%v %v on %v: got %T, want %s", r, r.low, path, f, want)
			}
		}
		for _, r := range namedFields {
			expect(r, prefix+"Field"+r.String())
			expect(ring{r.p, r.n, []int{2, 1}}, "portable")
		}
	}
}
