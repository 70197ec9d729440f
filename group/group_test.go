package group

import (
	"bytes"
	"errors"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/params"
)

// The order and the eigenvalue are as Kohel and Smith print them.
func TestThePapersExample(t *testing.T) {
	g := must(ByName("as5-5e37"))
	n, _ := new(big.Int).SetString("1058791184067701689674637025340531565456011790341311", 10)
	m, _ := new(big.Int).SetString("336894053941004885519266617028956898972619907667301", 10)
	curve := g.Params().Endomorphism().Curve()
	p, ok := curve.Point(curve.Field().Zero())
	if !ok || g.Order().Cmp(n) != 0 {
		t.Fatal("no point (0, sqrt t), or another order")
	}
	if _, err := g.NewIdentity().SetBytes(encoding.Bytes(p)); !errors.Is(err, ErrSubgroup) {
		t.Errorf("a point of order 5n gives %v", err)
	}
	q := g.mustElement(t, encoding.Bytes(p.ScalarMultVarTime(big.NewInt(5))))
	expect(t, "eta(Q)", new(Element).Eta(q), encoding.Uncompressed(model(q).ScalarMultVarTime(m)))
	expect(t, "[m]Q", new(Element).ScalarMult(g.NewScalar().SetBigIntVarTime(m), q), new(Element).Eta(q).BytesUncompressed())
}

func TestCustomSetsAgainstCantor(t *testing.T) {
	onCustomSets(t, func(t *testing.T, g *Group) {
		set := g.Params()
		p, k := g.HashToElement([]byte("p"), nil), g.HashToScalar([]byte("k"), nil)
		scalar := limbs.ToBig(k.words())
		if !model(p).ScalarMultVarTime(g.Order()).IsIdentity() {
			t.Fatal("HashToElement left the subgroup")
		}
		product, base := model(p).ScalarMultVarTime(scalar), model(g.NewGenerator()).ScalarMultVarTime(scalar)
		expect(t, "ScalarMult", new(Element).ScalarMult(k, p), encoding.Uncompressed(product))
		expect(t, "ScalarBaseMult", new(Element).ScalarBaseMult(k), encoding.Uncompressed(base))
		expect(t, "VarTimeDoubleScalarBaseMult", new(Element).VarTimeDoubleScalarBaseMult(k, p, k), encoding.Uncompressed(product.Add(base)))
		expect(t, "Eta", new(Element).Eta(p), encoding.Uncompressed(set.Endomorphism().Apply(model(p))))
		expect(t, "SetBytes", g.mustElement(t, p.Bytes()), p.BytesUncompressed())
	})
}

func TestSubgroupCheck(t *testing.T) {
	bits := 200 // of scalars, on each set
	if testkit.Long() {
		bits = 600
	}
	onEverySet(t, func(t *testing.T, g *Group) {
		curve, random := g.Params().Endomorphism().Curve(), rand.NewChaCha8([32]byte{})
		for range max(1, bits/g.Order().BitLen()) {
			d := must(curve.RandomDivisor(random))
			small := d.ScalarMultVarTime(g.Order())
			for _, b := range [][]byte{encoding.Bytes(d), encoding.Uncompressed(small), encoding.Bytes(small.Add(model(g.NewGenerator())))} {
				if _, err := g.NewIdentity().SetBytes(b); small.IsIdentity() != (err == nil) || err != nil && !errors.Is(err, ErrSubgroup) {
					t.Fatalf("%x: error %v, but membership is %v", b, err, small.IsIdentity())
				}
			}
		}
	})
}

func TestErrorsNameTheCause(t *testing.T) {
	causes := map[string]error{
		"empty": ErrLength, "one byte too many": ErrLength,
		"off the curve": ErrNotOnCurve, "point of the twist": ErrNotOnCurve, "u with a root on the twist": ErrNotOnCurve,
		"small order": ErrSubgroup, "order 2": ErrSubgroup, "outside the subgroup": ErrSubgroup,
	}
	onEveryPath(t, func(t *testing.T, g *Group) {
		for _, row := range vectors.Load(t, g.Name()).Invalid {
			want, ok := causes[row.Case]
			if !ok {
				want = ErrNonCanonical
			}
			if _, err := g.NewIdentity().SetBytes(row.Bytes); !errors.Is(err, want) {
				t.Errorf("%s: error %v, want %v", row.Case, err, want)
			}
		}
	})
}

func TestLookingUpGroups(t *testing.T) {
	if g := Default(); g.Name() != "mestre5-p127" || g != must(ByName(g.Name())) || g.ElementSize() != 32 || g.ScalarSize() != 32 {
		t.Errorf("the default group is %s", g.Name())
	}
	Default().Order().SetInt64(1)
	if Default().Order().BitLen() != 254 {
		t.Error("Order returned the group's own integer")
	}
	if _, err := ByName("x25519"); err == nil {
		t.Error("ByName knows x25519")
	}
	for _, set := range []*params.Set{nil, {}} {
		if _, err := FromParams(set); err == nil {
			t.Error("FromParams took an empty set")
		}
	}
	g, h := customGroup("dense-modulus"), customGroup("dense-modulus")
	if !g.Equal(h) || g.Equal(Default()) || g.NewIdentity().Subtract(g.NewGenerator(), h.NewGenerator()).IsIdentity() != 1 {
		t.Error("two groups from one file do not work together")
	}
}

func TestHashesAreSeparated(t *testing.T) {
	onNamedSets(t, func(t *testing.T, g *Group) {
		long := bytes.Repeat([]byte("t"), 300)
		seen := map[string]bool{}
		for _, input := range [][2][]byte{{nil, nil}, {[]byte("ab"), nil}, {[]byte("a"), []byte("b")}, {nil, []byte("ab")}, {nil, long}, {nil, long[1:]}} {
			for _, b := range [][]byte{g.HashToElement(input[0], input[1]).Bytes(), g.HashToScalar(input[0], input[1]).Bytes()} {
				if seen[string(b)] {
					t.Errorf("%q collides", input)
				}
				seen[string(b)] = true
			}
		}
	})
}

func TestHashIsTheSameOnEveryPath(t *testing.T) {
	onEveryPath(t, func(t *testing.T, g *Group) {
		for _, msg := range []string{"", "abc"} {
			expect(t, msg, g.HashToElement([]byte(msg), nil), must(ByName(g.Name())).HashToElement([]byte(msg), nil).BytesUncompressed())
		}
	})
}

// Run with -race, this checks every table, program and mask that is made on first use.
func TestFirstUseFromManyGoroutines(t *testing.T) {
	onNamedSets(t, func(t *testing.T, warm *Group) {
		scalars, _, elements := someTerms(warm, 3)
		k, encoded := scalars[1], elements[1].Bytes()
		use := func(g *Group) []byte {
			p, k := must(g.NewIdentity().SetBytes(encoded)), must(g.NewScalar().SetCanonicalBytes(k.Bytes()))
			p.Add(p, g.HashToElement(nil, nil)).Eta(p).ScalarMult(k, p).VarTimeDoubleScalarBaseMult(k, p, k)
			batch := []*Element{p, new(Element).ScalarBaseMult(k), g.NewGenerator()}
			g.SetBytesBatch(batch, g.BytesBatch(batch))
			g.ScalarMultBatch(batch, []*Scalar{k, k, k}, batch)
			return bytes.Join(g.BytesBatch(batch), nil)
		}
		want, fresh := use(warm), must(newGroup(warm.Params(), cpufeature.Available()))
		var wg sync.WaitGroup
		for range 6 {
			wg.Go(func() {
				if !bytes.Equal(use(fresh), want) {
					t.Error("a first use gave another answer")
				}
			})
		}
		wg.Wait()
	})
}
