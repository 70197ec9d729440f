package pointcount

import (
	"context"
	"errors"
	"io"
	"math"
	"math/big"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/weil"
)

// Memory bounds what Count takes: its table of at most 64 MiB, as much again
// before the last one is collected, and the rest.
const Memory = 160 * memory.MiB

// MaxBits returns the most bits in q for which Count works. At that size it
// takes seconds.
func MaxBits(genus, degree int) int {
	switch {
	case genus == 2 && degree == 1:
		return 42
	case genus == 2:
		return 32
	case degree == 1:
		return 26
	}
	return 23
}

// Count returns Frobenius's polynomial, which has passed Check. eta must
// satisfy the minimal polynomial of 2 cos(2 pi/(2g+1)), for g = 2 or 3.
//
// Frobenius satisfies x^2 - psi x + q for some psi in Z[eta], so psi acts as
// q + 1 on rational classes (Gaudry, Kohel and Smith, 2011). Write psi in the
// basis of eta's conjugates eta_i. The dual basis is (eta_i - 2)/(2g+1), and
// psi's conjugates are at most 2 sqrt(q) in size, so its coordinates are too.
// Baby steps and giant steps search that cube in O(q^(g/4)) additions.
func Count(ctx context.Context, eta *endo.Endomorphism, random io.Reader) (weil.Polynomial, error) {
	c := eta.Curve()
	g, q := c.Genus(), c.Field().Order()
	if q.BitLen() > MaxBits(g, c.Field().Degree()) {
		return nil, errors.New("pointcount: the field is too large")
	}
	if IsTiny(c) {
		return Exhaustive(c), nil
	}
	whole := region{steps: []vector{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}[:g], bound: traceBound(q)}
	return babyGiant(ctx, eta, newAdder(c), whole, random)
}

// traceBound is 2 sqrt(q).
func traceBound(q *big.Int) float64 {
	size, _ := q.Float64()
	return 2 * math.Sqrt(size)
}

// vector is an element of Z[eta], in the basis eta_i.
type vector [3]int64

// region is origin plus the combinations of g steps with coefficients up to
// bound in size.
type region struct {
	origin vector
	steps  []vector
	bound  float64
}

// at returns the member with the given coefficients.
func (r region) at(z point) []*big.Int {
	psi := make([]*big.Int, len(r.steps))
	for i := range psi {
		psi[i] = big.NewInt(r.origin[i])
		for j, step := range r.steps {
			psi[i].Add(psi[i], new(big.Int).Mul(big.NewInt(step[i]), big.NewInt(int64(z[j]))))
		}
	}
	return psi
}

// lanes is a group law on rows of classes of type C.
type lanes[C any] interface {
	fromDivisor(hec.Divisor) C
	addToAll(row []C, step *C)
	hash(*C) uint64 // of u alone
}

// babyGiant searches a region for psi.
func babyGiant[C any](ctx context.Context, eta *endo.Endomorphism, k lanes[C], where region, random io.Reader) (weil.Polynomial, error) {
	c := eta.Curve()
	g, q := c.Genus(), c.Field().Order()
	d, err := c.RandomDivisor(random)
	if err != nil {
		return nil, err
	}
	// eta_0 = 2, eta_1 = eta, and eta_(i+1) = eta eta_i - eta_(i-1).
	basis := []hec.Divisor{d.Double(), eta.Apply(d)}
	for i := 1; i < g; i++ {
		basis = append(basis, eta.Apply(basis[i]).Sub(basis[i-1]))
	}
	times := func(v vector) hec.Divisor {
		sum := c.Identity()
		for i, e := range basis[1:] {
			sum = sum.Add(e.ScalarMultVarTime(big.NewInt(v[i])))
		}
		return sum
	}

	// The baby steps fill half a cube of the given side, since a class and its
	// negative share u. Going outward, the giant steps meet psi after about 0.3
	// of the whole cube, and this side balances the two.
	radius := int(math.Sqrt(2*where.bound) * math.Pow(0.6, 0.5/float64(g)) / 2)
	side := 2*radius + 1
	babies := newTable(int(math.Pow(float64(side), float64(g-1))) * (radius + 1))
	baby := grid[C]{lanes: k, radius: radius, half: true}
	for _, step := range where.steps {
		baby.steps = append(baby.steps, times(step))
	}
	baby.walk(c.Identity(), func(row []C, at point) bool {
		for i := range row {
			at[0] = i - radius
			babies.insert(k.hash(&row[i]), at.pack(radius))
		}
		return ctx.Err() == nil
	})

	giant := grid[C]{lanes: k, radius: int(where.bound)/side + 1}
	for _, e := range baby.steps {
		giant.steps = append(giant.steps, e.ScalarMultVarTime(big.NewInt(int64(-side))))
	}
	var found weil.Polynomial
	try := func(far, near point) {
		for _, sign := range []int{1, -1} {
			var z point
			for i := range g {
				z[i] = side*far[i] + sign*near[i]
			}
			if chi := weil.FromTrace(q, powerSums(where.at(z))); found == nil && Check(c, chi, random) == nil {
				found = chi
			}
		}
	}
	centre := d.ScalarMultVarTime(new(big.Int).Add(q, big.NewInt(1))).Sub(times(where.origin))
	giant.walk(centre, func(row []C, at point) bool {
		for i := range row {
			at[0] = i - giant.radius
			babies.lookUp(k.hash(&row[i]), func(index uint32) { try(at, unpack(index, radius)) })
		}
		return found == nil && ctx.Err() == nil
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if found == nil {
		return nil, errors.New("pointcount: no trace of Frobenius fits")
	}
	return found, nil
}

// powerSums returns the traces of psi, psi^2, ..., psi^g, for psi given in the
// basis eta_i = zeta^i + zeta^-i. It computes modulo zeta^n - 1, where the sum
// of a_i zeta^i has trace (n a_0 - the sum of the a_i)/2.
func powerSums(psi []*big.Int) []*big.Int {
	n := 2*len(psi) + 1
	power := make([]big.Int, n)
	power[0].SetInt64(1)
	var sums []*big.Int
	for range psi {
		next := make([]big.Int, n)
		for i := range power {
			for j, c := range psi {
				product := new(big.Int).Mul(&power[i], c)
				for _, at := range []int{(i + j + 1) % n, (i + n - j - 1) % n} {
					next[at].Add(&next[at], product)
				}
			}
		}
		power = next
		trace := new(big.Int).Mul(&power[0], big.NewInt(int64(n)))
		for i := range power {
			trace.Sub(trace, &power[i])
		}
		sums = append(sums, trace.Rsh(trace, 1))
	}
	return sums
}
