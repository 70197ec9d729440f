package sign

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/protocol/keys"
	. "github.com/etajac/etajac/internal/testkit/keystest"
)

func element(g *group.Group, b []byte) *group.Element { return Must(g.NewIdentity().SetBytes(b)) }

func divisor(p *group.Element) hec.Divisor {
	return Must(encoding.Decode(p.Group().Params().Endomorphism().Curve(), p.Bytes()))
}

// respond returns k's signature of the empty message with the given bytes as
// R, and s = r + ha.
func respond(k *PrivateKey, commitment []byte, r *group.Scalar) BatchItem {
	var h group.Scalar
	challenge(&h, commitment, &k.state().public, Options{}, nil)
	sig := h.MultiplyAdd(&h, &k.state().scalar, r).AppendBytes(bytes.Clone(commitment))
	return BatchItem{Key: k.PublicKey(), Signature: sig}
}

// With r = 0 the verifier's sum is the identity, whatever R is.
func TestSumIsTheIdentity(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		k, zero := testKey(g, 1), g.NewScalar()
		wantFailures(t, []BatchItem{
			respond(k, g.NewIdentity().Bytes(), zero),
			respond(k, g.NewGenerator().Bytes(), zero),
			respond(k, k.PublicKey().Bytes(), zero),
			respond(k, g.NewGenerator().Bytes(), g.NewScalar().SetUint64(1)),
		}, 0, 1, 2)
	})
}

func TestSecondEncodings(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		k, one := testKey(g, 1), g.NewScalar().SetUint64(1)
		items := goodItems(g, 1)
		if g.Params().Genus() == 2 {
			items = append(items, respond(k, g.NewGenerator().BytesUncompressed(), one))
		}
		if unused := g.NewGenerator().Bytes(); g.Name() == "as5-5e37" {
			unused[len(unused)-1] |= 0x80 // 2L + 2 is 174
			items = append(items, respond(k, unused, one))
		}
		// s + n, for the first message where that fits.
		for msg := []byte{}; ; msg = append(msg, 0) {
			sig := Sign(k, msg)
			s := sig[g.ElementSize():]
			slices.Reverse(s)
			if sum := new(big.Int).Add(new(big.Int).SetBytes(s), g.Order()); sum.BitLen() <= 8*len(s) {
				slices.Reverse(sum.FillBytes(s))
				WantError(t, "s + n", VerifyWithOptions(k.PublicKey(), msg, sig, nil), group.ErrNonCanonical)
				items = append(items, BatchItem{k.PublicKey(), msg, sig, nil})
				break
			}
		}
		wantFailures(t, items, []int{1, 2, 3}[:len(items)-1]...)
	})
}

// R = G + T passes a verifier that clears the cofactor, and passes a weighted
// sum without the subgroup check one time in five.
func TestCommitmentWithSmallOrderPart(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		if g.Params().Cofactor().BitLen() == 1 {
			t.Skip("the cofactor is 1")
		}
		generator, source := divisor(g.NewGenerator()), rand.NewChaCha8([32]byte{})
		small := generator.Curve().Identity()
		for small.IsIdentity() {
			small = Must(generator.Curve().RandomDivisor(source)).ScalarMultVarTime(g.Order())
		}
		k, one := testKey(g, 1), g.NewScalar().SetUint64(1)
		items := []BatchItem{respond(k, g.NewGenerator().Bytes(), one), respond(k, encoding.Bytes(generator.Add(small)), one)}
		wantFailures(t, append(items, respond(k, encoding.Bytes(small), g.NewScalar())), 1, 2)
		for range 12 {
			if verifyBatch(items, always(combined)) == nil {
				t.Fatal("a combination passes")
			}
		}
	}, "even-cofactor")
}

// wantSum hands the verifier scalars that no hash would give. Every strategy
// must accept R = sum, unless that is the identity, and refuse another R.
func wantSum(t *testing.T, what string, c claim, base, sum *group.Element) {
	t.Helper()
	g := base.Group()
	key := Must(NewPublicKey(g, base.Bytes()))
	for _, r := range []*group.Element{sum, new(group.Element).Add(sum, g.NewGenerator())} {
		if r.IsIdentity() == 1 {
			continue
		}
		valid, items := r == sum, []BatchItem{{Key: key, Signature: c.s.AppendBytes(r.Bytes())}}
		three := chunk{count: 3, claims: [keys.Chunk]claim{c, c, c}} // enough to fill lanes
		var errs keys.Errors
		three.verifyInLanes(g, items, &errs)
		verdicts := []bool{c.check(key.public, items[0].Signature) == nil, errs == nil, three.combinationHolds(g, items)}
		if g == group.Default() {
			verdicts = append(verdicts, c.check(key.Precompute().public, items[0].Signature) == nil)
		}
		if slices.Contains(verdicts, !valid) {
			t.Errorf("%s: got %v, want all %v", what, verdicts, valid)
		}
	}
}

func TestTrapKeys(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		for _, row := range Traps(t, g) {
			base, product := element(g, row.P), element(g, row.Product)
			c := claim{*g.NewScalar(), *Must(g.NewScalar().SetCanonicalBytes(row.K))}
			wantSum(t, row.Case, c, base, product)

			key := Must(NewPublicKey(g, base.Bytes()))
			for _, r := range []*group.Element{base, product} {
				if Verify(key, nil, c.s.AppendBytes(r.Bytes())) {
					t.Errorf("%s: a forgery passes", row.Case)
				}
			}
		}
	})
}

// The key is chosen so that [-h]A and [s]G are a special pair for the group
// law. The default set has cofactor 1, so every class is in the group.
func TestExceptionalLastAddition(t *testing.T) {
	g := group.Default()
	curve := g.Params().Endomorphism().Curve()
	var c claim
	var left, shared, other hec.Divisor // left = [s]G has the point shared
	for s, found := uint64(1), false; !found; s++ {
		c.s.Set(g.HashToScalar([]byte{byte(s)}, nil))
		left = divisor(new(group.Element).ScalarBaseMult(&c.s))
		u0, u1, field := left.U().Coeff(0), left.U().Coeff(1), curve.Field()
		root := u1.Mul(u1).Sub(u0.Mul(field.FromInt64(4)))
		if root, found = root.Sqrt(); found {
			shared, _ = curve.Point(root.Sub(u1).Mul(field.FromInt64(2).Inverse()))
		}
	}
	for x, found := int64(0), false; !found; x++ {
		other, found = curve.Point(curve.Field().FromInt64(x))
	}
	for what, right := range map[string]hec.Divisor{
		"equal":                  left,
		"opposite":               left.Neg(),
		"a sum of degree 1":      other.Sub(left),
		"a term of degree 1":     other,
		"a shared root":          shared.Add(other),
		"the root's other point": other.Sub(shared),
		"a shared double root":   shared.Double(),
	} {
		for _, minusH := range []*group.Scalar{g.NewScalar().SetUint64(1), g.HashToScalar([]byte(what), nil)} {
			c.minusH.Set(minusH)
			base := new(group.Element).ScalarMult(new(group.Scalar).Invert(minusH), element(g, encoding.Bytes(right)))
			wantSum(t, what, c, base, element(g, encoding.Bytes(left.Add(right))))
		}
	}
}

// With n = 11 most steps are exceptional. For every R of the group and every s
// up to n, the verdict must be that of Cantor's algorithm.
func TestEverySignatureOfATinyGroup(t *testing.T) {
	g := Custom(t, "tiny-f5")
	const n, a = 11, 7
	generator := divisor(g.NewGenerator())
	var multiples [n][]byte
	for i := range multiples {
		multiples[i] = encoding.Bytes(generator.ScalarMultVarTime(big.NewInt(int64(i))))
	}
	key := Must(NewPublicKey(g, multiples[a]))
	var items []BatchItem
	var want []int
	for i, commitment := range multiples {
		var h group.Scalar
		challenge(&h, commitment, key.public, Options{}, nil)
		for s := range n + 1 {
			r := (s + (n-a)*int(h.Bytes()[0])) % n
			if s == n || r == 0 || r != i {
				want = append(want, len(items))
			}
			items = append(items, BatchItem{Key: key, Signature: []byte{commitment[0], byte(s)}})
		}
	}
	if len(items)-len(want) != n-1 {
		t.Fatalf("the model accepts %d signatures, not one for each R", len(items)-len(want))
	}
	wantFailures(t, items, want...)
}
