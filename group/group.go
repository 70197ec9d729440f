// Package group is the prime-order group of a parameter set: its elements,
// its scalars, and hashing to both.
//
// Every operation is constant-time unless its name has VarTime or its
// documentation says that it takes public data. A Group is safe for concurrent
// use, and so are elements and scalars that are only read.
//
// As in math/big, the receiver is the result and may alias any argument. It
// joins the group of its arguments, so it may be the zero value. Passing a zero
// value as an argument, or arguments from two groups, is a bug and panics.
package group

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/engine"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/mont"
	"github.com/etajac/etajac/internal/engine/uniform"
	"github.com/etajac/etajac/params"
)

// The causes of an error, for errors.Is.
var (
	ErrLength       = encoding.ErrLength
	ErrNonCanonical = encoding.ErrNonCanonical
	ErrNotOnCurve   = hec.ErrNotOnCurve
	ErrSubgroup     = encoding.ErrSubgroup
	ErrRandom       = uniform.Err
	ErrNoGroup      = errors.New("group: the receiver is the zero value and belongs to no group")
)

// Group is the subgroup of prime order n of a Jacobian.
type Group struct {
	set       *bareSet
	id        string
	engine    *engine.Group
	order     *mont.Modulus
	orderBits int

	elementTag, scalarTag []byte // the prefixes of the hashing tags
}

// bareSet is a params.Set without its methods. A Group reaches interfaces, so
// the linker would keep the UnmarshalBinary of a Set inside it, and with that
// the whole validator, in every program.
type bareSet params.Set

// named holds the group of each named set, made on first use.
var named sync.Map // ID -> func() (*Group, error)

// Default returns the group of mestre5-p127.
func Default() *Group { return builtIn(params.Default().Name()) }

// K127 returns the group of mestre5-k127, which has the fastest key agreement
// and verification.
func K127() *Group { return builtIn("mestre5-k127") }

func builtIn(name string) *Group {
	g, err := ByName(name)
	if err != nil {
		panic("group: a named set is broken: " + err.Error())
	}
	return g
}

// ByName returns the group of a named set; params.Names lists them.
func ByName(name string) (*Group, error) {
	set, err := params.ByName(name)
	if err != nil {
		return nil, err
	}
	return FromParams(set)
}

// FromParams returns the group of a named or custom set. It does not judge the
// set's strength: see [params.Set.RequireBits].
//
// A named set has one Group. Each call with a custom set makes a new one, with
// its own tables, so keep it; groups with the same ID work together.
func FromParams(set *params.Set) (*Group, error) {
	if set == nil || set.ID() == "" {
		return nil, errors.New("group: no parameter set")
	}
	if !set.IsNamed() {
		return newGroup(set, cpufeature.Available())
	}
	get, ok := named.Load(set.ID())
	if !ok {
		shared, err := params.ByName(set.ID()) // set may be a copy, which its owner can reuse
		if err != nil {
			return nil, err
		}
		get, _ = named.LoadOrStore(set.ID(), sync.OnceValues(func() (*Group, error) {
			return newGroup(shared, cpufeature.Available())
		}))
	}
	return get.(func() (*Group, error))()
}

func newGroup(set *params.Set, features cpufeature.Set) (*Group, error) {
	e, err := engine.NewGroup(engine.ConfigFor(set, features))
	if err != nil {
		return nil, fmt.Errorf("group: %w", err)
	}
	return &Group{
		set:        (*bareSet)(set),
		id:         set.ID(),
		engine:     e,
		order:      mont.NewModulus(set.Order()),
		orderBits:  set.Order().BitLen(),
		elementTag: []byte("etajac-v1:element:" + set.ID() + ":"),
		scalarTag:  []byte("etajac-v1:scalar:" + set.ID() + ":"),
	}, nil
}

// Name returns the set's name, for display.
func (g *Group) Name() string { return g.Params().Name() }

// ID returns the name of a named set, or a digest of a custom set's parameters.
// It is what separates the hashes of one group from those of another.
func (g *Group) ID() string { return g.id }

// Params returns the parameter set.
func (g *Group) Params() *params.Set { return (*params.Set)(g.set) }

// Order returns n, as a new integer.
func (g *Group) Order() *big.Int { return g.Params().Order() }

// Equal reports whether g and h are the same group.
func (g *Group) Equal(h *Group) bool { return g == h || g != nil && h != nil && g.id == h.id }

// ElementSize returns the length of [Element.Bytes].
func (g *Group) ElementSize() int { return g.engine.Size() }

// UncompressedSize returns the length of [Element.BytesUncompressed].
func (g *Group) UncompressedSize() int { return g.engine.UncompressedSize() }

// ScalarSize returns the length of [Scalar.Bytes].
func (g *Group) ScalarSize() int { return (g.orderBits + 7) / 8 }

// UniformSize returns how many random bytes make a scalar with a bias below
// 2^-128: at least the bits of n and 128 more. It is never above 212.
func (g *Group) UniformSize() int { return (g.orderBits + 128 + 7) / 8 }

// common returns the group of two operands.
func common(g, h *Group) *Group {
	if g == nil || h == nil {
		panic("group: use of an uninitialised Element, Scalar or Table")
	}
	if !g.Equal(h) {
		panic("group: operands from two different groups, " + g.id + " and " + h.id)
	}
	return g
}

// checked returns the group of one operand.
func checked(g *Group) *Group { return common(g, g) }

// selector returns cond, which must be 0 or 1.
func selector(cond int) uint64 {
	if cond&^1 != 0 {
		panic("group: the condition of Select must be 0 or 1")
	}
	return uint64(cond)
}
