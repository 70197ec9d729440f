package p127

import (
	"math/big"
	"math/bits"

	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// Across lanes, Hadamard's transform is two butterflies. Each adds to every lane
// a neighbour, with either negated in some lanes. Those signs also absorb the
// signs of the operand.

// butterfly says in which lanes a lane's own value, and its neighbour's, are negated.
type butterfly struct{ own, neighbour [4]bool }

// linear is a sum of the four coordinates, by its coefficients.
type linear [4]int

func (x linear) flip(negate bool) linear {
	if negate {
		return linear{-x[0], -x[1], -x[2], -x[3]}
	}
	return x
}

// follow returns the sign of each lane after two butterflies. ok is whether the
// lanes are the transform of q, in that order.
func follow(q coordinateQuad, stages [2]butterfly, order [4]int) (negated [4]bool, ok bool) {
	var lanes [4]linear
	for lane, i := range q.order {
		lanes[lane][i] = 1
		lanes[lane] = lanes[lane].flip(q.negated[lane])
	}
	for stage, b := range stages {
		before := lanes
		for lane := range lanes {
			own, neighbour := before[lane].flip(b.own[lane]), before[lane^(stage+1)].flip(b.neighbour[lane])
			for i := range own {
				lanes[lane][i] = own[i] + neighbour[i]
			}
		}
	}
	rows := [4]linear{{1, 1, 1, 1}, {1, 1, -1, -1}, {1, -1, 1, -1}, {1, -1, -1, 1}}
	for lane, x := range lanes {
		if negated[lane] = x[0] < 0; x.flip(negated[lane]) != rows[order[lane]] {
			return negated, false
		}
	}
	return negated, true
}

func laneSet(set int) (lanes [4]bool) {
	for lane := range lanes {
		lanes[lane] = set>>lane&1 == 1
	}
	return lanes
}

func (c *coordinateQuads) Hadamard(q coordinateQuad) coordinateQuad { return c.hadamard(q, false) }

func (c *coordinateQuads) SquaredHadamard(q coordinateQuad) coordinateQuad {
	return c.Square(c.hadamard(q, true))
}

// hadamard searches for the signs, those that leave the neighbours alone first.
// The middle lanes change places.
func (c *coordinateQuads) hadamard(q coordinateQuad, anySigns bool) coordinateQuad {
	z := coordinateQuad{order: [4]int{q.order[0], q.order[2], q.order[1], q.order[3]}}
	packed := bits.Len64(c.Limits[0]) < 32
	for signs := range 1 << 12 {
		stages := [2]butterfly{{laneSet(signs), laneSet(signs >> 8)}, {own: laneSet(signs >> 4)}}
		negated, ok := follow(q, stages, z.order)
		if !ok || !anySigns && negated != [4]bool{} {
			continue
		}
		if z.negated = negated; packed {
			z.pairs = c.packedButterflies(q.limbs, stages)
			z.limbs = c.unpack(z.pairs)
		} else {
			z.limbs = c.wideButterflies(q.limbs, stages)
		}
		return z
	}
	panic("no signs make Hadamard's transform")
}

// butterfly takes a function that negates limb i in some lanes.
func (c *coordinateQuads) butterfly(x element, stage int, b butterfly, flip func(i int, limb vector.Value, lanes [4]bool) vector.Value) (z element) {
	for i, limb := range x {
		z = append(z, c.Add(flip(i, c.Swap(limb, stage+1), b.neighbour), flip(i, limb, b.own)))
	}
	return z
}

// wideButterflies negates by subtracting from a multiple of p.
func (c *coordinateQuads) wideButterflies(x element, stages [2]butterfly) element {
	for stage, b := range stages {
		m := c.cover(func(i int) *big.Int { return x[i].Negated().Lo })
		x = c.butterfly(x, stage, b, func(i int, limb vector.Value, lanes [4]bool) vector.Value {
			return c.SubInLanes(c.Const(c.multipleOfP(m, i)), limb, lanes)
		})
	}
	return x
}

// packedButterflies works on two limbs at once, and ends by adding a multiple of p.
func (c *coordinateQuads) packedButterflies(x element, stages [2]butterfly) (pairs element) {
	for x = append(x[:len(x):len(x)], c.Const(0)); len(x) > 1; x = x[2:] {
		pairs = append(pairs, c.Pack(x[0], x[1]))
	}
	for stage, b := range stages {
		pairs = c.butterfly(pairs, stage, b, func(_ int, pair vector.Value, lanes [4]bool) vector.Value { return c.Flip(pair, lanes) })
	}
	m := c.cover(func(i int) *big.Int {
		if i%2 == 1 {
			return pairs[i/2].Upper().Lo
		}
		return pairs[i/2].Lo
	})
	for i, pair := range pairs {
		var high uint64
		if 2*i+1 < len(c.Widths) {
			high = c.multipleOfP(m, 2*i+1)
		}
		pairs[i] = c.Add(pair, c.ConstPair(c.multipleOfP(m, 2*i), high))
	}
	return pairs
}
