package group

import (
	"fmt"
	"testing"

	"github.com/etajac/etajac/params"
)

func BenchmarkGroup(b *testing.B) {
	for _, name := range params.Names() {
		g := must(ByName(name))
		k, p, q := g.HashToScalar(nil, nil), g.HashToElement([]byte{1}, nil), g.HashToElement([]byte{2}, nil)
		v, encoded := g.NewIdentity(), p.Bytes()
		for _, op := range []struct {
			name string
			run  func()
		}{
			{"Add", func() { v.Add(p, q) }},
			{"Eta", func() { v.Eta(p) }},
			{"ScalarMult", func() { v.ScalarMult(k, p) }},
			{"ScalarBaseMult", func() { v.ScalarBaseMult(k) }},
			{"VarTimeDoubleScalarBaseMult", func() { v.VarTimeDoubleScalarBaseMult(k, p, k) }},
			{"Bytes", func() { p.AppendBytes(encoded[:0]) }},
			{"SetBytes", func() { must(v.SetBytes(encoded)) }},
			{"HashToElement", func() { g.HashToElement(encoded, nil) }},
			{"VarTimeHashToElement", func() { g.VarTimeHashToElement(encoded, nil) }},
			{"NewTable", func() { NewTable(p) }},
		} {
			b.Run(name+"/"+op.name, func(b *testing.B) {
				op.run()
				for b.Loop() {
					op.run()
				}
			})
		}
	}
}

// BenchmarkScaling shows the cost of an item as a batch grows.
func BenchmarkScaling(b *testing.B) {
	g := Default()
	for _, count := range []int{64, 1000, 10000} {
		scalars, elements := make([]*Scalar, count), make([]*Element, count)
		for i := range count {
			scalars[i] = must(g.NewScalar().SetRandom(nil))
			elements[i] = new(Element).ScalarBaseMult(must(g.NewScalar().SetRandom(nil)))
		}
		encodings, results := g.BytesBatch(elements), make([]*Element, count)
		for i := range results {
			results[i] = new(Element)
		}
		for _, op := range []struct {
			name string
			run  func()
		}{
			{"MultiScalarMult", func() { results[0].MultiScalarMult(scalars, elements) }},
			{"VarTimeMultiScalarMult", func() { results[0].VarTimeMultiScalarMult(scalars, elements) }},
			{"Sum", func() { results[0].Sum(elements) }},
			{"ScalarMultBatch", func() { g.ScalarMultBatch(results, scalars, elements) }},
			{"SetBytesBatch", func() { g.SetBytesBatch(results, encodings) }},
			{"BytesBatch", func() { g.BytesBatch(elements) }},
		} {
			b.Run(fmt.Sprint(op.name, "/", count), func(b *testing.B) {
				b.ReportAllocs()
				op.run()
				for b.Loop() {
					op.run()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*count), "ns/item")
			})
		}
	}
}
