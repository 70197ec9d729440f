package pointcount

import (
	"context"
	"errors"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/genus2"
	"github.com/etajac/etajac/internal/count/modp"
	"github.com/etajac/etajac/internal/count/schoof"
	"github.com/etajac/etajac/internal/count/weil"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func number(text string) *big.Int {
	n, _ := new(big.Int).SetString(text, 10)
	return n
}

func mestre(k *field.Field, s, t int64) *endo.Endomorphism {
	return must(endo.Mestre5(k.FromInt64(s), k.FromInt64(t)))
}

func cyclotomic(k *field.Field, t int64) *endo.Endomorphism {
	return must(endo.Cyclotomic(5, must(endo.Taus(k, 5))[0], k.FromInt64(t)))
}

// fromPsi returns the polynomial of psi = a + b eta, from its trace and norm.
func fromPsi(p, a, b *big.Int) weil.Polynomial {
	trace := new(big.Int).Sub(new(big.Int).Lsh(a, 1), b)
	norm := new(big.Int).Mul(a, new(big.Int).Sub(a, b))
	norm.Sub(norm, new(big.Int).Mul(b, b))
	return weil.New(p, []*big.Int{trace.Neg(trace), norm.Add(norm, new(big.Int).Lsh(p, 1))})
}

// checkTraces tests psi modulo each prime up to limit against a true polynomial,
// and returns how many primes answered and how many were special.
func checkTraces(t *testing.T, eta *endo.Endomorphism, chi weil.Polynomial, limit int64) (answered, special int) {
	t.Helper()
	curve, p := must(schoof.New(eta, newRandom())), eta.Curve().Field().Order()
	traces := map[int64][]int64{}
	for _, prime := range schoof.Primes(limit) {
		trace, err := curve.Trace(t.Context(), prime)
		if errors.Is(err, schoof.ErrSpecial) {
			special++
			continue
		}
		answered++
		// psi is a root of y^2 + a y + b, and so is its conjugate.
		l := prime.Norm
		a := new(big.Int).Mod(chi[3], big.NewInt(l)).Int64()
		b := new(big.Int).Sub(chi[2], new(big.Int).Lsh(p, 1))
		both := append(traces[l], trace)
		if traces[l] = both; err != nil || (trace*trace+a*trace+b.Mod(b, big.NewInt(l)).Int64())%l != 0 || len(both) == 2 && (both[0]+both[1]+a)%l != 0 {
			t.Errorf("%v over %v, modulo %d: got %v, %v", eta.Curve().F(), p, l, both, err)
		}
	}
	return answered, special
}

// Over a tiny field, most curves have torsion classes in special position.
func TestSchoofAgreesWithExhaustive(t *testing.T) {
	answered, special := 0, 0
	check := func(eta *endo.Endomorphism, limit int64) {
		want := Exhaustive(eta.Curve())
		a, s := checkTraces(t, eta, want, limit)
		answered, special = answered+a, special+s
		if got, err := Schoof(t.Context(), eta, newRandom(), nil); err != nil || !got.Equal(want) {
			t.Errorf("%v over %v: got %v, %v, want %v", eta.Curve().F(), eta.Curve().Field(), got, err, want)
		}
	}
	curves, random := 2, newRandom()
	if testkit.Long() {
		curves = 20
		check(cyclotomic(tinycurves.Field(1009), 0), 11)
		check(randomCurve(tinycurves.Field(2039), 2, random), 19)
	}
	check(mestre(tinycurves.Field(701), 2, 196), 11)
	check(mestre(tinycurves.Field(11), 2, 1), 11)
	for i := range curves {
		check(cyclotomic(tinycurves.Field(181), int64(3*i)), 5)
		check(randomCurve(tinycurves.Field(163), 2, random), 5)
	}
	if answered < curves+3 || special < 3 {
		t.Errorf("%d primes answered, and %d were special", answered, special)
	}
}

// With t = 0 there is complex multiplication, which gives many pairs one sum,
// and modulo 4k + 3 the Jacobian is supersingular.
func TestSchoofAgreesWithBabyGiant(t *testing.T) {
	f := tinycurves.Field
	curves := []*endo.Endomorphism{mestre(f(1<<31-1), 2, 196), cyclotomic(f(1<<30-83), 0)}
	if testkit.Long() {
		curves = append(curves, mestre(f(1<<40-87), 2, 196), cyclotomic(f(1<<40-87), 7), cyclotomic(f(1<<32-5), 0))
	}
	for _, eta := range curves {
		want := must(Count(t.Context(), eta, newRandom()))
		var last Findings
		got, err := Schoof(t.Context(), eta, newRandom(), func(f Findings) bool { last = f; return true })
		if err != nil || !got.Equal(want) || last.Done == 0 {
			t.Errorf("%v: got %v, %v, want %v", eta.Curve().F(), got, err, want)
		}
	}
}

// Modulo 4k + 3, the polynomial of y^2 = x^5 - 5x^3 + 5x is (x^2 + p)^2.
func TestSchoofAt61Bits(t *testing.T) {
	testkit.SkipUnlessLong(t)
	k := tinycurves.Field(1<<61 - 1)
	if got, err := Schoof(t.Context(), cyclotomic(k, 0), newRandom(), nil); err != nil || !got.Equal(fromPsi(k.Order(), new(big.Int), new(big.Int))) {
		t.Errorf("got %v, %v", got, err)
	}
	eta := mestre(k, 2, 196)
	chi := must(Schoof(t.Context(), eta, newRandom(), nil))
	if d := must(eta.Curve().RandomDivisor(newRandom())); !d.ScalarMultVarTime(chi.At(1)).IsIdentity() {
		t.Errorf("got %v", chi)
	}
}

// published holds Mestre curves over 2^127 - 1, with psi = a + b eta as a
// separate program on NTL found it. The last Jacobian is split.
var published = []struct{ name, s, t, a, b string }{
	{"mestre5-p127", "2", "196", "4962738827831194859", "5546848625724870169"},
	{"composite", "4832757652650994690009770463849664671", "47924077520149483431057426511765342593", "4523781989021896444", "-6039155595906887376"},
	{"split", "2387111660729512596132618417430424844", "57387819397470572885801952478383898795", "18823366884981522796", "0"},
}

func onPublished(t *testing.T, test func(*testing.T, *endo.Endomorphism, weil.Polynomial)) {
	k := must(field.NewPrime(number("170141183460469231731687303715884105727")))
	for _, c := range published {
		eta := must(endo.Mestre5(must(k.FromInt(number(c.s))), must(k.FromInt(number(c.t)))))
		t.Run(c.name, func(t *testing.T) { test(t, eta, fromPsi(k.Order(), number(c.a), number(c.b))) })
	}
}

func TestPublishedCounts(t *testing.T) {
	if os.Getenv("ETAJAC_COUNT_127") == "" {
		t.Skip("takes minutes: set ETAJAC_COUNT_127=1")
	}
	onPublished(t, func(t *testing.T, eta *endo.Endomorphism, want weil.Polynomial) {
		if got, err := Schoof(t.Context(), eta, newRandom(), nil); err != nil || !got.Equal(want) {
			t.Errorf("got %v, %v", got, err)
		}
	})
}

func TestPublishedTraces(t *testing.T) {
	limit := int64(5)
	if testkit.Long() {
		limit = 11
	}
	check := func(t *testing.T, eta *endo.Endomorphism, want weil.Polynomial) {
		if _, special := checkTraces(t, eta, want, limit); special > 0 {
			t.Errorf("%d primes were special", special)
		}
	}
	onPublished(t, check)
	eta, want := gaudryKohelSmith()
	check(t, eta, want)
}

// gaudryKohelSmith returns their curve over 2^128 + 573, and its polynomial.
func gaudryKohelSmith() (*endo.Endomorphism, weil.Polynomial) {
	k := must(field.NewPrime(number("340282366920938463463374607431768212029")))
	eta := must(endo.Cyclotomic(5, must(endo.Taus(k, 5))[0], must(k.FromInt(number("75146620714142230387068843744286456025")))))
	return eta, weil.New(k.Order(), []*big.Int{number("26279773936397091867"), number("589737669659724498765610506076123780619")})
}

// The traces come from the published polynomial, in place of minutes of work.
func TestLastSearchAbove128Bits(t *testing.T) {
	eta, want := gaudryKohelSmith()
	c, p := eta.Curve(), eta.Curve().Field().Order()
	// psi = a + b eta has trace 2a - b, and discriminant 5 b^2.
	b := new(big.Int).Sub(want[2], new(big.Int).Lsh(p, 1))
	b.Sub(new(big.Int).Mul(want[3], want[3]), b.Lsh(b, 2))
	b.Sqrt(b.Quo(b, big.NewInt(5)))
	matches := 0
	for range 2 { // psi and its conjugate
		a := new(big.Int).Sub(b.Neg(b), want[3])
		a.Rsh(a, 1)
		known := schoof.Everything()
		for _, prime := range schoof.Primes(89) {
			mod := func(n *big.Int) int64 { return new(big.Int).Mod(n, big.NewInt(prime.Norm)).Int64() }
			known = known.Refine(prime, prime.Reduce(schoof.Integer{A: mod(a), B: mod(b)}))
		}
		k := wideAdder{genus2.NewAdder(modp.NewField(c.Field()), c)}
		if got, err := babyGiant(t.Context(), eta, k, cosetRegion(p, known), newRandom()); err == nil && got.Equal(want) {
			matches++
		}
	}
	if matches != 1 {
		t.Errorf("%d of the two cosets held psi", matches)
	}
}

func TestFindingsDivideTheOrders(t *testing.T) {
	factors, twistFactors := 0, 0
	for parameter := range int64(8) {
		var found Findings
		chi := must(Schoof(t.Context(), mestre(tinycurves.Field(1<<24-3), 2, parameter), newRandom(), func(f Findings) bool { found = f; return true }))
		for sign, factor := range map[int64]int64{1: found.Factor, -1: found.TwistFactor} {
			if divides := new(big.Int).Mod(chi.At(sign), big.NewInt(5)).Sign() == 0; divides != (factor == 5) {
				t.Errorf("t = %d: %+v, for %v", parameter, found, chi)
			}
		}
		factors, twistFactors = factors+int(found.Factor), twistFactors+int(found.TwistFactor)
	}
	if factors == 0 || twistFactors == 0 {
		t.Error("no factor was found")
	}
}

func TestSchoofIsRightOrFails(t *testing.T) {
	small, large := mestre(tinycurves.Field(1<<26-5), 2, 196), mestre(tinycurves.Field(1<<61-1), 2, 196)
	curve := must(schoof.New(small, newRandom()))
	withoutFive := func(ctx context.Context, p schoof.Prime) (int64, error) {
		if p.Norm == 5 {
			return 0, schoof.ErrSpecial
		}
		return curve.Trace(ctx, p)
	}
	if got, err := narrow(t.Context(), small, newRandom(), withoutFive, nil); err != nil || !got.Equal(must(Count(t.Context(), small, newRandom()))) {
		t.Errorf("with a special prime: got %v, %v", got, err)
	}
	never := func(context.Context, schoof.Prime) (int64, error) { return 0, schoof.ErrSpecial }
	if _, err := narrow(t.Context(), large, newRandom(), never, nil); !errors.Is(err, schoof.ErrSpecial) {
		t.Errorf("with every prime special: got %v", err)
	}
	offByOne := func(ctx context.Context, p schoof.Prime) (int64, error) {
		trace, err := curve.Trace(ctx, p)
		return (trace + 1) % p.Norm, err
	}
	if got, err := narrow(t.Context(), small, newRandom(), offByOne, nil); err == nil {
		t.Errorf("with a false trace: got %v", got)
	}
	if _, err := Schoof(t.Context(), large, newRandom(), func(Findings) bool { return false }); !errors.Is(err, ErrDropped) {
		t.Errorf("dropped: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Schoof(ctx, large, newRandom(), func(Findings) bool { cancel(); return true }); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	if _, err := Schoof(t.Context(), randomCurve(tinycurves.Field(1009), 3, newRandom()), newRandom(), nil); err == nil || !strings.Contains(err.Error(), "quintic") {
		t.Errorf("genus 3: got %v", err)
	}
}
