package params

import (
	"encoding/hex"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/count/weil"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func TestNamedSetsPassCheck(t *testing.T) {
	for name, bits := range map[string]int{
		"mestre5-p127": 127, "mestre5-k127": 125, "cyclotomic5-p129": 128, "as5-5e59": 136, "as5-5e37": 85,
		"as7-7e37": 104, "cyclotomic7-13e29": 107, "mestre7-7e37": 104,
	} {
		t.Run(name, func(t *testing.T) {
			if !testkit.Long() && !strings.HasPrefix(name, "mestre5") {
				t.Skip("slow")
			}
			t.Parallel()
			set := must(ByName(name))
			report := mustCheck(t, must(set.MarshalJSON()))
			if err := errors.Join(report.Unsoundness(), report.Weakness()); err != nil || report.ID != name {
				t.Errorf("%s: %v", report.ID, err)
			}
			if report.SecurityBits != bits || set.SecurityBits() != bits {
				t.Errorf("rated %d and %d, want %d", report.SecurityBits, set.SecurityBits(), bits)
			}
			want := []string{"n - 1 has the factors 2^2, 5, 29, 5641 below 2^20", "n + 1 has the factors 2, 3, 7, 54521 below 2^20"}
			if set == Default() && !slices.Equal(report.Notes, want) {
				t.Errorf("got %q", report.Notes)
			}
		})
	}
}

func TestEachUnsoundFileNamesItsCondition(t *testing.T) {
	t.Parallel()
	prime, extension, tiny := sample(t, "cyclotomic-genus2"), sample(t, "dense-modulus"), sample(t, "tiny-f5")
	unseeded := edit(t, prime, "seed", "", "counter", "")
	r := must(readRecord(prime))
	// shifted returns charpoly with d1 and d2 added to its upper coefficients.
	shifted := func(d1, d2 int64) weil.Polynomial {
		return weil.New(r.q, []*big.Int{plus(r.charpoly[3], d1), plus(r.charpoly[2], d2)})
	}
	nextPrime := plus(r.order, 2)
	for !isOddPrime(nextPrime) {
		nextPrime = plus(nextPrime, 2)
	}
	gap := new(big.Int).Sub(nextPrime, r.order).Int64()
	generator := must(encoding.Decode(mustParse(t, prime).Endomorphism().Curve(), r.generator))
	otherRoot := new(big.Int).Sub(plus(r.order, -1), r.lambda)

	covered := map[string]bool{}
	for _, c := range []struct {
		name, reason string
		file         []byte
	}{
		{"p-prime", "odd prime", edit(t, prime, "p", "4294967297")},
		{"p-prime", "odd prime", edit(t, prime, "p", "2")},
		{"p-prime", "odd prime", edit(t, extension, "p", "0")},
		{"modulus", "irreducible", edit(t, extension, "modulus", "z^3 + 1")},
		{"modulus", "monic", edit(t, extension, "modulus", "2*z^3 + z + 1")},
		{"modulus", "degree 3", edit(t, extension, "modulus", "z^2 + 2")},
		{"modulus", "reduced", edit(t, extension, "modulus", "z^3 + z + 102")},
		{"modulus", "no modulus", edit(t, prime, "modulus", "z + 1")},
		{"curve", "singular", edit(t, prime, "t", "2")},
		{"curve", "tau", edit(t, prime, "tau", "1")},
		{"curve", "needs tau", edit(t, prime, "tau", "")},
		{"curve", "takes no s", edit(t, prime, "s", "1")},
		{"curve", "not below q", edit(t, tiny, "t", "6")},
		{"curve", "characteristic 7", edit(t, tiny, "genus", "3")},
		{"seed", "another curve", edit(t, prime, "counter", "0")},
		{"seed", "another curve", edit(t, sample(t, "mestre-genus3"), "s", "2")},
		{"seed", "another curve", edit(t, must(Default().MarshalJSON()), "seed", "x", "counter", "0")},
		{"n-prime", "odd prime", edit(t, tiny, "order", "55", "cofactor", "1")},
		{"n-prime", "odd prime", edit(t, tiny, "order", "2")},
		{"n-prime", "odd prime", edit(t, tiny, "order", "0")},
		{"cofactor", "divides", edit(t, sample(t, "anomalous"), "order", "7", "cofactor", "7385")},
		{"cofactor", "divides", edit(t, tiny, "cofactor", "0")},
		{"hasse-weil", "outside", edit(t, prime, "cofactor", "2")},
		{"charpoly", "value at 1", edit(t, prime, "charpoly", formatPolynomial(shifted(0, 1), "x"))},
		{"charpoly", "absolute value", edit(t, prime, "charpoly", formatPolynomial(shifted(1<<20, -(1<<20)*(r.q.Int64()+1)), "x"))},
		{"charpoly", "degree", edit(t, prime, "charpoly", r.order.String())},
		{"order", "random class", edit(t, unseeded, "t", "1")},
		{"order", "random class", edit(t, prime, "order", nextPrime.String(), "charpoly", formatPolynomial(shifted(0, gap), "x"))},
		{"order", "counting", edit(t, tiny, "t", "2")},
		{"frobenius", "extension", edit(t, prime, "charpoly", formatPolynomial(shifted(1, -r.q.Int64()-1), "x"))},
		{"generator", "rule", edit(t, prime, "generator", hex.EncodeToString(encoding.Uncompressed(generator.Neg())))},
		{"generator", "2g + 1", edit(t, tiny, "order", "5", "cofactor", "11")},
		{"lambda", "does not multiply", edit(t, prime, "lambda", otherRoot.String())},
		{"lambda", "does not multiply", edit(t, prime, "tau", new(big.Int).Sub(plus(r.p, -1), r.tau).String())},
		{"lambda", "minimal polynomial", edit(t, prime, "lambda", "2")},
		{"lambda", "below n", edit(t, prime, "lambda", new(big.Int).Add(r.lambda, r.order).String())},
	} {
		covered[c.name] = true
		_, err := Parse(c.file)
		if !errors.Is(err, ErrUnsound) || !strings.Contains(err.Error(), ": "+c.name+": ") || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s, %s: Parse gave %v", c.name, c.reason, err)
			continue
		}
		if !testkit.Long() {
			continue
		}
		if report := mustCheck(t, c.file); report.Unsoundness() == nil || report.Unsoundness().Error() != err.Error() || report.SecurityBits != 0 {
			t.Errorf("%s, %s: Check gave %v and %d bits", c.name, c.reason, report.Unsoundness(), report.SecurityBits)
		}
	}
	for _, r := range soundness() {
		if !covered[r.name] {
			t.Errorf("no file breaks %s", r.name)
		}
	}
}

// The rules before it stop every known file that this check would, so it is
// tested alone. PARI/GP finds both primes over 11 in this Jacobian's order.
func TestSecondSubgroupOfOrderNIsNoticed(t *testing.T) {
	n := big.NewInt
	a := newAudit(&record{family: Mestre, genus: 2, p: n(257), q: n(257), degree: 1, s: n(3), t: n(50), order: n(11), cofactor: n(599)})
	a.eta = must(a.endomorphism(must(a.field())))
	point := must(a.deriveGenerator(a.eta.Curve()))
	a.lambda = n(3) // and the other root is 7
	a.base = pointcount.NewMultiples(a.eta.Apply(point).Sub(point.ScalarMultVarTime(n(7))))
	if _, err := a.lambdaIsEigenvalue(); err == nil || !strings.Contains(err.Error(), "second subgroup") {
		t.Errorf("got %v", err)
	}
}

func TestGeneratorChecksThatOtherRulesShadow(t *testing.T) {
	a := newAudit(must(readRecord(sample(t, "cyclotomic-genus2"))))
	a.eta = must(a.endomorphism(must(a.field())))
	n := a.order
	a.order = plus(n, 2)
	if _, err := a.generatorFollowsRule(); err == nil || !strings.Contains(err.Error(), "order is not n") {
		t.Errorf("a false order: got %v", err)
	}
	a.cofactor = n
	if _, err := a.generatorFollowsRule(); err == nil || !strings.Contains(err.Error(), "within its limit") {
		t.Errorf("a cofactor that kills every point: got %v", err)
	}
}

func TestEachWeakFileNamesItsCondition(t *testing.T) {
	t.Parallel()
	cases := map[string]struct {
		file, reason string
		bits         int
	}{
		"n-not-p":          {"anomalous", "n is p", 0},
		"embedding-degree": {"even-cofactor", "is 5330", 0}, // PARI/GP's znorder
		"simple":           {"large-prime", "Frobenius^2", 0},
		"extension-degree": {"dense-modulus", "degree 3", 0},
		"descent":          {"descent", "genus 62 over F_5", 0},
		"subfield":         {"subfield", "degree 1", 0},
		"strength":         {"published-genus3", "36 bits", 36},
	}
	for _, r := range strength() {
		c := cases[r.name]
		if !testkit.Long() && (c.file == "large-prime" || c.file == "published-genus3" || c.file == "subfield") {
			continue
		}
		file := sample(t, c.file)
		report, set := mustCheck(t, file), mustParse(t, file)
		if got := condition(report, r.name); report.Unsoundness() != nil || got.Result != Failed || !strings.Contains(got.Note, c.reason) {
			t.Errorf("%s: got %+v and %v", c.file, got, report.Unsoundness())
		}
		if err := set.Weakness(); !errors.Is(err, ErrWeak) || err.Error() != report.Weakness().Error() || set.SecurityBits() != c.bits || report.SecurityBits != c.bits {
			t.Errorf("%s: got %v, %d and %d bits", c.file, err, set.SecurityBits(), report.SecurityBits)
		}
	}
	for degree, weak := range map[int]bool{1: false, 2: true, 7: true, 11: false, 25: true, 37: false} {
		if (validateDegree(degree) != nil) != weak {
			t.Errorf("degree %d: weak is not %v", degree, weak)
		}
	}
}

// PARI/GP's znorder gives 3 for 5 modulo 31 and for 7 modulo 19, and more for every other degree.
func TestFieldsThatDescend(t *testing.T) {
	for _, c := range []struct{ p, genus, weakDegree int }{{5, 2, 31}, {7, 3, 19}, {5, 3, 0}, {7, 2, 0}, {11, 2, 0}} {
		for degree := 1; degree <= MaxDegree; degree++ {
			if validateDegree(degree) != nil {
				continue
			}
			a := &audit{record: &record{p: big.NewInt(int64(c.p)), genus: c.genus, degree: degree}}
			if _, err := a.coversAreLarge(); (a.isArtinSchreierField() && err != nil) != (degree == c.weakDegree) {
				t.Errorf("genus %d over %d^%d: %v", c.genus, c.p, degree, err)
			}
		}
	}
}

func TestRatingStopsAtASigningSeed(t *testing.T) {
	large := new(big.Int).Lsh(big.NewInt(1), 520)
	for genus := 2; genus <= 3; genus++ {
		if bits := rating(large, genus, new(big.Int).Mul(large, large)); bits != 256 {
			t.Errorf("genus %d is rated at %d bits", genus, bits)
		}
	}
}

func TestStrongCustomSets(t *testing.T) {
	testkit.SkipUnlessLong(t)
	// A named curve with its other eta is a custom set.
	r := *must(ByName("cyclotomic5-p129")).record
	r.tau, r.lambda = new(big.Int).Sub(plus(r.p, -1), r.tau), new(big.Int).Sub(plus(r.order, -1), r.lambda)
	if set := must(newSet(&r)); set.IsNamed() || set.Weakness() != nil || set.SecurityBits() != 128 {
		t.Errorf("%s: %d bits, %v", set.ID(), set.SecurityBits(), set.Weakness())
	}
	if set := mustParse(t, sample(t, "strong")); set.Weakness() != nil || set.SecurityBits() != 107 {
		t.Errorf("11^31: %d bits, %v", set.SecurityBits(), set.Weakness())
	}
}

func TestReportSaysWhetherTheOrderIsProved(t *testing.T) {
	for file, want := range map[string]string{"tiny-f5": "counting", "cyclotomic-genus3": "proves it", "even-cofactor": "does not prove"} {
		if got := condition(mustCheck(t, sample(t, file)), "order"); got.Result != Passed || !strings.Contains(got.Note, want) {
			t.Errorf("%s: got %+v", file, got)
		}
	}
}

func TestTinyCurvesOfEveryFamilyAreSound(t *testing.T) {
	testkit.SkipUnlessLong(t)
	t.Parallel()
	kinds := map[string]bool{}
	for _, c := range tinycurves.All() {
		k := c.Eta.Curve().Field()
		r := &record{family: Family(c.Family), genus: c.Genus, p: k.Characteristic(), q: k.Order(), degree: k.Degree(), modulus: k.Modulus(), t: c.T.Int()}
		switch r.family {
		case Mestre:
			r.s = c.S.Int()
		case Cyclotomic:
			r.tau = c.Tau.Int()
		}
		for _, a := range c.CharPoly {
			r.charpoly = append(r.charpoly, big.NewInt(int64(a)))
		}
		for n := 3; n <= c.Order; n += 2 {
			r.order, r.cofactor = big.NewInt(int64(n)), big.NewInt(int64(c.Order/n))
			if c.Order%n != 0 || c.Order/n%n == 0 || !isOddPrime(r.order) {
				continue
			}
			generator, err := r.deriveGenerator(c.Eta.Curve())
			if err != nil {
				continue
			}
			r.generator, r.lambda = encoding.Uncompressed(generator), must(eigenvalue(c.Eta, generator, r.order))
			mustParse(t, must((&Set{record: r}).MarshalJSON()))
			kinds[c.Family+strconv.Itoa(c.Genus)] = true
		}
	}
	if len(kinds) != 6 {
		t.Errorf("only %v have a set", kinds)
	}
}
