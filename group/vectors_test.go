package group

import (
	"bytes"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
)

func TestVectorElements(t *testing.T) {
	onEveryPath(t, func(t *testing.T, g *Group) {
		var encodings [][]byte
		var results []*Element
		rows := vectors.Load(t, g.Name()).Elements
		for _, row := range rows {
			p := g.mustElement(t, row.Uncompressed)
			expect(t, row.Case, p, row.Uncompressed)
			expect(t, row.Case+", decompressed", g.mustElement(t, row.Bytes), row.Uncompressed)
			expect(t, row.Case+", eta", new(Element).Eta(p), row.Eta)
			if got := p.Bytes(); !bytes.Equal(got, row.Bytes) {
				t.Errorf("%s: Bytes = %x, want %x", row.Case, got, row.Bytes)
			}
			encodings, results = append(encodings, row.Bytes), append(results, new(Element))
		}
		if errs := g.SetBytesBatch(results, encodings); errs != nil {
			t.Fatal(errs)
		}
		for i, got := range g.BytesBatch(results) {
			expect(t, rows[i].Case+", in a batch", results[i], rows[i].Uncompressed)
			if !bytes.Equal(got, rows[i].Bytes) {
				t.Errorf("%s: BytesBatch = %x, want %x", rows[i].Case, got, rows[i].Bytes)
			}
		}
	})
}

func TestVectorSums(t *testing.T) {
	onEveryPath(t, func(t *testing.T, g *Group) {
		for _, row := range vectors.Load(t, g.Name()).Sums {
			p, q := g.mustElement(t, row.P), g.mustElement(t, row.Q)
			expect(t, row.Case, new(Element).Add(p, q), row.Sum)
			expect(t, row.Case+", swapped", new(Element).Add(q, p), row.Sum)
			expect(t, row.Case+", subtracted", new(Element).Subtract(g.mustElement(t, row.Sum), q), row.P)
			if bytes.Equal(row.P, row.Q) {
				expect(t, row.Case+", doubled", new(Element).Double(p), row.Sum)
			}
		}
	})
}

func TestVectorProducts(t *testing.T) {
	onEveryPath(t, func(t *testing.T, g *Group) {
		var scalars []*Scalar
		var elements, results []*Element
		sum := g.NewIdentity()
		rows := vectors.Load(t, g.Name()).Products
		if !testkit.Long() && g.Params().Endomorphism().Curve().Field().Degree() > 1 {
			rows = append(rows[:1], rows[len(rows)/2], rows[len(rows)-1])
		}
		for _, row := range rows {
			k, p := must(g.NewScalar().SetCanonicalBytes(row.K)), g.mustElement(t, row.P)
			expect(t, row.Case, new(Element).ScalarMult(k, p), row.Product)
			if p.Equal(g.NewGenerator()) == 1 {
				expect(t, row.Case+", fixed base", new(Element).ScalarBaseMult(k), row.Product)
			}
			if g.ID() == Default().ID() || row.Case == "random" && len(scalars) == len(rows)-1 {
				expect(t, row.Case+", by a table", new(Element).TableMult(k, NewTable(p)), row.Product)
			}
			scalars, elements, results = append(scalars, k), append(elements, p), append(results, new(Element))
			sum.Add(sum, g.mustElement(t, row.Product))
		}
		expect(t, "VarTimeMultiScalarMult", new(Element).VarTimeMultiScalarMult(scalars, elements), sum.BytesUncompressed())
		if !testkit.Long() && g.BatchSize() == 1 {
			return
		}
		expect(t, "MultiScalarMult", new(Element).MultiScalarMult(scalars, elements), sum.BytesUncompressed())
		g.ScalarMultBatch(results, scalars, elements)
		for i, row := range rows {
			expect(t, row.Case+", in a batch", results[i], row.Product)
		}
	})
}

func TestVectorInvalid(t *testing.T) {
	onEveryPath(t, func(t *testing.T, g *Group) {
		var encodings [][]byte
		var results []*Element
		var want []error
		generator := g.NewGenerator().BytesUncompressed()
		for _, row := range vectors.Load(t, g.Name()).Invalid {
			v := g.NewGenerator()
			got, err := v.SetBytes(row.Bytes)
			if got != nil || err == nil {
				t.Fatalf("%s: accepted", row.Case)
			}
			expect(t, row.Case+": the receiver", v, generator)
			encodings, results = append(encodings, row.Bytes, g.NewIdentity().Bytes()), append(results, v, g.NewGenerator())
			want = append(want, err, nil)
		}
		for i, err := range g.SetBytesBatch(results, encodings) {
			if (err == nil) != (want[i] == nil) || err != nil && err.Error() != want[i].Error() {
				t.Errorf("batch item %d: error %v, want %v", i, err, want[i])
			}
			if got := results[i].IsIdentity() == 1; got != (want[i] == nil) {
				t.Errorf("batch item %d: wrong result", i)
			}
		}
	})
}
