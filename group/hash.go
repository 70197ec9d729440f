package group

import (
	"github.com/etajac/etajac/internal/engine"
	"github.com/etajac/etajac/internal/engine/uniform"
)

// HashToElement returns an element whose logarithm nobody knows. dst separates
// one use from another, and may have any length. The time depends on the
// lengths of msg and dst alone, except with probability below 2^-64.
func (g *Group) HashToElement(msg, dst []byte) *Element { return new(Element).setHash(g, msg, dst) }

func (v *Element) setHash(g *Group, msg, dst []byte) *Element {
	var seed [engine.SeedSize]byte
	uniform.Expand(seed[:], msg, g.elementTag, dst)
	g.engine.Hash(v.result(g), &seed)
	return v
}

// HashToScalar returns a scalar that is uniform up to a bias of 2^-128. dst
// separates one use from another, and may have any length.
func (g *Group) HashToScalar(msg, dst []byte) *Scalar { return g.NewScalar().setHash(msg, dst) }

func (s *Scalar) setHash(msg, dst []byte) *Scalar {
	var buffer [maxUniformSize]byte
	b := buffer[:s.g.UniformSize()]
	uniform.Expand(b, msg, s.g.scalarTag, dst)
	s.reduce(b)
	return s
}
