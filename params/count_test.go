package params

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/pari"
	"github.com/etajac/etajac/internal/testkit"
)

func ExampleCount() {
	counted, err := Count(context.Background(), CountOptions{
		Family: Mestre, Genus: 2, P: big.NewInt(1009), S: big.NewInt(2), T: big.NewInt(196),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(counted.Charpoly)
	fmt.Println(counted.Order)
	// Output:
	// x^4 + 27*x^3 + 2189*x^2 + 27243*x + 1018081
	// 1047541
}

// PARI/GP wrote these files, or confirmed them.
func TestCountGivesTheStoredPolynomials(t *testing.T) {
	sets := []*Set{mustParse(t, sample(t, "even-cofactor")), mustParse(t, sample(t, "dense-modulus")), mustParse(t, sample(t, "tiny-f5"))}
	if _, err := pari.Find(""); err == nil && testkit.Long() {
		sets = append(sets, mustParse(t, sample(t, "subfield")), mustParse(t, sample(t, "even-cofactor-genus3")))
	}
	for _, set := range sets {
		r, calls := set.record, 0
		m := r.members()
		got, err := Count(t.Context(), CountOptions{
			Family: r.family, Genus: r.genus, P: r.p, Degree: r.degree, Modulus: m.Modulus, S: r.s, T: r.t,
			Progress: func(string, float64) { calls++ },
		})
		if err != nil || got.Charpoly != m.Charpoly || !r.charpoly.Equal(got.Coefficients) || got.Modulus != m.Modulus ||
			got.Order.Cmp(r.jacobianOrder()) != 0 || got.TwistOrder.Cmp(r.charpoly.At(-1)) != 0 || calls != 1 {
			t.Errorf("got %+v, %v, want %s", got, err, m.Charpoly)
		}
	}
}

// This curve is supersingular modulo 4k + 3.
func TestCountReportsProgressAndStops(t *testing.T) {
	p := nearPowerOf2(36, -5)
	var done []float64
	options := CountOptions{Family: Cyclotomic, Genus: 2, P: p, T: new(big.Int), Progress: func(method string, part float64) {
		if done = append(done, part); method != "Schoof's algorithm" {
			t.Errorf("the method is %s", method)
		}
	}}
	got, err := Count(t.Context(), options)
	if want := fmt.Sprintf("x^4 + %v*x^2 + %v", new(big.Int).Lsh(p, 1), new(big.Int).Mul(p, p)); err != nil || got.Charpoly != want {
		t.Errorf("got %+v, %v", got, err)
	}
	if len(done) < 3 || done[0] != 0 || !slices.IsSorted(done) || done[len(done)-1] > 1 {
		t.Errorf("the progress was %v", done)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.P, options.Progress = nearPowerOf2(130, -5), func(string, float64) { cancel() }
	options.Family, options.S = Mestre, big.NewInt(2)
	if _, err := Count(ctx, options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCountRefusesBeforeAnyWork(t *testing.T) {
	for _, c := range []struct {
		change func(*CountOptions)
		kind   error
		reason string
	}{
		{func(o *CountOptions) { *o = CountOptions{} }, ErrRequest, "family"},
		{func(o *CountOptions) { o.P = nil }, ErrRequest, "positive"},
		{func(o *CountOptions) { o.S = nil }, ErrRequest, "needs s"},
		{func(o *CountOptions) { o.T = nil }, ErrRequest, "needs t"},
		{func(o *CountOptions) { o.S = new(big.Int) }, ErrRequest, "singular"},
		{func(o *CountOptions) { o.T = o.P }, ErrRequest, "below q"},
		{func(o *CountOptions) { o.T = big.NewInt(-1) }, ErrRequest, "below q"},
		{func(o *CountOptions) { o.Tau = o.S }, ErrRequest, "takes no tau"},
		{func(o *CountOptions) { o.Family, o.S, o.Tau = Cyclotomic, nil, o.S }, ErrRequest, "not a root"},
		{func(o *CountOptions) { o.Modulus = "z + 1" }, ErrRequest, "takes no modulus"},
		{func(o *CountOptions) { o.Degree, o.Modulus = 2, "z^2 - 1" }, ErrRequest, "irreducible"},
		{func(o *CountOptions) { o.Degree, o.Modulus = 2, "x^2" }, ErrRequest, "the modulus"},
		{func(o *CountOptions) { o.P = nearPowerOf2(130, 169) }, ErrRequest, "131 bits"},
		{func(o *CountOptions) { o.P, o.Degree = nearPowerOf2(61, -1), 2 }, ErrRequest, "cannot be counted"},
		{func(o *CountOptions) { o.Degree = 200 }, ErrLimit, "degree"},
		{func(o *CountOptions) { o.Degree = 11 }, ErrNoGP, "pari-gp"},
	} {
		o := CountOptions{Family: Mestre, Genus: 2, P: big.NewInt(101), S: big.NewInt(2), T: big.NewInt(3), GP: noGP}
		o.Progress = func(string, float64) { t.Errorf("%s: work began", c.reason) }
		c.change(&o)
		if _, err := Count(t.Context(), o); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.reason) || strings.Contains(err.Error(), "search") {
			t.Errorf("%s: got %v", c.reason, err)
		}
	}
}

func TestJobsFitTheMemory(t *testing.T) {
	large, prime := must(countableField(Mestre, 2, big.NewInt(16381), 11)), must(countableField(Mestre, 2, nearPowerOf2(127, -1), 1))
	if _, err := large.gpMethod("gp", 8, 16*memory.GiB); !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), "can spare 16.0 GiB") {
		t.Errorf("got %v", err)
	}
	if m, err := large.gpMethod("gp", 8, 64*memory.GiB); err != nil || m.jobs != 2 {
		t.Errorf("got %+v, %v", m, err)
	}
	if m, err := prime.chooseMethod(noGP, 8, 2*memory.GiB); err != nil || m.jobs != 3 {
		t.Errorf("got %+v, %v", m, err)
	}
	if _, err := prime.chooseMethod(noGP, 8, 512*memory.MiB); !errors.Is(err, ErrLimit) {
		t.Errorf("got %v", err)
	}
}
