package group

import (
	"slices"

	"github.com/etajac/etajac/internal/engine"
	"github.com/etajac/etajac/internal/engine/limbs"
)

// inlineWords holds an element of any named set.
const inlineWords = 56

// Element is a member of a Group. Assignment copies it; compare with Equal.
type Element struct {
	_      [0]func() // forbids ==
	g      *Group
	inline [inlineWords]uint64
	spill  []uint64 // for a large custom set; replaced, never changed, so copies can share it
}

func (v *Element) words() []uint64 {
	if n := v.g.engine.Words(); n <= inlineWords {
		return v.inline[:n]
	}
	return v.spill
}

// result moves v to g and returns the class to write. Views that class
// returned before still hold their values until then.
func (v *Element) result(g *Group) engine.Class {
	v.g, v.spill = g, nil
	if n := g.engine.Words(); n > inlineWords {
		v.spill = make([]uint64, n)
	}
	return v.class()
}

func (v *Element) class() engine.Class { return engine.AsClass(v.words()) }

func (v *Element) setClass(g *Group, x engine.Class) *Element {
	v.result(g).Set(x)
	return v
}

// NewIdentity returns a new element, the identity.
func (g *Group) NewIdentity() *Element { return new(Element).setIdentity(g) }

// NewGenerator returns a new element, the generator G.
func (g *Group) NewGenerator() *Element { return new(Element).setGenerator(g) }

// These stay out of line, so that the constructors are inlined and their
// results can live on the caller's stack.

//go:noinline
func (v *Element) setIdentity(g *Group) *Element { return v.setClass(g, g.engine.Identity()) }

//go:noinline
func (v *Element) setGenerator(g *Group) *Element { return v.setClass(g, g.engine.Generator()) }

// Group returns v's group, or nil for the zero value.
func (v *Element) Group() *Group { return v.g }

// Set sets v = p and returns v.
func (v *Element) Set(p *Element) *Element {
	g := checked(p.g)
	return v.setClass(g, p.class())
}

// Add sets v = p + q and returns v. To add many elements, use [Element.Sum].
func (v *Element) Add(p, q *Element) *Element {
	g := common(p.g, q.g)
	x, y := p.class(), q.class()
	g.engine.Add(v.result(g), x, y)
	return v
}

// Subtract sets v = p - q and returns v.
func (v *Element) Subtract(p, q *Element) *Element {
	g := common(p.g, q.g)
	x, y := p.class(), q.class()
	g.engine.Subtract(v.result(g), x, y)
	return v
}

// Double sets v = p + p and returns v.
func (v *Element) Double(p *Element) *Element { return v.Add(p, p) }

// Negate sets v = -p and returns v.
func (v *Element) Negate(p *Element) *Element {
	g := checked(p.g)
	x := p.class()
	g.engine.Negate(v.result(g), x)
	return v
}

// Eta sets v to the image of p under the endomorphism eta, and returns v. That
// is [lambda]p, at the cost of a few additions.
func (v *Element) Eta(p *Element) *Element {
	g := checked(p.g)
	x := p.class()
	g.engine.Eta(v.result(g), x)
	return v
}

// Select sets v to p if cond is 1 and to q if it is 0, and returns v.
func (v *Element) Select(p, q *Element, cond int) *Element {
	g, c := common(p.g, q.g), selector(cond)
	x, y := p.class(), q.class()
	limbs.Select(v.result(g).Words(), x.Words(), y.Words(), c)
	return v
}

// Equal returns 1 if v = p, else 0.
func (v *Element) Equal(p *Element) int {
	g := common(v.g, p.g)
	return int(g.engine.Equal(v.class(), p.class()))
}

// IsIdentity returns 1 if v is the identity, else 0.
func (v *Element) IsIdentity() int {
	g := checked(v.g)
	return int(g.engine.IsIdentity(v.class()))
}

// Bytes returns the canonical encoding of v: compressed in genus 2, and the
// same as BytesUncompressed in genus 3. The identity is all zeros.
func (v *Element) Bytes() []byte { return v.AppendBytes(nil) }

// AppendBytes appends Bytes to b.
func (v *Element) AppendBytes(b []byte) []byte {
	return v.appendEncoding(b, checked(v.g).ElementSize())
}

// BytesUncompressed returns the encoding that holds all of u and v. It is
// longer than Bytes, and quicker to decode.
func (v *Element) BytesUncompressed() []byte {
	return v.appendEncoding(nil, checked(v.g).UncompressedSize())
}

func (v *Element) appendEncoding(b []byte, size int) []byte {
	b = slices.Grow(b, size)[:len(b)+size]
	v.g.engine.Encode(b[len(b)-size:], v.class())
	return b
}

// SetBytes sets v to the element of v's group that b encodes, in either form,
// and returns v. It accepts only what the encoders write; on an error it
// returns nil and leaves v unchanged. It takes public data.
func (v *Element) SetBytes(b []byte) (*Element, error) {
	if v.g == nil {
		return nil, ErrNoGroup
	}
	var decoded Element
	if err := v.g.engine.Decode(decoded.result(v.g), b); err != nil {
		return nil, err
	}
	*v = decoded
	return v, nil
}
