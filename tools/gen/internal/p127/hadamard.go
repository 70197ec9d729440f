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

// linear is a sum of the four coordinates and a constant, by its coefficients.
type linear [5]int

// flip follows vector.Block.Flip, which takes 1 from a lane that is not packed.
func (x linear) flip(negate, packed bool) linear {
	if !negate {
		return x
	}
	for i := range x {
		x[i] = -x[i]
	}
	if !packed {
		x[4]--
	}
	return x
}

// follow returns the sign of each lane after two butterflies, and the constant
// in it. ok is whether the lanes are the transform of q, in that order.
func follow(q coordinateQuad, stages [2]butterfly, order [4]int, packed bool) (negated [4]bool, constants [4]int, ok bool) {
	var lanes [4]linear
	for lane, i := range q.order {
		lanes[lane][i] = 1
		lanes[lane] = lanes[lane].flip(q.negated[lane], true)
	}
	for stage, b := range stages {
		before := lanes
		for lane := range lanes {
			own, neighbour := before[lane].flip(b.own[lane], packed), before[lane^(stage+1)].flip(b.neighbour[lane], packed)
			for i := range own {
				lanes[lane][i] = own[i] + neighbour[i]
			}
		}
	}
	rows := [4][4]int{{1, 1, 1, 1}, {1, 1, -1, -1}, {1, -1, 1, -1}, {1, -1, -1, 1}}
	for lane, x := range lanes {
		negated[lane], constants[lane] = x[0] < 0, x[4]
		if x = x.flip(negated[lane], true); [4]int(x[:4]) != rows[order[lane]] {
			return negated, constants, false
		}
	}
	return negated, constants, true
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
		negated, constants, ok := follow(q, stages, z.order, packed)
		if !ok || !anySigns && negated != [4]bool{} {
			continue
		}
		if z.negated = negated; packed {
			z.pairs = c.packedButterflies(q.limbs, stages)
			z.limbs = c.unpack(z.pairs)
		} else {
			z.limbs = c.wideButterflies(q.limbs, stages, constants)
		}
		return z
	}
	panic("no signs make Hadamard's transform")
}

func (c *coordinateQuads) butterflies(x element, stages [2]butterfly) element {
	z := append(element(nil), x...)
	for stage, b := range stages {
		for i, limb := range z {
			z[i] = c.Add(c.Flip(c.Swap(limb, stage+1), b.neighbour), c.Flip(limb, b.own))
		}
	}
	return z
}

// wideButterflies ends by adding a multiple of p, less the constants.
func (c *coordinateQuads) wideButterflies(x element, stages [2]butterfly, constants [4]int) element {
	x = c.butterflies(x, stages)
	m := c.cover(func(i int) *big.Int { return new(big.Int).Sub(x[i].Lo, big.NewInt(4)) })
	return c.each(func(i int) vector.Value {
		var words [4]uint64
		for lane, constant := range constants {
			words[lane] = c.multipleOfP(m, i) - uint64(constant)
		}
		return c.Add(x[i], c.Const(words[:]...))
	})
}

// packedButterflies works on two limbs at once, and ends by adding a multiple of p.
func (c *coordinateQuads) packedButterflies(x element, stages [2]butterfly) (pairs element) {
	for x = append(x[:len(x):len(x)], c.Const(0)); len(x) > 1; x = x[2:] {
		pairs = append(pairs, c.Pack(x[0], x[1]))
	}
	pairs = c.butterflies(pairs, stages)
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
