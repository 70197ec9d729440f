package encoding_test

import (
	"bytes"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/params"
)

func namedSet(tb testing.TB, name string) *params.Set {
	set, err := params.ByName(name)
	if err != nil {
		tb.Fatal(err)
	}
	return set
}

func namedCurves(tb testing.TB) (curves []*hec.Curve) {
	for _, name := range params.Names() {
		curves = append(curves, namedSet(tb, name).Endomorphism().Curve())
	}
	return curves
}

// TestVectors runs the model's known answers through field, hec, endo and encoding.
func TestVectors(t *testing.T) {
	for _, name := range params.Names() {
		t.Run(name, func(t *testing.T) {
			if name != "mestre5-k127" && name != "as5-5e37" {
				testkit.SkipUnlessLong(t)
			}
			file, set := vectors.Load(t, name), namedSet(t, name)
			eta := set.Endomorphism()
			decode := func(b []byte) hec.Divisor {
				d, err := encoding.Decode(eta.Curve(), b)
				if err != nil {
					t.Fatalf("%x: %v", b, err)
				}
				return d
			}
			expect := func(what, row string, got, want []byte) {
				if !bytes.Equal(got, want) {
					t.Errorf("%s, %s: got %x, want %x", what, row, got, want)
				}
			}
			for _, row := range file.Elements {
				d := decode(row.Uncompressed)
				expect("Bytes", row.Case, encoding.Bytes(d), row.Bytes)
				expect("Decode", row.Case, encoding.Uncompressed(decode(row.Bytes)), row.Uncompressed)
				expect("eta", row.Case, encoding.Uncompressed(eta.Apply(d)), row.Eta)
			}
			for _, row := range file.Sums {
				expect("sum", row.Case, encoding.Uncompressed(decode(row.P).Add(decode(row.Q))), row.Sum)
			}
			for _, row := range file.Invalid {
				if d, err := encoding.DecodeSubgroup(eta.Curve(), row.Bytes, set.Order()); err == nil {
					t.Errorf("%s: decoded to %v", row.Case, d)
				}
			}
		})
	}
}
