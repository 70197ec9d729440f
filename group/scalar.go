package group

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/mont"
	"github.com/etajac/etajac/internal/engine/uniform"
)

// maxUniformSize bounds Group.UniformSize.
const maxUniformSize = uniform.MaxRead

var errScalarRange = fmt.Errorf("%w: the scalar is not below the group's order", ErrNonCanonical)

// Scalar is an integer modulo the order n of a Group. Assignment copies it;
// compare with Equal.
//
// Printing or logging it does not show it, and encoders refuse it: store its
// Bytes. Hold it by pointer in an unexported field, where fmt calls no method
// and would print its limbs, and under YAML's omitempty, which would drop it.
type Scalar struct {
	_     [0]func() // forbids ==
	g     *Group
	limbs [mont.MaxLimbs]uint64 // the value in [0, n), in as many limbs as n has
}

func (s *Scalar) words() []uint64 { return s.limbs[:s.g.order.Limbs()] }

// result moves s to g and returns the words to write.
func (s *Scalar) result(g *Group) []uint64 {
	s.g = g
	return s.words()
}

// NewScalar returns a new scalar, zero.
func (g *Group) NewScalar() *Scalar { return &Scalar{g: g} }

// Group returns s's group, or nil for the zero value.
func (s *Scalar) Group() *Group { return s.g }

// Set sets s = x and returns s.
func (s *Scalar) Set(x *Scalar) *Scalar {
	checked(x.g)
	*s = *x
	return s
}

// SetUint64 sets s = x mod n and returns s, which must belong to a group.
func (s *Scalar) SetUint64(x uint64) *Scalar {
	checked(s.g).order.Reduce(s.words(), []uint64{x})
	return s
}

// SetBigIntVarTime sets s = x mod n and returns s, which must belong to a group.
func (s *Scalar) SetBigIntVarTime(x *big.Int) *Scalar {
	n := checked(s.g).Order()
	copy(s.words(), limbs.FromBig(new(big.Int).Mod(x, n), s.g.order.Limbs()))
	return s
}

// Add sets s = x + y and returns s.
func (s *Scalar) Add(x, y *Scalar) *Scalar {
	g := common(x.g, y.g)
	g.order.Add(s.result(g), x.words(), y.words())
	return s
}

// Subtract sets s = x - y and returns s.
func (s *Scalar) Subtract(x, y *Scalar) *Scalar {
	g := common(x.g, y.g)
	g.order.Sub(s.result(g), x.words(), y.words())
	return s
}

// Negate sets s = -x and returns s.
func (s *Scalar) Negate(x *Scalar) *Scalar { return s.Subtract(x.g.NewScalar(), x) }

// Multiply sets s = xy and returns s.
func (s *Scalar) Multiply(x, y *Scalar) *Scalar {
	g := common(x.g, y.g)
	z := s.result(g)
	g.order.Mul(z, x.words(), y.words())
	g.order.ToMont(z, z)
	return s
}

// MultiplyAdd sets s = xy + z and returns s.
func (s *Scalar) MultiplyAdd(x, y, z *Scalar) *Scalar { return s.Add(new(Scalar).Multiply(x, y), z) }

// Invert sets s = 1/x, or 0 if x is 0, and returns s.
func (s *Scalar) Invert(x *Scalar) *Scalar {
	g := checked(x.g)
	z := s.result(g)
	g.order.ToMont(z, x.words())
	g.order.Invert(z, z)
	g.order.FromMont(z, z)
	return s
}

// Select sets s to x if cond is 1 and to y if it is 0, and returns s.
func (s *Scalar) Select(x, y *Scalar, cond int) *Scalar {
	g, c := common(x.g, y.g), selector(cond)
	limbs.Select(s.result(g), x.words(), y.words(), c)
	return s
}

// Equal returns 1 if s = x, else 0.
func (s *Scalar) Equal(x *Scalar) int {
	common(s.g, x.g)
	return int(limbs.Equal(s.words(), x.words()))
}

// IsZero returns 1 if s is 0, else 0.
func (s *Scalar) IsZero() int {
	checked(s.g)
	return int(limbs.IsZero(s.words()))
}

// Bytes returns s in ScalarSize little-endian bytes.
func (s *Scalar) Bytes() []byte { return s.AppendBytes(nil) }

// AppendBytes appends Bytes to b.
func (s *Scalar) AppendBytes(b []byte) []byte {
	size := checked(s.g).ScalarSize()
	b = slices.Grow(b, size)[:len(b)+size]
	limbs.ToBytes(b[len(b)-size:], s.words())
	return b
}

// SetCanonicalBytes sets s to the scalar of s's group that Bytes encodes as b,
// and returns s. On an error it returns nil and leaves s unchanged. Its time
// shows only whether b is valid.
func (s *Scalar) SetCanonicalBytes(b []byte) (*Scalar, error) {
	if s.g == nil {
		return nil, ErrNoGroup
	}
	if size := s.g.ScalarSize(); len(b) != size {
		return nil, fmt.Errorf("%w: a scalar of %d bytes, not %d", ErrLength, len(b), size)
	}
	decoded := Scalar{g: s.g}
	limbs.FromBytes(decoded.words(), b)
	if limbs.Less(decoded.words(), s.g.order.Value()) == 0 {
		return nil, errScalarRange
	}
	*s = decoded
	return s, nil
}

// SetUniformBytes sets s to the little-endian integer b modulo n, and returns
// s. b must have UniformSize bytes, so that s is uniform if b is. On an error
// it returns nil and leaves s unchanged.
func (s *Scalar) SetUniformBytes(b []byte) (*Scalar, error) {
	if s.g == nil {
		return nil, ErrNoGroup
	}
	if size := s.g.UniformSize(); len(b) != size {
		return nil, fmt.Errorf("%w: %d uniform bytes, not %d", ErrLength, len(b), size)
	}
	s.reduce(b)
	return s, nil
}

func (s *Scalar) reduce(b []byte) {
	var buffer [(maxUniformSize + 7) / 8]uint64
	wide := buffer[:limbs.Count(8*len(b))]
	limbs.FromBytes(wide, b)
	s.g.order.Reduce(s.words(), wide)
}
