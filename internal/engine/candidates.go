package engine

import (
	"encoding/binary"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/uniform"
	"github.com/etajac/etajac/internal/engine/vm"
)

const (
	candidatesPerBlock = 8
	maxCandidateBytes  = (521+128+7)/8 + 1
	candidateTag       = "etajac-v1:candidates"
)

// fixedCandidates returns how many abscissas are always tested for a secret
// seed. Half lie on the curve, so fewer than 2g do with probability below 2^-70.
func fixedCandidates(genus int) int { return 72 + 8*genus }

// abscissas is the first 2g good candidates of a seed. Both are runs of
// elements, and a sign is the first word of one.
type abscissas struct{ xs, signs []uint64 }

// findAbscissas returns those of seed, in w.
func (j *Jacobian) findAbscissas(w *vm.Work, seed *[SeedSize]byte, secrecy Secrecy) abscissas {
	c, wanted := j.c, 2*j.c.genus
	a := abscissas{w.Zeros(wanted * c.n), w.Zeros(wanted * c.n)}
	count := candidatesPerBlock
	if secrecy == Secret {
		count = fixedCandidates(c.genus)
	}
	mark := w.Mark()
	for from, found := 0, uint64(0); found < uint64(wanted); from, count = from+count, candidatesPerBlock {
		xs, signs, good, places := w.Take(count*c.n), w.Take(count), w.Take(count), w.Take(count)
		j.expand(w, xs, signs, seed, from)
		j.testAbscissas(w, good, xs)
		// A good candidate's place is the number of those before it. A bad one has none.
		for k, isGood := range good {
			places[k] = found | (isGood - 1)
			found += isGood
		}
		for i := range wanted {
			for word := range c.n {
				a.xs[i*c.n+word] |= pick(xs[word:], c.n, places, uint64(i))
			}
			a.signs[i*c.n] |= pick(signs, 1, places, uint64(i))
		}
		w.Rewind(mark)
	}
	return a
}

// pick returns words[k stride] for the k that has the place, or 0 if none has.
func pick(words []uint64, stride int, places []uint64, place uint64) (picked uint64) {
	for k, p := range places {
		picked |= words[k*stride] & -limbs.IsZeroWord(p^place)
	}
	return picked
}

// expand fills xs and signs with whole blocks of candidates, starting at number from.
func (j *Jacobian) expand(w *vm.Work, xs, signs []uint64, seed *[SeedSize]byte, from int) {
	defer w.Rewind(w.Mark())
	size := (j.fieldBits + 128 + 7) / 8
	wide, reduced := w.Take(limbs.Count(8*size)), w.Take(j.q.Limbs())
	var input [SeedSize + 4]byte
	var buffer [candidatesPerBlock * maxCandidateBytes]byte
	copy(input[:], seed[:])
	block := buffer[:candidatesPerBlock*(size+1)]
	for k := range signs {
		if k%candidatesPerBlock == 0 {
			binary.BigEndian.PutUint32(input[SeedSize:], uint32((from+k)/candidatesPerBlock))
			uniform.Expand(block, input[:], []byte(candidateTag), nil)
		}
		candidate := block[k%candidatesPerBlock*(size+1):]
		limbs.FromBytes(wide, candidate[:size])
		j.q.Reduce(reduced, wide)
		j.c.SetInt(j.c.element(xs, k), reduced)
		signs[k] = uint64(candidate[size] & 1)
	}
}

// testAbscissas sets good[k] to 1 if element k of xs lies on the curve, else 0.
func (j *Jacobian) testAbscissas(w *vm.Work, good, xs []uint64) {
	defer w.Rewind(w.Mark())
	wide := j.wide
	if wide == nil || !wide.hashes {
		j.c.onCurveRun(w, good, xs)
		return
	}
	vectors := len(good) / wide.lanes
	run, lanes := w.Take(vectors*wide.n), w.Take(vectors)
	for i := range lanes {
		for lane := range wide.lanes {
			wide.vector.SetLane(wide.element(run, i), lane, j.c.element(xs, i*wide.lanes+lane))
		}
	}
	wide.onCurveRun(w, lanes, run)
	for i := range lanes {
		for lane := range wide.lanes {
			good[i*wide.lanes+lane] = lanes[i] >> lane & 1
		}
	}
}

// onCurveRun sets each lanes[i] to those in which f is a square or 0 at element i of xs.
func (c *core) onCurveRun(w *vm.Work, lanes, xs []uint64) {
	defer w.Rewind(w.Mark())
	yys := w.Take(len(xs))
	for i := range lanes {
		c.ordinate2(w, c.element(yys, i), c.element(xs, i))
	}
	if c.runRooter == nil {
		for i := range lanes {
			lanes[i] = c.IsSquare(w, c.element(yys, i)) & c.allLanes()
		}
		return
	}
	// Euler: r^2 yy is -1 for a non-square, where r = yy^((q-3)/4).
	roots, one := w.Take(len(xs)), c.takeElement(w)
	c.SetOne(one)
	c.runRooter.InvSqrtRun(roots, yys)
	for i := range lanes {
		r := c.element(roots, i)
		c.Square(r, r)
		c.Mul(r, r, c.element(yys, i))
		c.Add(r, r, one)
		lanes[i] = ^c.IsZero(r) & c.allLanes()
	}
}
