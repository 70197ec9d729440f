package jacobian_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/hec/jacobian"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func curve(name, equation string) *hec.Curve {
	return must(hec.ParseModel(must(field.Parse(name)), equation)).Curve()
}

func Example() {
	ctx := context.Background()
	k := must(field.Parse("F_1048583"))
	c := must(hec.ParseCurve(k, "y^2 = x^5 + 2x^2 + x + 3"))
	fmt.Println(jacobian.Order(ctx, c))

	m := must(hec.ParseModel(must(field.Parse("F_7")), "y^2 = x^6 + x + 1"))
	fmt.Println(jacobian.Order(ctx, m.Curve()))
	poly := m.Curve().Field().NewPolyInt64
	p := must(m.Divisor(poly(0, 1), poly(1), 0)) // the point (0, 1)
	fmt.Println(jacobian.DivisorOrder(ctx, p, nil))
	// Output:
	// 1100455576680 <nil>
	// 67 <nil>
	// 67 <nil>
}

func TestOrdersAgreeWithPARI(t *testing.T) {
	for line := range strings.Lines(string(must(os.ReadFile("testdata/orders.txt")))) {
		row := strings.Split(strings.TrimSpace(line), "; ")
		t.Run(row[4], func(t *testing.T) {
			if row[0] == "slow" {
				testkit.SkipUnlessLong(t)
			}
			if row[0] != "gp" {
				t.Setenv("PATH", "")
			} else if _, err := exec.LookPath("gp"); err != nil {
				t.Skip("gp is not installed")
			}
			if got, err := jacobian.Order(t.Context(), curve(row[1], row[2])); err != nil || got.String() != row[3] {
				t.Errorf("%s over %s: got %v, %v, want %s", row[2], row[1], got, err, row[3])
			}
		})
	}
}

func TestOrdersOfEveryClass(t *testing.T) {
	for _, c := range tinycurves.All() {
		if c.Order > 120 || c.Order > 45 && !testkit.Long() {
			continue
		}
		for _, d := range c.Classes() {
			want := int64(1)
			for e := d; !e.IsIdentity(); e = e.Add(d) {
				want++
			}
			for _, multiple := range []*big.Int{nil, big.NewInt(int64(c.Order) * 4 * 9 * 1031)} {
				if got, err := jacobian.DivisorOrder(t.Context(), d, multiple); err != nil || got.Int64() != want {
					t.Fatalf("%s: %v has order %v, %v, want %d", c.Name, d, got, err, want)
				}
			}
		}
	}
}

// The curve is supersingular, with p + 1 = 4 a b points for primes a and b.
func supersingular(a, b *big.Int) (hec.Divisor, *big.Int) {
	n := new(big.Int).Mul(a, b)
	n.Lsh(n, 2)
	c := curve(new(big.Int).Sub(n, big.NewInt(1)).String(), "x^3 + x")
	for x := int64(2); ; x++ {
		if p, ok := c.Point(c.Field().FromInt64(x)); ok {
			return p.Double().Double(), n
		}
	}
}

// primePair returns primes a and b of the given lengths with 4 a b - 1 prime.
func primePair(aBits, bBits uint) (a, b *big.Int) {
	one := big.NewInt(1)
	a, b = new(big.Int).Lsh(one, aBits-1), new(big.Int).Lsh(big.NewInt(3), bBits-2)
	for !a.ProbablyPrime(0) {
		a.Add(a, one)
	}
	for p := new(big.Int); !b.ProbablyPrime(0) || !p.Sub(p.Lsh(p.Mul(a, b), 2), one).ProbablyPrime(0); {
		b.Add(b, one)
	}
	return a, b
}

func TestDivisorOrderFactorsOnlyWhatItMust(t *testing.T) {
	a, b := primePair(28, 70)
	d, n := supersingular(a, b)
	c, e := primePair(80, 80)
	hard := new(big.Int).Mul(c, e)
	for want, p := range map[*big.Int]hec.Divisor{new(big.Int).Mul(a, b): d, a: d.ScalarMultVarTime(b), b: d.ScalarMultVarTime(a)} {
		if got, err := jacobian.DivisorOrder(t.Context(), p, n); err != nil || got.Cmp(want) != 0 {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
	if got, err := jacobian.DivisorOrder(t.Context(), d.ScalarMultVarTime(b), hard.Mul(hard, a)); err != nil || got.Cmp(a) != 0 {
		t.Errorf("with a needless hard factor: got %v, %v, want %v", got, err, a)
	}
}

func TestDivisorOrderGivesUp(t *testing.T) {
	testkit.SkipUnlessLong(t)
	d, n := supersingular(primePair(70, 70))
	if got, err := jacobian.DivisorOrder(t.Context(), d, n); !errors.Is(err, jacobian.ErrOutOfReach) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	t.Setenv("PATH", "")
	for reason, c := range map[string]*hec.Curve{
		"more than 2^48":         curve("2^31 - 1", "x^5 + x + 3"),
		"a characteristic below": curve("2^127 - 1", "x^7 + x + 3"),
		"only in genus 2 and 3":  curve("1009", "x^9 + x + 3"),
		"in genus 100":           curve("2^521 - 1", "x^201 + 1"),
		"q below 2^521":          curve("F_12289[z]/(z^64 - 11)", "x^5 + x + z"),
		"not installed":          curve("F_5[z]/(z^37 + 4z^2 + 3z + 3)", "x^5 + x + z"),
	} {
		_, err := jacobian.Order(t.Context(), c)
		_, classErr := jacobian.DivisorOrder(t.Context(), c.Identity(), nil)
		if !errors.Is(err, jacobian.ErrOutOfReach) || !errors.Is(classErr, jacobian.ErrOutOfReach) || !strings.Contains(err.Error(), reason) {
			t.Errorf("%v: got %v and %v, want a refusal that says %q", c, err, classErr, reason)
		}
	}
	p := must(curve("5", "x^5 + 3x^3 + x + 1").ParseDivisor("[x, 1]")) // of order 55
	for _, multiple := range []int64{0, -55, 11} {
		if got, err := jacobian.DivisorOrder(t.Context(), p, big.NewInt(multiple)); err == nil {
			t.Errorf("the multiple %d gave %v", multiple, got)
		}
	}
	for _, c := range []*hec.Curve{nil, {}} {
		if _, err := jacobian.Order(t.Context(), c); err == nil {
			t.Error("an unset curve was counted")
		}
	}
	if _, err := jacobian.DivisorOrder(t.Context(), hec.Divisor{}, big.NewInt(1)); err == nil {
		t.Error("an unset divisor has an order")
	}
}

// These are the greatest primes within the documented limits, and take seconds.
func TestTheLimitsAreTakenAndCanBeCancelled(t *testing.T) {
	for name, equation := range map[string]string{"2^64 - 59": "x^3 + x + 3", "2^29 - 3": "x^5 + x + 3", "2^17 - 1": "x^7 + x + 3"} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if got, err := jacobian.Order(ctx, curve(name, equation)); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("F_%s: got %v, %v", name, got, err)
		}
		cancel()
	}
}
