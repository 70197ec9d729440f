package params

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"regexp"
	"strings"
	"testing"
)

// The page's factors are from PARI/GP. Its costs must follow from them.
func TestCheonsCostsOnThePage(t *testing.T) {
	page := string(must(os.ReadFile("../docs/security.md")))
	rows := regexp.MustCompile("(?m)^\\| `(\\S+)` \\| (2[\\d, ]*) \\| (2[\\d, ]*) \\|$").FindAllStringSubmatch(page, -1)
	if len(rows) != 4 {
		t.Fatalf("the page factors %d orders", len(rows))
	}
	for _, row := range rows {
		n := must(ByName(row[1])).Order()
		below, above := divisorBits(t, plus(n, -1), row[2]), divisorBits(t, plus(n, 1), row[3])
		want := "| `" + row[1] + "` |"
		for _, queries := range []float64{0, 20, 30, 40, 50, 64} {
			saved := max(largest(below, queries), largest(above, queries-1))
			want += fmt.Sprintf(" %.1f |", (log2(n)+math.Log2(math.Pi/4)-saved)/2)
		}
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

// divisorBits returns log2 of each product of some of the listed factors of m, which it consumes.
func divisorBits(t *testing.T, m *big.Int, factors string) []float64 {
	bits := []float64{0}
	for text := range strings.SplitSeq(factors, ", ") {
		p := must(parseNatural(text))
		if _, rest := m.QuoRem(m, p, new(big.Int)); rest.Sign() != 0 || !p.ProbablyPrime(0) {
			t.Errorf("%v is not a prime factor", p)
		}
		for _, b := range bits {
			bits = append(bits, b+log2(p))
		}
	}
	return bits
}

func largest(values []float64, limit float64) (best float64) {
	for _, v := range values {
		if v <= limit {
			best = max(best, v)
		}
	}
	return best
}

func log2(x *big.Int) float64 {
	f, _ := x.Float64()
	return math.Log2(f)
}
