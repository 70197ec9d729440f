package glv_test

import (
	"math/big"
	"testing"

	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func doubleAndAdd(g glv.Group[hec.Divisor], k int, p hec.Divisor) hec.Divisor {
	sum := g.Identity()
	for ; k > 0; k, p = k>>1, p.Double() {
		if k&1 == 1 {
			sum = sum.Add(p)
		}
	}
	return sum
}

// eigenclass returns a class of odd order n > 1 on which eta acts as lambda, with
// n as large as a few classes show. It returns n = 1 if they show none.
func eigenclass(c tinycurves.Curve) (p hec.Divisor, n, lambda int) {
	g, classes := glv.Jacobian(c.Eta), c.Classes()
	n = 1
	for i := 1; i < len(classes); i += 1 + len(classes)/4 {
		// Clearing more of the order helps when eta leaves the class's span.
		for cofactor := c.Order & -c.Order; cofactor*n < c.Order; cofactor += c.Order & -c.Order {
			if c.Order%cofactor != 0 {
				continue
			}
			q := doubleAndAdd(g, cofactor, classes[i])
			image, order, eigenvalue := g.Eta(q), 0, -1
			for multiple := g.Identity(); order == 0 || !multiple.IsIdentity(); multiple = multiple.Add(q) {
				if multiple.Equal(image) {
					eigenvalue = order
				}
				order++
			}
			if eigenvalue >= 0 && order > n {
				p, n, lambda = q, order, eigenvalue
			}
		}
	}
	return p, n, lambda
}

func TestScalarMultEveryScalarOnTinyCurves(t *testing.T) {
	type kind struct {
		family string
		genus  int
	}
	covered := map[kind]bool{}
	for _, c := range tinycurves.All() {
		if c.Order > 2000 || !testkit.Long() && covered[kind{c.Family, c.Genus}] {
			continue
		}
		p, n, lambda := eigenclass(c)
		if n == 1 {
			continue
		}
		covered[kind{c.Family, c.Genus}] = true
		t.Logf("%s: order %d, n = %d, lambda = %d", c.Name, c.Order, n, lambda)
		g := glv.Jacobian(c.Eta)
		l, err := glv.NewLattice(big.NewInt(int64(n)), big.NewInt(int64(lambda)), c.Genus)
		if err != nil {
			t.Fatal(err)
		}
		for k := -1; k <= n; k++ {
			if k == 40 && !testkit.Long() {
				k = max(k, n-2)
			}
			got := glv.ScalarMultVarTime(g, l, big.NewInt(int64(k)), p)
			if !got.Equal(doubleAndAdd(g, (k+n)%n, p)) {
				t.Fatalf("%s: [%d]P is wrong", c.Name, k)
			}
		}
	}
	if len(covered) != 6 {
		t.Errorf("covered %v, want three families in two genera", covered)
	}
}

// integers is Z/n, on which eta is multiplication by lambda.
type integers struct{ n, lambda int64 }

func (integers) Identity() int64        { return 0 }
func (g integers) Add(p, q int64) int64 { return (p + q) % g.n }
func (g integers) Double(p int64) int64 { return 2 * p % g.n }
func (g integers) Neg(p int64) int64    { return (g.n - p) % g.n }
func (g integers) Eta(p int64) int64    { return g.lambda * p % g.n }

func TestScalarMultInEveryDimension(t *testing.T) {
	g := integers{n: 4095, lambda: 1234}
	for dim := 1; dim <= 3; dim++ {
		l, err := glv.NewLattice(big.NewInt(g.n), big.NewInt(g.lambda), dim)
		if err != nil {
			t.Fatal(err)
		}
		for k := range 2 * g.n {
			if got := glv.ScalarMultVarTime(g, l, big.NewInt(k), 11); got != 11*k%g.n {
				t.Fatalf("dimension %d: [%d]11 = %d", dim, k, got)
			}
		}
	}
}
