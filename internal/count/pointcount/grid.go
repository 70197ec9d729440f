package pointcount

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/etajac/etajac/hec"
)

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
type grid[C any] struct {
	lanes[C]
	steps  []hec.Divisor
	radius int
	half   bool // leave out negative multiples of the last step
}

// walk visits centre plus each combination, a row along the first step at a
// time and outward from the centre, until visit returns false.
func (g *grid[C]) walk(centre hec.Divisor, visit func(row []C, at point) bool) {
	length := 2*g.radius + 1
	row := []C{g.fromDivisor(centre.Add(g.steps[0].ScalarMultVarTime(big.NewInt(int64(-g.radius)))))}
	for stride := g.steps[0]; len(row) < length; stride = stride.Double() {
		known, step := len(row), g.fromDivisor(stride)
		row = append(row, row[:min(known, length-known)]...)
		g.addToAll(row[known:], &step)
	}
	g.sweep(row, len(g.steps)-1, point{}, visit)
}

func (g *grid[C]) sweep(row []C, axis int, at point, visit func([]C, point) bool) bool {
	if axis == 0 {
		return visit(row, at)
	}
	if !g.sweep(row, axis-1, at, visit) {
		return false
	}
	type cursor struct {
		row  []C
		step C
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

// table maps a class's hash to indexes, with a false match about once in 2^31
// probes. A used slot holds a non-zero fingerprint above an index.
type table []uint64

func newTable(entries int) table { return make(table, 1<<bits.Len(uint(entries+entries/2))) }

func hashWords(words ...uint64) (h uint64) {
	for _, a := range words {
		high, low := bits.Mul64(h^a, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	return h
}

func (t table) locate(h uint64) (slot int, fingerprint uint64) {
	return int(h & uint64(len(t)-1)), h>>32 | 1
}

func (t table) insert(hash uint64, index uint32) {
	slot, fingerprint := t.locate(hash)
	for t[slot] != 0 {
		slot = (slot + 1) & (len(t) - 1)
	}
	t[slot] = fingerprint<<32 | uint64(index)
}

func (t table) lookUp(hash uint64, match func(index uint32)) {
	for slot, fingerprint := t.locate(hash); t[slot] != 0; slot = (slot + 1) & (len(t) - 1) {
		if t[slot]>>32 == fingerprint {
			match(uint32(t[slot]))
		}
	}
}
