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
	"github.com/etajac/etajac/internal/count/memory"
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

// overhead is what gp takes beside its stack.
const overhead = 32 * memory.MiB

// Memory estimates what a count takes, from above, for p of at most
// MaxCharacteristicBits bits. Kedlaya's algorithm works to n digits in base p, on
// polynomials of degree about (2g + 1) p n over the field's ring of integers.
// The constants are fitted to PARI/GP's peak use on small fields.
func Memory(p *big.Int, degree, genus int) memory.Bytes {
	n := int64(genus*degree+1)/2 + 1
	coefficients := int64(2*genus+1) * p.Int64() * n * int64(degree)
	return 4*overhead + memory.Bytes(coefficients*(1200+10*n*int64(p.BitLen())))
}

// Count is CountWithin the memory that the machine can spare. It refuses at once
// a count that may need more.
func (gp GP) Count(ctx context.Context, c *hec.Curve, random io.Reader) (weil.Polynomial, error) {
	budget := memory.Budget()
	if _, err := budget.Fit(Memory(c.Field().Characteristic(), c.Field().Degree(), c.Genus()), 1); err != nil {
		return nil, err
	}
	return gp.CountWithin(ctx, c, random, budget)
}

// CountWithin returns Frobenius's polynomial, which has passed pointcount.Check.
// gp fails rather than take more memory than limit.
func (gp GP) CountWithin(ctx context.Context, c *hec.Curve, random io.Reader, limit memory.Bytes) (weil.Polynomial, error) {
	stack := max(limit-overhead, memory.MiB) / memory.MiB
	// -f skips the user's start-up file, and secure=1 forbids running commands.
	cmd := exec.CommandContext(ctx, string(gp), "-q", "-f", "-D", "secure=1", "-D", "colors=no", "-D", "nbthreads=1",
		"-D", "debugmem=0", "-D", fmt.Sprintf("parisize=%dM", min(stack, 64)), "-D", fmt.Sprintf("parisizemax=%dM", stack))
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
