// Package keys is what the keys of kex, sign and hybrid have in common: validation,
// errors and the marshalled forms.
package keys

import (
	"bytes"
	"fmt"

	"github.com/etajac/etajac/group"
)

// InlineSize holds an encoded element of any named set. Longer ones go to the heap.
const InlineSize = 96

// Chunk is how many items of a batch are on the stack at once. It is a
// multiple of every group's BatchSize.
const Chunk = 64

// Public is an element other than the identity, with its encoding. It is set
// once and then only read. A nil *Public stands for no key.
type Public struct {
	Element  group.Element
	Encoding []byte
	Table    *group.Table // nil unless precomputed
	buffer   [InlineSize]byte
}

// SetBase sets p to [k]G, for k other than 0.
func (p *Public) SetBase(k *group.Scalar) {
	p.Encoding = p.Element.ScalarBaseMult(k).AppendBytes(p.buffer[:0])
}

// SetBytes sets p to the key of g that b encodes.
func (p *Public) SetBytes(g *group.Group, b []byte) error {
	if err := checkShape(g, b); err != nil {
		return err
	}
	if _, err := p.Element.Set(g.NewIdentity()).SetBytes(b); err != nil {
		return invalid(err)
	}
	p.Encoding = append(p.buffer[:0], b...)
	return nil
}

// checkShape refuses what the group would decode but is not a key: the
// uncompressed form in genus 2, and the identity.
func checkShape(g *group.Group, b []byte) error {
	if err := CheckGroup(g); err != nil {
		return err
	}
	if len(b) != g.ElementSize() {
		return fmt.Errorf("%w: a public key of %s has %d bytes, not %d", group.ErrLength, g.Name(), g.ElementSize(), len(b))
	}
	if IsZero(b) {
		return ErrIdentity
	}
	return nil
}

func invalid(err error) error { return fmt.Errorf("etajac: invalid public key: %w", err) }

// IsZero reports whether b is all zeros, as the identity's encoding is. It
// reads all of b whatever it holds.
func IsZero(b []byte) bool {
	var or byte
	for _, x := range b {
		or |= x
	}
	return or == 0
}

// DecodeBatch is SetBytes on each encoding. allocate returns a new key and the
// Public inside it. A key that fails is nil.
func DecodeBatch[K any](g *group.Group, encodings [][]byte, allocate func() (*K, *Public)) ([]*K, []error) {
	decoded := make([]*K, len(encodings))
	var errs Errors
	for next := 0; next < len(encodings); {
		var (
			index    [Chunk]int
			inputs   [Chunk][]byte
			elements [Chunk]*group.Element
		)
		count := 0
		for ; next < len(encodings) && count < Chunk; next++ {
			b := encodings[next]
			if err := checkShape(g, b); err != nil {
				errs.Set(next, len(encodings), err)
				continue
			}
			key, p := allocate()
			p.Encoding = append(p.buffer[:0], b...)
			decoded[next], index[count], inputs[count], elements[count] = key, next, p.Encoding, &p.Element
			count++
		}
		if count == 0 {
			break
		}
		for j, err := range g.SetBytesBatch(elements[:count], inputs[:count]) {
			if err != nil {
				decoded[index[j]] = nil
				errs.Set(index[j], len(encodings), invalid(err))
			}
		}
	}
	return decoded, errs
}

// Group returns p's group, or nil for no key.
func (p *Public) Group() *group.Group {
	if p == nil {
		return nil
	}
	return p.Element.Group()
}

// Bytes returns a copy of the encoding, or nil for no key.
func (p *Public) Bytes() []byte {
	if p == nil {
		return nil
	}
	return bytes.Clone(p.Encoding)
}

// Equal reports whether p and q are both keys, and the same.
func (p *Public) Equal(q *Public) bool {
	return p != nil && q != nil && p.Group().Equal(q.Group()) && p.Element.Equal(&q.Element) == 1
}

// WithTable returns the same key with a table, or nil for no key.
func (p *Public) WithTable() *Public {
	if p == nil || p.Table != nil {
		return p
	}
	q := &Public{Element: p.Element, Table: group.NewTable(&p.Element)}
	q.Encoding = append(q.buffer[:0], p.Encoding...)
	return q
}

// Mult sets v = [k]p, by p's table if it has one, and returns v.
func (p *Public) Mult(v *group.Element, k *group.Scalar) *group.Element {
	if p.Table != nil {
		return v.TableMult(k, p.Table)
	}
	return v.ScalarMult(k, &p.Element)
}
