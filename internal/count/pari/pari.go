// Package pari counts points with PARI/GP's hyperellcharpoly, in a subprocess
// that is sent only numbers and whose answer is checked. It does not outlive
// this process.
package pari

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os/exec"
	"strings"
	"time"

	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/count/pointcount"
	"github.com/etajac/etajac/internal/count/weil"
)

// MaxCharacteristicBits bounds p. Kedlaya's algorithm takes time and memory in
// proportion to p, and at this size one count needs minutes.
const MaxCharacteristicBits = 14

// ErrAnswer is an answer that is malformed or false.
var ErrAnswer = errors.New("gp gave a wrong answer")

// GP is the path of the gp program.
type GP string

// Find locates the program with the given name or path, or "gp" for "".
func Find(name string) (GP, error) {
	if name == "" {
		name = "gp"
	}
	path, err := exec.LookPath(name)
	return GP(path), err
}

// Count returns Frobenius's polynomial, which has passed pointcount.Check.
func (gp GP) Count(ctx context.Context, c *hec.Curve, random io.Reader) (weil.Polynomial, error) {
	// -f skips the user's start-up file, and secure=1 forbids running commands.
	cmd := exec.CommandContext(ctx, string(gp), "-q", "-f", "-D", "secure=1", "-D", "colors=no",
		"-D", "nbthreads=1", "-D", "debugmem=0", "-D", "parisize=64M", "-D", "parisizemax=3G")
	var stdout, stderr head
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.WaitDelay = time.Second
	err := tether(startTied).run(cmd, script(c))
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil && len(stdout) == 0 {
		err = errors.New("it printed no answer")
	}
	if err != nil {
		return nil, fmt.Errorf("running %s: %w (its errors: %s)", gp, err, stderr)
	}
	var chi weil.Polynomial
	for word := range strings.FieldsSeq(string(stdout)) {
		n, ok := new(big.Int).SetString(word, 10)
		if !ok {
			return nil, fmt.Errorf("%w: %s is not a list of integers", ErrAnswer, stdout)
		}
		chi = append(chi, n)
	}
	if err := pointcount.Check(c, chi, random); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrAnswer, err)
	}
	return chi, nil
}

// script is a fixed program around the field's and the curve's numbers. It
// prints the polynomial's coefficients, lowest first, one a line.
func script(c *hec.Curve) string {
	k := c.Field()
	modulus := k.Modulus()
	if modulus == nil {
		modulus = []*big.Int{big.NewInt(0), big.NewInt(1)}
	}
	var f []*big.Int
	for i := range c.F().Degree() + 1 {
		f = append(f, c.F().Coeff(i).Int())
	}
	return fmt.Sprintf("p = %v; w = ffgen(Mod(1, p) * Polrev(%s, 'z)); "+
		"f = Polrev([w^0 * subst(Pol(digits(c, p), 'z), 'z, w) | c <- %s]); "+
		"apply(c -> print(c), Vecrev(hyperellcharpoly(f)));\n", k.Characteristic(), vector(modulus), vector(f))
}

func vector(numbers []*big.Int) string { return strings.ReplaceAll(fmt.Sprint(numbers), " ", ", ") }

// head keeps the start of a stream, more than any true answer needs.
type head []byte

func (h *head) Write(b []byte) (int, error) {
	const limit = 1 << 13
	*h = append(*h, b[:min(len(b), limit-len(*h))]...)
	return len(b), nil
}

// String is short and safe to print.
func (h head) String() string {
	return fmt.Sprintf("%+.300q", strings.Join(strings.Fields(string(h)), " "))
}
