package group

import "github.com/etajac/etajac/internal/engine"

// BatchSize returns how many items the batch methods work on at once: 4 or 8 where
// the set and the CPU have a vector back end, else 1. They give the same
// answers either way, and are quickest on a multiple of it.
func (g *Group) BatchSize() int { return g.engine.Lanes() }

// ScalarMultBatch sets each results[i] = [scalars[i]]elements[i], with
// ScalarMult's timing. A result may alias its own element, and no other. It
// panics if the lengths differ.
func (g *Group) ScalarMultBatch(results []*Element, scalars []*Scalar, elements []*Element) {
	checkLength(len(results), len(elements))
	g.checkTerms(scalars, elements)
	g.engine.CombineEach(terms(scalars, elements), nil, func(i int, z engine.Class) { results[i].setClass(g, z) })
}

// VarTimeDoubleScalarBaseMultBatch sets each results[i] = [a[i]]elements[i] +
// [b[i]]G. A result may alias its own element, and no other. It panics if the
// lengths differ.
func (g *Group) VarTimeDoubleScalarBaseMultBatch(results []*Element, a []*Scalar, elements []*Element, b []*Scalar) {
	checkLength(len(results), len(elements))
	g.checkTerms(a, elements)
	g.checkTerms(b, elements)
	g.engine.CombineEach(terms(a, elements),
		func(i int, k engine.Scalar) { k.Set(b[i].scalar()) },
		func(i int, z engine.Class) { results[i].setClass(g, z) })
}

// SetBytesBatch decodes each encodings[i] into results[i] as SetBytes does,
// and leaves that result unchanged on an error. It returns nil if all are
// valid, and otherwise an error or nil for each. It takes public data, and
// panics if the lengths differ.
func (g *Group) SetBytesBatch(results []*Element, encodings [][]byte) []error {
	checkLength(len(results), len(encodings))
	var errs []error
	g.engine.DecodeEach(encodings, func(i int, z engine.Class, err error) {
		if err == nil {
			results[i].setClass(g, z)
			return
		}
		if errs == nil {
			errs = make([]error, len(encodings))
		}
		errs[i] = err
	})
	return errs
}

// BytesBatch returns the Bytes of each element, in two allocations.
func (g *Group) BytesBatch(elements []*Element) [][]byte {
	size := g.ElementSize()
	encodings, all := make([][]byte, len(elements)), make([]byte, len(elements)*size)
	for i, p := range elements {
		common(g, p.g)
		encodings[i] = p.AppendBytes(all[i*size : i*size : (i+1)*size])
	}
	return encodings
}
