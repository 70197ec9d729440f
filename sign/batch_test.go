package sign

import (
	"bytes"
	"crypto/rand"
	"crypto/sha512"
	"fmt"
	mathrand "math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
	. "github.com/etajac/etajac/internal/testkit/keystest"
)

var strategies = []strategy{singly, inLanes, combined}

func always(how strategy) func(*group.Group, int) strategy {
	return func(*group.Group, int) strategy { return how }
}

// goodItems returns valid items with varied keys and options.
func goodItems(g *group.Group, count int) []BatchItem {
	items, options := make([]BatchItem, count), []*Options{nil, {Context: "c"}, {Prehashed: true}}
	for i := range items {
		k, digest, opts := testKey(g, byte(i)), sha512.Sum512(fmt.Append(nil, i)), options[i%len(options)]
		items[i] = BatchItem{k.PublicKey(), digest[:], Must(k.Sign(nil, digest[:], opts)), opts}
	}
	return items
}

// failures returns the items that single verification refuses, and checks
// that every strategy gives the same error for each item.
func failures(t *testing.T, items []BatchItem) (bad []int) {
	t.Helper()
	var want keys.Errors
	for i, item := range items {
		if err := VerifyWithOptions(item.Key, item.Message, item.Signature, item.Options); err != nil {
			want.Set(i, len(items), err)
			bad = append(bad, i)
		}
	}
	for _, how := range strategies {
		if got := verifyBatch(items, always(how)); fmt.Sprint(got) != fmt.Sprint(want) || (got == nil) != (want == nil) {
			t.Errorf("strategy %d gives %v, want %v", how, got, want)
		}
	}
	return bad
}

func wantFailures(t *testing.T, items []BatchItem, want ...int) {
	t.Helper()
	if got := failures(t, items); !slices.Equal(got, want) {
		t.Errorf("items %v fail, want %v", got, want)
	}
}

// A combination that never held would still give right answers, slowly.
func TestCombinationHoldsOnlyWhereItIsSound(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		items := goodItems(g, 5)
		items = append(items, items[0], items[0])
		var c chunk
		for i := range items {
			WantError(t, "a good item", c.add(items, i), nil)
		}
		if got, want := c.combinationHolds(g, items), g.Order().BitLen() > 128; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}, "tiny-f5", "mestre-genus2")
}

func TestBatchNamesTheBadItems(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		items := goodItems(g, 10)
		items[9].Key = items[9].Key.Precompute()
		wantFailures(t, items)
		items[0].Key = nil
		items[2].Message = items[2].Message[1:]
		items[3].Signature = nil
		items[4].Options = nil
		items[6].Key = items[7].Key
		items[8].Key = items[9].Key
		wantFailures(t, items, 0, 2, 3, 4, 6, 8)
	})
	wantFailures(t, nil)
	wantFailures(t, make([]BatchItem, 2), 0, 1)
}

func TestBatchOfMixedSetsAcrossChunks(t *testing.T) {
	items := goodItems(group.Default(), 2*keys.Chunk+5)
	for i, g := range []*group.Group{Named("as5-5e37"), Custom(t, "mestre-genus2"), Custom(t, "mestre-genus2")} {
		for j, item := range goodItems(g, 4) {
			items[55+3*j+i] = item
		}
	}
	if errs := VerifyBatch(items); errs != nil {
		t.Errorf("a good batch gives %v", errs)
	}
	bad := []int{0, keys.Chunk - 1, keys.Chunk, len(items) - 1}
	for _, i := range bad {
		items[i].Message[0]++
	}
	wantFailures(t, items, bad...)
}

// withResponse returns item with d added to its s.
func withResponse(item BatchItem, d *group.Scalar) BatchItem {
	size := d.Group().ElementSize()
	s := Must(d.Group().NewScalar().SetCanonicalBytes(item.Signature[size:]))
	item.Signature = s.Add(s, d).AppendBytes(bytes.Clone(item.Signature[:size]))
	return item
}

// Equal weights, or small ones, would let these errors cancel.
func TestCancellingPairs(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		items, one := goodItems(g, 3), g.NewScalar().SetUint64(1)
		minusOne := new(group.Scalar).Negate(one)
		wantFailures(t, []BatchItem{withResponse(items[0], one), items[1], withResponse(items[2], minusOne)}, 0, 2)
		wantFailures(t, []BatchItem{withResponse(items[0], one), withResponse(items[0], minusOne)}, 0, 1)
	})
	// Here a weighted sum would vanish one time in eleven.
	g := Custom(t, "tiny-f5")
	items := goodItems(g, 2)
	items[1] = withResponse(items[1], g.NewScalar().SetUint64(1))
	for range 40 {
		if verifyBatch(items[1:], always(combined)) == nil {
			t.Fatal("a combination passes")
		}
	}
}

// With crypto/rand's bytes known, errors can be made to cancel under the
// weights. That they do shows that each weight is 128 of those bits, and that
// they do only once, that every call draws its own.
func TestWeightsAre128FreshBits(t *testing.T) {
	g, seed := group.Default(), [32]byte{1}
	items, known := goodItems(g, 2), mathrand.NewChaCha8(seed)
	weight := func() *group.Scalar {
		b := make([]byte, g.ScalarSize())
		Must(known.Read(b[:16]))
		return Must(g.NewScalar().SetCanonicalBytes(b))
	}
	first, second := weight(), weight()
	forged := []BatchItem{withResponse(items[0], second), withResponse(items[1], first.Negate(first))}

	original := rand.Reader
	t.Cleanup(func() { rand.Reader = original })
	rand.Reader = mathrand.NewChaCha8(seed)
	if verifyBatch(forged, always(combined)) != nil {
		t.Error("the weights are not 16 bytes each from crypto/rand")
	}
	if verifyBatch(forged, always(combined)) == nil {
		t.Error("a second call has the same weights")
	}
}

func FuzzVerify(f *testing.F) {
	var good []BatchItem
	for i, g := range []*group.Group{group.Default(), Named("as5-5e37"), Named("as7-7e37")} {
		good = append(good, goodItems(g, 1)[0])
		f.Add(uint8(i), good[i].Signature)
		f.Add(uint8(i), make([]byte, SignatureSize(g)))
	}
	f.Fuzz(func(t *testing.T, set uint8, sig []byte) {
		item := good[int(set)%len(good)]
		items := []BatchItem{item, item, item}
		items[1].Signature = sig
		if bytes.Equal(sig, item.Signature) {
			wantFailures(t, items)
		} else {
			wantFailures(t, items, 1)
		}
	})
}

// BenchmarkBatch compares the strategies, and shows that the time for each
// item does not grow with the batch.
func BenchmarkBatch(b *testing.B) {
	run := func(name string, items []BatchItem, choose func(*group.Group, int) strategy) {
		b.Run(fmt.Sprintf("%s/%d", name, len(items)), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				verifyBatch(items, choose)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(items)), "ns/item")
		})
	}
	for _, set := range []string{"mestre5-k127", "mestre5-p127", "cyclotomic5-p129", "as5-5e37", "as7-7e37"} {
		items := goodItems(Named(set), keys.Chunk)
		for how, name := range []string{singly: "singly", inLanes: "lanes", combined: "combined"} {
			for _, size := range []int{3, 8, 32, 48, keys.Chunk} {
				run(set+"/"+name, items[:size], always(strategy(how)))
			}
		}
	}
	for _, hundreds := range []int{10, 100} {
		run("mestre5-p127/quickest", slices.Repeat(goodItems(group.Default(), 100), hundreds), quickest)
	}
}
