package glv

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
)

// A fixture is a lattice with the eigenvalue that it was made from.
type fixture struct {
	*Lattice
	name   string
	lambda *big.Int
}

func newFixture(tb testing.TB, name string, n, lambda *big.Int, dim int) fixture {
	tb.Helper()
	l, err := NewLattice(n, lambda, dim)
	if err != nil {
		tb.Fatal(err)
	}
	return fixture{l, fmt.Sprintf("%s/dim%d", name, dim), lambda}
}

func powerOfTwo(e int, offset int64) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(1), uint(e))
	return n.Add(n, big.NewInt(offset))
}

func randomBelow(source *rand.Rand, n *big.Int) *big.Int {
	x := make([]uint64, limbs.Count(n.BitLen())+1)
	for i := range x {
		x[i] = source.Uint64()
	}
	return new(big.Int).Mod(limbs.ToBig(x), n)
}

// namedFixtures returns the lattice of each named set, the default set's first.
func namedFixtures(tb testing.TB) (all []fixture) {
	for _, name := range []string{
		"mestre5-p127", "cyclotomic5-p129", "as5-5e37", "as5-5e59", "as7-7e37", "cyclotomic7-13e29", "mestre7-7e37",
	} {
		var set struct {
			Order, Lambda string
			Genus         int `json:",string"`
		}
		if err := json.Unmarshal(vectors.Load(tb, name).Set, &set); err != nil {
			tb.Fatal(err)
		}
		n, _ := new(big.Int).SetString(set.Order, 10)
		lambda, _ := new(big.Int).SetString(set.Lambda, 10)
		all = append(all, newFixture(tb, name, n, lambda, set.Genus))
	}
	return all
}

// largeFixtures adds orders at the ends of limbs and of the supported range, with
// eigenvalues that give balanced and lopsided lattices.
func largeFixtures(tb testing.TB) []fixture {
	all := namedFixtures(tb)
	all = append(all, newFixture(tb, "mestre5-p127", all[0].n, nil, 1))
	source := rand.New(rand.NewPCG(1, 2))
	for _, n := range []*big.Int{powerOfTwo(63, -1), powerOfTwo(64, -1), powerOfTwo(128, 1), powerOfTwo(maxOrderBits, -1)} {
		name := fmt.Sprintf("%d bits", n.BitLen())
		all = append(all, newFixture(tb, name, n, nil, 1))
		for dim := 2; dim <= maxDimension; dim++ {
			all = append(all,
				newFixture(tb, name+", lambda 0", n, big.NewInt(0), dim),
				newFixture(tb, name+", lambda -1", n, big.NewInt(-1), dim),
				newFixture(tb, name+", random lambda", n, randomBelow(source, n), dim))
		}
	}
	return all
}

// eachTinyFixture visits every lattice of small order.
func eachTinyFixture(tb testing.TB, visit func(fixture)) {
	limit := int64(35)
	if !testkit.Long() {
		limit = 13
	}
	for n := int64(3); n <= limit; n += 2 {
		visit(newFixture(tb, fmt.Sprint("n ", n), big.NewInt(n), nil, 1))
		for lambda := range n {
			for dim := 2; dim <= maxDimension; dim++ {
				visit(newFixture(tb, fmt.Sprint("n ", n, ", lambda ", lambda), big.NewInt(n), big.NewInt(lambda), dim))
			}
		}
	}
}

// combine returns the sum of parts[i] lambda^i mod n.
func (f fixture) combine(parts []*big.Int) *big.Int {
	sum := new(big.Int).Set(parts[len(parts)-1])
	for i := len(parts) - 2; i >= 0; i-- {
		sum.Mul(sum, f.lambda).Add(sum, parts[i])
	}
	return sum.Mod(sum, f.n)
}

func TestBasisSpansTheLattice(t *testing.T) {
	check := func(f fixture) {
		var basis matrix
		for _, row := range f.Basis() {
			if f.combine(row).Sign() != 0 {
				t.Fatalf("%s: %v is not in the lattice", f.name, row)
			}
			basis = append(basis, row)
		}
		if len(basis) != f.Dimension() || basis.determinant().CmpAbs(f.n) != 0 {
			t.Fatalf("%s: %v spans a sublattice", f.name, basis)
		}
	}
	eachTinyFixture(t, check)
	for _, f := range largeFixtures(t) {
		check(f)
	}
}

func TestNamedSetsHaveShortParts(t *testing.T) {
	for _, f := range namedFixtures(t) {
		// The determinant is at most extent^dim, so no basis does better than least.
		dim := f.Dimension()
		least := (f.n.BitLen() + dim - 1) / dim
		t.Logf("%s: parts of %d bits, at least %d", f.name, f.Windows(1), least)
		if f.Windows(1) > least+1 {
			t.Errorf("%s: parts have %d bits, want at most %d", f.name, f.Windows(1), least+1)
		}
		if _, extent := tighten(f.basis, searchRadius+2); extent.Cmp(f.extent) != 0 {
			t.Errorf("%s: a wider search shrinks the extent from %v to %v", f.name, f.extent, extent)
		}
	}
}

func TestDimensionOneNeedsNoExtraBit(t *testing.T) {
	for e := 2; e < 200; e++ {
		for _, n := range []*big.Int{powerOfTwo(e, -1), powerOfTwo(e, 1)} {
			if got := newFixture(t, "", n, nil, 1).Windows(1); got != n.BitLen() {
				t.Errorf("n = %v: %d bits, want %d", n, got, n.BitLen())
			}
		}
	}
}

func TestDecomposeVarTime(t *testing.T) {
	check := func(f fixture, k *big.Int) {
		parts := f.DecomposeVarTime(k)
		if f.combine(parts).Cmp(new(big.Int).Mod(k, f.n)) != 0 {
			t.Fatalf("%s: %v are not parts of %v", f.name, parts, k)
		}
		for _, part := range parts {
			if part.CmpAbs(f.Bound()) > 0 {
				t.Fatalf("%s: part %v of %v exceeds %v", f.name, part, k, f.Bound())
			}
		}
	}
	eachTinyFixture(t, func(f fixture) {
		for k := -f.n.Int64(); k <= f.n.Int64()+1; k++ {
			check(f, big.NewInt(k))
		}
	})
	for _, f := range largeFixtures(t) {
		for _, k := range f.halfwayScalars() {
			check(f, k)
			check(f, new(big.Int).Mul(k, powerOfTwo(300, 1)))
		}
	}
}

func TestLatticeSharesNoIntegers(t *testing.T) {
	n, lambda := big.NewInt(1009), big.NewInt(382)
	l := newFixture(t, "", n, lambda, 2)
	describe := func() string { return fmt.Sprint(l.Basis(), l.Bound(), l.DecomposeVarTime(big.NewInt(777))) }
	want := describe()
	if n.Int64() != 1009 || lambda.Int64() != 382 {
		t.Error("NewLattice changed its arguments")
	}
	for _, x := range []*big.Int{n, lambda, l.Basis()[0][0], l.Bound()} {
		x.SetInt64(5)
	}
	if got := describe(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNewLatticeRefuses(t *testing.T) {
	two, seven := big.NewInt(2), big.NewInt(7)
	for _, c := range []struct {
		n, lambda *big.Int
		dim       int
		want      error
	}{
		{seven, two, 0, ErrDimension},
		{seven, two, 4, ErrDimension},
		{nil, two, 2, ErrOrder},
		{big.NewInt(1), two, 2, ErrOrder},
		{big.NewInt(-7), two, 2, ErrOrder},
		{big.NewInt(8), two, 2, ErrOrder},
		{powerOfTwo(maxOrderBits, 1), two, 2, ErrOrder},
		{seven, nil, 2, ErrEigenvalue},
	} {
		if l, err := NewLattice(c.n, c.lambda, c.dim); l != nil || !errors.Is(err, c.want) {
			t.Errorf("NewLattice(%v, %v, %d): got %v, want %v", c.n, c.lambda, c.dim, err, c.want)
		}
	}
}

func BenchmarkNewLattice(b *testing.B) {
	for _, f := range namedFixtures(b) {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				newFixture(b, "", f.n, f.lambda, f.Dimension())
			}
		})
	}
}
