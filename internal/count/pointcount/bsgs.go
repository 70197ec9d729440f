package pointcount

import (
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/weil"
)

// MaxBits returns the most bits in q for which Count works. At that size it
// takes seconds and at most 64 MiB.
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
	return babyGiant(ctx, eta, random)
}

func babyGiant(ctx context.Context, eta *endo.Endomorphism, random io.Reader) (weil.Polynomial, error) {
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
	basis = basis[1:]

	// The baby steps fill half a cube of the given side, since a class and its
	// negative share u. Going outward, the giant steps meet psi after about 0.3
	// of the whole cube, and this side balances the two.
	bound := 2 * math.Sqrt(float64(q.Uint64()))
	radius := int(math.Sqrt(2*bound) * math.Pow(0.6, 0.5/float64(g)) / 2)
	side := 2*radius + 1
	babies := newTable(int(math.Pow(float64(side), float64(g-1))) * (radius + 1))
	k := newAdder(c)
	baby := grid{adder: k, steps: basis, radius: radius, half: true}
	baby.walk(c.Identity(), func(row []class, at point) bool {
		for i := range row {
			at[0] = i - radius
			babies.insert(&row[i], at.pack(radius))
		}
		return ctx.Err() == nil
	})

	giant := grid{adder: k, radius: int(bound)/side + 1}
	for _, e := range basis {
		giant.steps = append(giant.steps, e.ScalarMultVarTime(big.NewInt(int64(-side))))
	}
	var found weil.Polynomial
	try := func(far, near point) {
		for _, sign := range []int{1, -1} {
			var psi point
			for i := range g {
				psi[i] = side*far[i] + sign*near[i]
			}
			if chi := weil.FromTrace(q, powerSums(psi[:g])); found == nil && Check(c, chi, random) == nil {
				found = chi
			}
		}
	}
	giant.walk(d.ScalarMultVarTime(new(big.Int).Add(q, big.NewInt(1))), func(row []class, at point) bool {
		for i := range row {
			at[0] = i - giant.radius
			babies.lookUp(&row[i], func(index uint32) { try(at, unpack(index, radius)) })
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
func powerSums(psi []int) []*big.Int {
	n := 2*len(psi) + 1
	power := make([]big.Int, n)
	power[0].SetInt64(1)
	var sums []*big.Int
	for range psi {
		next := make([]big.Int, n)
		for i := range power {
			for j, c := range psi {
				product := new(big.Int).Mul(&power[i], big.NewInt(int64(c)))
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

// point is coordinates in a grid. The third is 0 in genus 2.
type point [3]int

// pack numbers the points of a grid whose third coordinate is not negative.
func (p point) pack(radius int) uint32 {
	side := 2*radius + 1
	return uint32((p[2]*side+p[1]+radius)*side + p[0] + radius)
}

func unpack(index uint32, radius int) point {
	i, side := int(index), 2*radius+1
	return point{i%side - radius, i/side%side - radius, i / side / side}
}

// grid is the combinations of steps with coefficients from -radius to radius.
type grid struct {
	*adder
	steps  []hec.Divisor
	radius int
	half   bool // leave out negative multiples of the last step
}

// walk visits centre plus each combination, a row along the first step at a
// time and outward from the centre, until visit returns false.
func (g *grid) walk(centre hec.Divisor, visit func(row []class, at point) bool) {
	length := 2*g.radius + 1
	row := []class{g.fromDivisor(centre.Add(g.steps[0].ScalarMultVarTime(big.NewInt(int64(-g.radius)))))}
	for stride := g.steps[0]; len(row) < length; stride = stride.Double() {
		known, step := len(row), g.fromDivisor(stride)
		row = append(row, row[:min(known, length-known)]...)
		g.addToAll(row[known:], &step)
	}
	g.sweep(row, len(g.steps)-1, point{}, visit)
}

func (g *grid) sweep(row []class, axis int, at point, visit func([]class, point) bool) bool {
	if axis == 0 {
		return visit(row, at)
	}
	if !g.sweep(row, axis-1, at, visit) {
		return false
	}
	type cursor struct {
		row  []class
		step class
		sign int
	}
	cursors := []cursor{{slices.Clone(row), g.fromDivisor(g.steps[axis]), 1}}
	if !g.half || axis < len(g.steps)-1 {
		cursors = append(cursors, cursor{slices.Clone(row), g.fromDivisor(g.steps[axis].Neg()), -1})
	}
	for distance := 1; distance <= g.radius; distance++ {
		for _, c := range cursors {
			g.addToAll(c.row, &c.step)
			if at[axis] = c.sign * distance; !g.sweep(c.row, axis-1, at, visit) {
				return false
			}
		}
	}
	return true
}

// table maps a class's u to indexes, with a false match about once in 2^31
// probes. A used slot holds a non-zero fingerprint above an index.
type table []uint64

func newTable(entries int) table { return make(table, 1<<bits.Len(uint(entries+entries/2))) }

func (t table) locate(c *class) (slot int, fingerprint uint64) {
	var h uint64
	for _, a := range c.u {
		high, low := bits.Mul64(h^a, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	return int(h & uint64(len(t)-1)), h>>32 | 1
}

func (t table) insert(c *class, index uint32) {
	slot, fingerprint := t.locate(c)
	for t[slot] != 0 {
		slot = (slot + 1) & (len(t) - 1)
	}
	t[slot] = fingerprint<<32 | uint64(index)
}

func (t table) lookUp(c *class, match func(index uint32)) {
	for slot, fingerprint := t.locate(c); t[slot] != 0; slot = (slot + 1) & (len(t) - 1) {
		if t[slot]>>32 == fingerprint {
			match(uint32(t[slot]))
		}
	}
}
