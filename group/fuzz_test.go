package group

import (
	"bytes"
	"math/big"
	"slices"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/params"
)

// fuzzGroups has small custom sets too, where random bytes often decode.
func fuzzGroups() (groups []*Group) {
	for _, name := range params.Names() {
		groups = append(groups, must(ByName(name)))
	}
	return append(groups, customGroup("tiny-f5"), customGroup("even-cofactor"), customGroup("even-cofactor-genus3"), customGroup("artin-schreier-genus2"))
}

// FuzzElement holds the decoder to the general layer's, alone and in a batch.
func FuzzElement(f *testing.F) {
	groups := fuzzGroups()
	for i, g := range groups {
		if !testkit.Long() && g.Params().Genus() == 3 && g.Params().IsNamed() {
			continue // the general layer is slow here
		}
		f.Add(uint8(i), g.NewGenerator().Bytes())
		f.Add(uint8(i), g.NewGenerator().BytesUncompressed())
		if g.Params().IsNamed() && testkit.Long() {
			for _, row := range vectors.Load(f, g.Name()).Invalid {
				f.Add(uint8(i), []byte(row.Bytes))
			}
		}
	}
	f.Fuzz(func(t *testing.T, set uint8, b []byte) {
		g := groups[int(set)%len(groups)]
		d, err := encoding.Decode(g.Params().Endomorphism().Curve(), b)
		valid := err == nil && (g.Params().Cofactor().BitLen() == 1 || d.ScalarMultVarTime(g.Order()).IsIdentity())
		want := g.NewGenerator().BytesUncompressed()
		if valid {
			want = encoding.Uncompressed(d)
		}

		v, batch := g.NewGenerator(), []*Element{g.NewGenerator(), g.NewGenerator(), g.NewGenerator()}
		_, err = v.SetBytes(b)
		if errs := g.SetBytesBatch(batch, [][]byte{b, b, b}); valid != (err == nil) || valid != (errs == nil) {
			t.Fatalf("valid is %v, but the errors are %v and %v", valid, err, errs)
		}
		expect(t, "alone", v, want)
		expect(t, "in a batch", batch[1], want)
		if valid && !bytes.Equal(b, v.Bytes()) && !bytes.Equal(b, want) {
			t.Fatal("a second encoding")
		}
	})
}

func FuzzScalar(f *testing.F) {
	groups := fuzzGroups()
	for i, g := range groups {
		f.Add(uint8(i), littleEndian(g.Order(), g.ScalarSize()))
		f.Add(uint8(i), littleEndian(g.Order(), g.UniformSize()))
	}
	f.Fuzz(func(t *testing.T, set uint8, b []byte) {
		g, reversed := groups[int(set)%len(groups)], slices.Clone(b)
		slices.Reverse(reversed)
		k := new(big.Int).SetBytes(reversed)
		want := littleEndian(new(big.Int).Mod(k, g.Order()), g.ScalarSize())
		if s, err := g.NewScalar().SetCanonicalBytes(b); (err == nil) != bytes.Equal(b, want) || err == nil && !bytes.Equal(s.Bytes(), want) {
			t.Fatalf("SetCanonicalBytes is wrong, with the error %v", err)
		}
		if s, err := g.NewScalar().SetUniformBytes(b); (err == nil) != (len(b) == g.UniformSize()) || err == nil && !bytes.Equal(s.Bytes(), want) {
			t.Fatalf("SetUniformBytes is wrong, with the error %v", err)
		}
	})
}
