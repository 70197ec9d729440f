package field_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

func ExampleParse() {
	k := must(field.Parse("F_5[z]/(z^2 + 2)"))
	a := must(k.ParsePoly("(x + z)(x - 1/2)"))
	fmt.Println(a.Notation())
	fmt.Println(a) // each coefficient as its Int
	// Output:
	// x^2 + (z + 2)*x + 2*z
	// x^2 + 7*x + 10
}

// Each text, and how PARI/GP prints its value, which Notation must equal but for
// the brackets around a constant term.
var polysOverF125 = [][2]string{
	{"0", "0"},
	{"x - x", "0"},
	{"-x^2", "4*x^2"},
	{"7*x + 10", "2*x"},
	{"z^3", "4*z + 4"},
	{"z^(5^3 - 2)", "4*z^2 + 4"},
	{"x/z - 1/2", "(4*z^2 + 4)*x + 2"},
	{"z^-2*x^2^3", "(z^2 + 4*z + 1)*x^8"},
	{"(x + z)^5", "x^5 + 4*z^2 + z + 1"},
	{"2*-x + -4", "3*x + 1"},
	{"x/2/3*z", "z*x"},
	{"0^0 + x^0", "2"},
	{"Mod(3, 5)*x^2 + Mod(-1, 5)", "3*x^2 + 4"},
}

const f125 = "F_5[z]/(z^3 + z + 1)"

func TestParsePoly(t *testing.T) {
	k := must(field.Parse(f125))
	for _, r := range append([][2]string{ // these are not GP's syntax
		{"2x^2 + 3 z x", "2*x^2 + 3*z*x"},
		{"u(u^2-1)^2 + z", "x^5 + 3*x^3 + x + z"},
		{"\tx**2 + x^{10}\r\n", "x^10 + x^2"},
		{"Mod(Mod(1, 5)*z, Mod(1, 5)*z^3 + Mod(1, 5)*z + Mod(1, 5))*x", "z*x"},
	}, polysOverF125...) {
		if a, err := k.ParsePoly(r[0]); err != nil || a.Notation() != r[1] {
			t.Errorf("%q: got %s, %v, want %s", r[0], a.Notation(), err, r[1])
		}
	}
}

func TestPARIReadsAndWritesTheNotation(t *testing.T) {
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("gp is not installed")
	}
	script := "z = ffgen(Mod(1, 5)*(z^3 + z + 1), 'z);\n"
	for _, r := range polysOverF125 {
		script += fmt.Sprintf("a = z^0*(%s); print(a == z^0*(%s), \" \", a)\n", r[0], r[1])
	}
	cmd := exec.CommandContext(t.Context(), "gp", "-q", "-f")
	cmd.Stdin = strings.NewReader(script)
	lines := strings.Split(strings.TrimSpace(string(must(cmd.CombinedOutput()))), "\n")
	if len(lines) != len(polysOverF125) {
		t.Fatalf("gp printed %q", lines)
	}
	k := must(field.Parse(f125))
	for i, r := range polysOverF125 {
		printed, same := strings.CutPrefix(lines[i], "1 ")
		if a, err := k.ParsePoly(printed); !same || err != nil || a.Notation() != r[1] {
			t.Errorf("%q: gp printed %q, want 1 and %s: %v", r[0], lines[i], r[1], err)
		}
	}
}

func TestNotationRoundTrips(t *testing.T) {
	rng := rand.NewChaCha8([32]byte{})
	for _, k := range sampleFields() {
		coeffs := []field.Element{must(k.Random(rng)), k.Zero(), k.One(), k.One().Neg(), must(k.Random(rng))}
		for i, c := range coeffs {
			if got, err := k.ParseElement(c.Notation()); err != nil || !got.Equal(c) {
				t.Errorf("%v: %s came back as %v, %v", k, c.Notation(), got, err)
			}
			a := k.NewPoly(coeffs[:i+1]...)
			if got, err := k.ParsePoly(a.Notation()); err != nil || !got.Equal(a) {
				t.Errorf("%v: %s came back as %v, %v", k, a.Notation(), got, err)
			}
		}
	}
}

func TestParseFields(t *testing.T) {
	for text, want := range map[string]*field.Field{
		"7": tinycurves.Field(7), " F_7\n": tinycurves.Field(7), "GF(7)": tinycurves.Field(7), "F_7[z]/(z + 1)": tinycurves.Field(7),
		"GF(2^127 - 1)": must(field.NewPrime(mersenne(127))), "F_{2^521-1}": must(field.NewPrime(mersenne(521))),
		"F_5[z]/(z^2 - 3)": tinycurves.Field(5, 2, 0, 1), "GF(5)[z] / (z^2 + 2)": tinycurves.Field(5, 2, 0, 1),
	} {
		if got, err := field.Parse(text); err != nil || !got.Equal(want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestNotationRefusals(t *testing.T) {
	k := must(field.Parse(f125))
	poly := func(text string) error { _, err := k.ParsePoly(text); return err }
	check := func(err, want error, cause string) {
		t.Helper()
		if !errors.Is(err, want) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %v that says %q", err, want, cause)
		}
	}
	for text, cause := range map[string]string{
		"": "at the end", "x +": "at the end", "(x": `expected ")"`, "x)": "an operator", "1 2": "an operator",
		"z2": "an operator", "1.5": "an operator", "x \u2212 1": `\u2212`, "\xff": `\xff`,
		"t*x": "'t' is unknown", "x + u": "'u' is unknown", "y": "'y' is unknown",
		"1/5": "non-zero constant", "1/x": "non-zero constant", "x^-1": "non-zero constant",
		"x^z": "an integer", "z^(1/2)": "a fraction", "z^(1/0)": "a fraction", "z^2^-1": "negative power", "x^Mod(1, 5)": "an integer",
		"Mod(1, 7)": "another field", "x^4097": "above 4096", "x^2^64": "above 4096", "z^9^9^9": "too large",
		"(x^2 + z x + 1)^2047": "too long", strings.Repeat("(", 1e6): "nested", strings.Repeat("-", 1e6): "nested",
		strings.Repeat("2^", 1e3): "nested", strings.Repeat("9", 2001): "digits",
	} {
		check(poly(text), field.ErrNotation, cause)
	}
	_, err := k.ParseElement("x")
	check(err, field.ErrNotation, "'x' is unknown")
	_, err = tinycurves.Field(5).ParseElement("z")
	check(err, field.ErrNotation, "a prime field")

	for _, r := range []struct {
		text, cause string
		want        error
	}{
		{"F_2", "outside the paper", field.ErrCharacteristic},
		{"GF(2^8)", "outside the paper", field.ErrCharacteristic},
		{"F_5^37", "with its modulus", field.ErrCharacteristic},
		{"-7", "-7", field.ErrCharacteristic},
		{"2^607 - 1", "limit", field.ErrTooLarge},
		{"F_5[z]/(z^2 + 1)", "not irreducible", field.ErrModulus},
		{"F_5[z]/(0)", "below 1", field.ErrModulus},
		{"F_5[z]", "write a field as", field.ErrNotation},
		{"F_5[w]/(w^2 + 2)", "write a field as", field.ErrNotation},
		{"Q", "write a field as", field.ErrNotation},
	} {
		_, err := field.Parse(r.text)
		check(err, r.want, r.cause)
	}
}

func TestTheLongestPolynomialThatIsWrittenIsRead(t *testing.T) {
	k, coeffs := must(field.NewPrime(big.NewInt(7))), make([]int64, 4098)
	for i := range coeffs {
		coeffs[i] = 1
	}
	var got field.Poly
	if a := k.NewPolyInt64(coeffs[1:]...); got.UnmarshalText(must(a.MarshalText())) != nil || !got.Equal(a) {
		t.Error("degree 4096 did not come back")
	}
	if _, err := k.NewPolyInt64(coeffs...).MarshalText(); err == nil {
		t.Error("degree 4097 was written")
	}
}

func FuzzParsePoly(f *testing.F) {
	for _, r := range polysOverF125 {
		f.Add(r[0])
	}
	k := must(field.Parse(f125))
	f.Fuzz(func(t *testing.T, text string) {
		if a, err := k.ParsePoly(text); err == nil && !must(k.ParsePoly(a.Notation())).Equal(a) {
			t.Errorf("%q is %s, which does not come back", text, a.Notation())
		}
	})
}

func TestRandomWithANilReader(t *testing.T) {
	k := must(field.NewPrime(mersenne(127)))
	if must(k.Random(nil)).Equal(must(k.Random(nil))) {
		t.Error("two draws are equal")
	}
}
