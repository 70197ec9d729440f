package params

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/big"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/pari"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/count/weil"
	"github.com/etajac/etajac/internal/testkit"
)

// noGP names a program that does not exist.
const noGP = "./no-such-gp"

func toy(family Family, genus int, p int64, degree int) SearchOptions {
	return SearchOptions{Family: family, Genus: genus, P: big.NewInt(p), Degree: degree, Seed: "a", Insecure: true, GP: noGP}
}

func nearPowerOf2(exponent uint, offset int64) *big.Int {
	n := new(big.Int).Lsh(big.NewInt(1), exponent)
	return n.Add(n, big.NewInt(offset))
}

func mustSearch(t *testing.T, options SearchOptions) []byte {
	t.Helper()
	set, err := Search(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return must(set.MarshalJSON())
}

func TestSearchGivesOneSetOnAnyNumberOfCores(t *testing.T) {
	t.Parallel()
	for _, options := range []SearchOptions{
		toy(ArtinSchreier, 2, 5, 3), toy(ArtinSchreier, 3, 7, 2), toy(Cyclotomic, 2, 1019, 0),
		toy(Cyclotomic, 3, 71, 1), toy(Mestre, 2, 1009, 1), toy(Mestre, 3, 5, 1),
	} {
		if !testkit.Long() && options.Family != Mestre {
			continue
		}
		options.Workers = 1
		file := mustSearch(t, options)
		if options.Workers = 3; !bytes.Equal(mustSearch(t, options), file) {
			t.Errorf("three workers found another set than %s", file)
		}
		report := mustCheck(t, file)
		if report.Unsoundness() != nil || !strings.Contains(condition(report, "seed").Note, `of the seed "a"`) {
			t.Errorf("%s: %+v", file, report)
		}
	}
}

func TestBothCountersFindTheSameSet(t *testing.T) {
	gp, err := pari.Find("")
	if err != nil {
		t.Skip("PARI/GP is not installed (Debian: apt install pari-gp)")
	}
	testkit.SkipUnlessLong(t)
	t.Parallel()
	for _, options := range []SearchOptions{toy(Mestre, 2, 3, 7), toy(Cyclotomic, 3, 43, 1)} {
		s := must(newSearch(t.Context(), options))
		s.method = must(s.base.gpMethod(gp, 2, memory.GiB))
		if got, want := must(must(s.run(t.Context())).MarshalJSON()), mustSearch(t, options); !bytes.Equal(got, want) {
			t.Errorf("PARI/GP found %s, not %s", got, want)
		}
	}
}

// Dropping a curve early must not change the result.
func TestSchoofFindsTheSameSet(t *testing.T) {
	testkit.SkipUnlessLong(t)
	t.Parallel()
	for _, options := range []SearchOptions{toy(Cyclotomic, 2, 1<<24-75, 1), toy(Mestre, 2, 1<<34+25, 1)} {
		s := must(newSearch(t.Context(), options))
		s.method.count = babyGiantMethod().count
		want := must(must(s.run(t.Context())).MarshalJSON())
		var dropped atomic.Int32
		s.method.count = func(ctx context.Context, eta *endo.Endomorphism, random io.Reader, watch func(pointcount.Findings) bool) (weil.Polynomial, error) {
			chi, err := pointcount.Schoof(ctx, eta, random, watch)
			if errors.Is(err, pointcount.ErrDropped) {
				dropped.Add(1)
			}
			return chi, err
		}
		if got := must(must(s.run(t.Context())).MarshalJSON()); !bytes.Equal(got, want) || dropped.Load() == 0 {
			t.Errorf("after dropping %d curves, Schoof's algorithm found %s, not %s", dropped.Load(), got, want)
		}
	}
}

// The samples pin the hash, the modulus, tau and the rule for accepting a curve.
// Python's hashlib confirms the hash on mestre-genus2.
func TestStoredSearchesComeOutAgain(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"artin-schreier-genus2", "artin-schreier-genus3", "cyclotomic-genus2", "cyclotomic-genus3", "mestre-genus2", "mestre-genus3"} {
		t.Run(name, func(t *testing.T) {
			want := mustParse(t, sample(t, name))
			if !testkit.Long() && name != "mestre-genus3" {
				return
			}
			r := want.record
			s, err := newSearch(t.Context(), SearchOptions{Family: r.family, Genus: r.genus, P: r.p, Degree: r.degree, Seed: r.origin.seed, Insecure: true, Workers: 1})
			if errors.Is(err, ErrNoGP) {
				t.Skip("PARI/GP is not installed (Debian: apt install pari-gp)")
			}
			s.start = r.origin.counter - 1 // the rest would take seconds
			if got := must(s.run(t.Context())); !bytes.Equal(must(got.MarshalJSON()), must(want.MarshalJSON())) {
				t.Errorf("got %s", must(got.MarshalJSON()))
			}
		})
	}
}

func TestSearchResumes(t *testing.T) {
	t.Parallel()
	options := toy(Mestre, 2, 1009, 1)
	options.Workers = 1
	var last Progress
	options.Progress = func(p Progress) { last = p }
	want := mustSearch(t, options)
	total := last.Counted

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	options.Progress = func(p Progress) {
		if last = p; p.Counted == 3 {
			interrupt()
		}
	}
	if _, err := Search(ctx, options); !errors.Is(err, context.Canceled) || last.Remaining <= 0 || last.Candidates < 3 {
		t.Fatalf("got %v at %+v", err, last)
	}
	options.Resume = last.Checkpoint
	if got := mustSearch(t, options); !bytes.Equal(got, want) || last.Counted != total-3 {
		t.Errorf("resuming counted %d of %d curves and found %s", last.Counted, total, got)
	}
}

func TestStoredCheckpoint(t *testing.T) {
	const checkpoint = "etajac search checkpoint v1 10 747fbcb70716f8c0787db0f9f33a81fc5da4b23fc466e15c6a9009c185d90dd6\r\n"
	options := toy(Mestre, 2, 1021, 1)
	options.Resume = []byte(checkpoint)
	if s, err := newSearch(t.Context(), options); err != nil || s.start != 10 {
		t.Errorf("got %v", err)
	}
	for _, change := range []func(*SearchOptions){
		func(o *SearchOptions) { o.Seed = "b" },
		func(o *SearchOptions) { o.Genus = 3 },
		func(o *SearchOptions) { o.Resume = []byte(strings.Replace(checkpoint, " 10 ", " 11 ", 1)) },
		func(o *SearchOptions) { o.Resume = []byte("{}") },
	} {
		other := options
		change(&other)
		if _, err := Search(t.Context(), other); !errors.Is(err, ErrCheckpoint) {
			t.Errorf("%+v: got %v", other, err)
		}
	}
}

func TestRequestsAreRefusedBeforeAnyWork(t *testing.T) {
	with := func(o SearchOptions, change func(*SearchOptions)) SearchOptions { change(&o); return o }
	secure := func(o *SearchOptions) { o.Insecure = false }
	for _, c := range []struct {
		options SearchOptions
		kind    error
		reason  string
	}{
		{toy("edwards", 2, 11, 1), ErrRequest, "family"},
		{toy(Mestre, 4, 11, 1), ErrRequest, "2 or 3"},
		{toy(Mestre, 2, 25, 1), ErrRequest, "odd prime"},
		{toy(Mestre, 2, 2, 127), ErrRequest, "odd prime"},
		{toy(Mestre, 2, 11, -1), ErrRequest, "positive"},
		{with(toy(Mestre, 2, 11, 1), func(o *SearchOptions) { o.P = nil }), ErrRequest, "positive"},
		{with(toy(Mestre, 2, 11, 1), func(o *SearchOptions) { o.Seed = "" }), ErrRequest, "seed"},
		{with(toy(Mestre, 2, 11, 1), func(o *SearchOptions) { o.Seed = "\xff" }), ErrRequest, "UTF-8"},
		{toy(ArtinSchreier, 3, 5, 37), ErrRequest, "characteristic 7"},
		{toy(Cyclotomic, 2, 7, 37), ErrRequest, "no tau"},
		{toy(Cyclotomic, 2, 5, 37), ErrRequest, "no tau"},
		{toy(Mestre, 3, 1<<61-1, 1), ErrRequest, "Schoof's algorithm takes a prime field in genus 2"},
		{with(toy(Mestre, 2, 3, 1), func(o *SearchOptions) { o.P = nearPowerOf2(130, 169) }), ErrRequest, "reaches 2^130"},
		{toy(Mestre, 2, 65537, 11), ErrRequest, "cannot be counted"},
		{toy(Mestre, 2, 3, 1000), ErrLimit, "degree"},
		{with(toy(Mestre, 2, 11, 13), secure), ErrWeak, "45 bits"},
		{with(toy(Mestre, 2, 11, 35), secure), ErrWeak, "degree 35"},
		{with(toy(Mestre, 2, 11, 37), secure), ErrNoGP, "apt install pari-gp"},
	} {
		c.options.Progress = func(Progress) { t.Errorf("%s: work began", c.reason) }
		if _, err := Search(t.Context(), c.options); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: got %v", c.reason, err)
		}
	}
}

// No cyclotomic curve over F_29 has a Jacobian of prime order.
func TestSearchEndsWhenAFieldHasNoCurve(t *testing.T) {
	if _, err := Search(t.Context(), toy(Cyclotomic, 2, 29, 1)); !errors.Is(err, ErrRequest) {
		t.Errorf("got %v", err)
	}
}

func TestStrongSearchPassesOverWeakSets(t *testing.T) {
	s := must(newSearch(t.Context(), toy(Mestre, 2, 1009, 1)))
	counter := must(s.run(t.Context())).record.origin.counter
	if s.strong = true; s.examine(t.Context(), counter).set != nil {
		t.Error("a weak set was accepted")
	}
}

func TestFirstFieldIsThatOfTheNamedSets(t *testing.T) {
	for _, name := range []string{"as5-5e59", "as7-7e37", "cyclotomic7-13e29"} {
		want := must(ByName(name)).Endomorphism().Curve().Field()
		if got := must(firstField(t.Context(), want.Characteristic(), want.Degree())); !got.Equal(want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
