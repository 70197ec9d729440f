package engine

import (
	"encoding/binary"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/uniform"
	"github.com/etajac/etajac/internal/engine/vm"
)

// SeedSize is the length of the digest that Hash maps to the group.
const SeedSize = 64

const (
	candidatesPerBlock = 8
	maxCandidateBytes  = (521+128+7)/8 + 1
	candidateTag       = "etajac-v1:candidates"
)

// fixedCandidates returns how many abscissas are always tested. Half lie on
// the curve, so fewer than 2g do with probability below 2^-64.
func fixedCandidates(genus int) int { return 72 + 8*genus }

// Hash sets z to the element that seed maps to.
func (g *Group) Hash(z Class, seed *[SeedSize]byte) {
	w := vm.Acquire()
	class := g.c.takeClass(w)
	g.hash(w, class, seed)
	g.multiplyByPublic(w, class, g.cofactor, g.cofactorBits)
	z.Set(class)
	w.Release()
}

// hash sets z to the sum of the first 2g points that seed expands to.
func (j *Jacobian) hash(w *vm.Work, z Class, seed *[SeedSize]byte) {
	defer w.Rewind(w.Mark())
	c, points := j.c, 2*j.c.genus
	size := (j.fieldBits + 128 + 7) / 8
	abscissas, signs := w.Zeros(points*c.n), w.Zeros(points*c.n)
	wide, reduced, xs := w.Take(limbs.Count(8*size)), w.Take(j.q.Limbs()), w.Take(candidatesPerBlock*c.n)

	var input [SeedSize + 4]byte
	var buffer [candidatesPerBlock * maxCandidateBytes]byte
	copy(input[:], seed[:])
	var found uint64
	for block := 0; block*candidatesPerBlock < fixedCandidates(c.genus) || found < uint64(points); block++ {
		binary.BigEndian.PutUint32(input[SeedSize:], uint32(block))
		candidates := buffer[:candidatesPerBlock*(size+1)]
		uniform.Expand(candidates, input[:], []byte(candidateTag), nil)
		for k := range candidatesPerBlock {
			limbs.FromBytes(wide, candidates[k*(size+1):][:size])
			j.q.Reduce(reduced, wide)
			c.SetInt(c.element(xs, k), reduced)
		}
		good := j.areAbscissas(w, xs)
		for k := range candidatesPerBlock {
			onCurve := good >> k & 1
			for i := range points {
				take := onCurve & limbs.IsZero([]uint64{found ^ uint64(i)})
				c.Select(c.element(abscissas, i), c.element(xs, k), c.element(abscissas, i), take)
				signs[i*c.n] |= take & uint64(candidates[k*(size+1)+size])
			}
			found += onCurve
		}
	}

	next := c.takeClass(w)
	c.pointAbove(w, z, abscissas, signs)
	for i := 1; i < points; i++ {
		c.pointAbove(w, next, c.element(abscissas, i), c.element(signs, i))
		j.add(w, z, z, next)
	}
}

// areAbscissas returns a bit for each candidate of a block that lies on the curve.
func (j *Jacobian) areAbscissas(w *vm.Work, xs []uint64) (good uint64) {
	defer w.Rewind(w.Mark())
	if c := j.wide; c != nil {
		x := w.Take(c.n)
		for from := 0; from < candidatesPerBlock; from += c.lanes {
			for lane := range c.lanes {
				c.setLane(x, lane, j.c.element(xs, from+lane))
			}
			c.ordinate2(w, x, x)
			good |= c.IsSquare(w, x) & c.allLanes() << from
		}
		return good
	}
	yy := w.Take(j.c.n)
	for k := range candidatesPerBlock {
		j.c.ordinate2(w, yy, j.c.element(xs, k))
		good |= j.c.IsSquare(w, yy) & 1 << k
	}
	return good
}
