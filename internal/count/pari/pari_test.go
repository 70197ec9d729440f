package pari

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func realGP(t *testing.T) GP {
	t.Helper()
	gp, err := Find("")
	if err != nil {
		t.Skip("PARI/GP is not installed (Debian: apt install pari-gp)")
	}
	return gp
}

// fakeGP is a shell script that stands in for gp.
func fakeGP(t *testing.T, body string) GP {
	t.Helper()
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("no shell to imitate gp with")
	}
	path := filepath.Join(t.TempDir(), "gp")
	if err := os.WriteFile(path, []byte("#!"+shell+"\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return GP(path)
}

func element(t *testing.T, k *field.Field, n int64) field.Element {
	t.Helper()
	e, err := k.FromInt(big.NewInt(n))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestPapersCurveHasThePrintedOrder(t *testing.T) {
	gp := realGP(t)
	testkit.SkipUnlessLong(t)
	t.Parallel()
	modulus := make([]int64, 38) // z^37 + 4z^2 + 3z + 3
	modulus[37], modulus[2], modulus[1], modulus[0] = 1, 4, 3, 3
	eta, err := endo.ArtinSchreier(element(t, tinycurves.Field(5, modulus...), 10413))
	if err != nil {
		t.Fatal(err)
	}
	chi, err := gp.Count(t.Context(), eta.Curve(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	n, _ := new(big.Int).SetString("1058791184067701689674637025340531565456011790341311", 10)
	if want := n.Mul(n, big.NewInt(5)); chi.At(1).Cmp(want) != 0 {
		t.Errorf("got %v, want %v", chi.At(1), want)
	}
}

func TestBothCountersAgree(t *testing.T) {
	gp := realGP(t)
	testkit.SkipUnlessLong(t)
	for _, k := range []*field.Field{tinycurves.Field(211), tinycurves.Field(7, 1, 1, 3, 1), tinycurves.Field(3, 1, 2, 0, 0, 0, 1)} {
		for _, family := range []func(s, t field.Element) (*endo.Endomorphism, error){endo.Mestre5, endo.Mestre7} {
			eta, err := family(element(t, k, 100), element(t, k, 17))
			if err != nil {
				t.Fatal(err)
			}
			want, err := gp.Count(t.Context(), eta.Curve(), rand.Reader)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := pointcount.Count(t.Context(), eta, rand.Reader); err != nil || !got.Equal(want) {
				t.Errorf("%v: got %v, %v, want %v", k, got, err, want)
			}
		}
	}
}

func TestAnswersAreNotTrusted(t *testing.T) {
	c := tinycurves.All()[0]
	curve := c.Eta.Curve()
	truth := "echo " + strings.Trim(fmt.Sprint(c.CharPoly), "[]")
	if _, err := fakeGP(t, truth).Count(t.Context(), curve, rand.Reader); err != nil {
		t.Fatalf("the true answer: %v", err)
	}
	for _, body := range []string{"echo 25 0 0 0 1", "echo 1", truth + " 0", `printf '\033[2J'`, "yes 1 | head -n 100000"} {
		_, err := fakeGP(t, body).Count(t.Context(), curve, rand.Reader)
		if !errors.Is(err, ErrAnswer) || strings.Contains(err.Error(), "\033") {
			t.Errorf("%s: got %v", body, err)
		}
	}
	for _, body := range []string{"echo stack overflow >&2", truth + "; echo stack overflow >&2; exit 1"} {
		if _, err := fakeGP(t, body).Count(t.Context(), curve, rand.Reader); err == nil || !strings.Contains(err.Error(), "stack overflow") {
			t.Errorf("%s: got %v", body, err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := fakeGP(t, "exec sleep 1000").Count(ctx, curve, rand.Reader); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a gp that hangs: got %v", err)
	}
}

func TestMemoryIsBounded(t *testing.T) {
	gp := realGP(t)
	count := func(k *field.Field, limit memory.Bytes) error {
		eta, err := endo.Mestre5(element(t, k, 100), element(t, k, 17))
		if err != nil {
			t.Fatal(err)
		}
		_, err = gp.CountWithin(t.Context(), eta.Curve(), rand.Reader, limit)
		return err
	}
	k := tinycurves.Field(503, 1, 0, 1)
	if err := count(k, overhead+memory.MiB); err == nil || !strings.Contains(err.Error(), "overflows") {
		t.Errorf("with too little: got %v", err)
	}
	testkit.SkipUnlessLong(t)
	if err := count(k, Memory(k.Characteristic(), 2, 2)); err != nil {
		t.Errorf("with the estimate: got %v", err)
	}
}
