package main

import (
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/etajac/etajac/hec/jacobian"
	"github.com/etajac/etajac/internal/testkit"
)

// The values are those of the paper's section 7, where f is u (u^2 - 1)^2 + t.
const fromThePaper = `t = 3*z^5 + z^4 + 3*z^3 + z^2 + 2*z + 3
X: y^2 = x^5 + 3*x^3 + x + 3*z^5 + z^4 + 3*z^3 + z^2 + 2*z + 3 over F_5[z]/(z^37 + 4*z^2 + 3*z + 3)
P = (0, sqrt t), and Q = [5]P
|Jac(X)| = 5 n, where Q has the prime order
n = 1058791184067701689674637025340531565456011790341311
(eta^2 + eta - 1)(Q) = [1, 0]
eta(Q) = [m]Q, for this root of x^2 + x - 1 modulo n:
m = 336894053941004885519266617028956898972619907667301
`

const timings = `
k = \d+
  = -?\d{1,26} \+ \(-?\d{1,26}\) m modulo n
(\[k\]Q by .*: +\d+\.\d\d ms
){3}The three products agree.
`

// stdoutOf returns what run prints.
func stdoutOf(t *testing.T, run func()) string {
	file, stdout := must(os.Create(filepath.Join(t.TempDir(), "stdout"))), os.Stdout
	os.Stdout = file
	defer func() { os.Stdout = stdout }()
	run()
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	return string(must(os.ReadFile(file.Name())))
}

func TestItPrintsWhatThePaperPrints(t *testing.T) {
	t.Setenv("PATH", "") // no gp
	if got := stdoutOf(t, main); !regexp.MustCompile("^" + regexp.QuoteMeta(fromThePaper) + timings + "$").MatchString(got) {
		t.Errorf("it printed\n%s", got)
	}
}

func TestPARICountsTheSameOrder(t *testing.T) {
	testkit.SkipUnlessLong(t)
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("gp is not installed")
	}
	_, q, n := buildSubgroup()
	order := must(jacobian.Order(t.Context(), q.Curve()))
	if cofactor, rest := order.QuoRem(order, n, new(big.Int)); cofactor.Int64() != 5 || rest.Sign() != 0 {
		t.Errorf("the order is %v n + %v", cofactor, rest)
	}
}
