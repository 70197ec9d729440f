package group

import (
	"github.com/etajac/etajac/internal/engine"
	"github.com/etajac/etajac/internal/engine/uniform"
)

// HashToElement returns an element whose logarithm nobody knows. dst separates
// one use from another, and may have any length. The time depends on the
// lengths of msg and dst alone, except with probability below 2^-64.
func (g *Group) HashToElement(msg, dst []byte) *Element {
	return new(Element).setHash(g, msg, dst, engine.Secret)
}

// VarTimeHashToElement returns what HashToElement does, several times sooner,
// for a public msg and dst. Its time shows something of them, so never give it
// a password or the input of an OPRF.
func (g *Group) VarTimeHashToElement(msg, dst []byte) *Element {
	return new(Element).setHash(g, msg, dst, engine.Public)
}

func (v *Element) setHash(g *Group, msg, dst []byte, secrecy engine.Secrecy) *Element {
	var seed [engine.SeedSize]byte
	uniform.Expand(seed[:], msg, g.elementTag, dst)
	g.engine.Hash(v.result(g), &seed, secrecy)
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
