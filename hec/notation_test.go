package hec_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

func TestParseCurve(t *testing.T) {
	want := newCurve(11, 4, 5, 0, -5, 0, 1)
	for _, text := range []string{
		want.Notation(), want.String(), "y^2 = x^5 - 5x^3 + 5x + 4", "v^2 = u^5 - 5u^3 + 5u + 4", "x^5 - 5x^3 + 5x + 4 == y^2",
		"2y^2 - 8 = 2x(x^4 - 5x^2 + 5)", "(x^5 - 5x^3) + (5x + 4)", "[x^5 + 6*x^3 + 5*x + 4, 0]",
		"Mod(1, 11)*x^5 + Mod(6, 11)*x^3 + Mod(5, 11)*x + Mod(4, 11)",
	} {
		if got, err := hec.ParseCurve(want.Field(), text); err != nil || !got.Equal(want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestParseDivisor(t *testing.T) {
	c := newCurve(11, 4, 5, 0, -5, 0, 1)
	p := must(c.NewDivisor(c.Field().NewPolyInt64(5, 0, 1), c.Field().NewPolyInt64(2)))
	for text, want := range map[string]hec.Divisor{
		"[x^2 + 5, 2]": p, "(x^2 + 5, 2)": p, "(x^2 + 5, y + 9)": p, "(u^2 + 5, v - 2)": p, "(x^2 + 5, 2 - y)": p,
		"[Mod(1, 11)*x^2 + Mod(5, 11), Mod(2, 11)]": p, "(1)": c.Identity(), "[1, 0]": c.Identity(), "(1, y)": c.Identity(),
	} {
		if got, err := c.ParseDivisor(text); err != nil || !got.Equal(want) {
			t.Errorf("%q: got %v, %v, want %v", text, got, err, want)
		}
	}
}

func TestCurvesPrintTheirEquations(t *testing.T) {
	for _, text := range []string{
		"y^2 = x^5 + 3*x + 1 over F_7",
		"y^2 + y = x^5 over F_7",
		"y^2 + 2*x*y = x^5 + 1 over F_7",
		"y^2 + (x + z)*y = x^6 + (z + 1)*x over F_5[z]/(z^2 + 2)",
	} {
		_, name, _ := strings.Cut(text, " over ")
		m := parseModel(name, text)
		if got := fmt.Sprint(m, "; ", *m, "; ", parseModel(name, m.Notation())); got != text+"; "+text+"; "+text {
			t.Errorf("%q prints as %q", text, got)
		}
	}
	c := newCurve(7, 1, 3, 0, 0, 0, 1)
	const want = "y^2 = x^5 + 3*x + 1 over F_7; y^2 = x^5 + 3*x + 1 over F_7; F_7; uninitialised curve"
	if got := fmt.Sprintf("%v; %v; %v; %v", c, *c, *c.Field(), hec.Curve{}); got != want {
		t.Errorf("got %q", got)
	}
}

func TestPARIReadsModelsAndDivisors(t *testing.T) {
	if _, err := exec.LookPath("gp"); err != nil {
		t.Skip("gp is not installed")
	}
	var script, want string
	for _, r := range models {
		m := parseModel(r.field, r.equation)
		k, modulus := m.Curve().Field(), "'z"
		if k.Degree() > 1 {
			modulus = fmt.Sprintf("Polrev(%s, 'z)", strings.ReplaceAll(fmt.Sprint(k.Modulus()), " ", ","))
		}
		script += fmt.Sprintf("z = ffgen(Mod(1, %v)*%s); d = z^0*%s; f = z^0*(%s);", k.Characteristic(), modulus,
			must(m.Curve().RandomDivisor(nil)).Notation(), m.Curve().Notation())
		script += fmt.Sprintf(`print1(subst(hyperellcharpoly(z^0*%s), x, 1), " ", (f - d[2]^2) %% (d[1] + 0*x) == 0, " ")`+"\n", m.Notation())
		want += fmt.Sprint(r.order, " 1 ")
	}
	cmd := exec.CommandContext(t.Context(), "gp", "-q", "-f")
	cmd.Stdin = strings.NewReader(script)
	if got := string(must(cmd.CombinedOutput())); strings.Join(strings.Fields(got), " ")+" " != want {
		t.Errorf("gp printed %q, want %q, for\n%s", got, want, script)
	}
}

func TestRandomDivisorWithANilReader(t *testing.T) {
	c := must(hec.ParseCurve(must(field.Parse("2^61 - 1")), "x^5 + x + 3"))
	if must(c.RandomDivisor(nil)).Equal(must(c.RandomDivisor(nil))) {
		t.Error("two draws are equal")
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"y^2 + x y = x^6 + z x", "[x^5 + 1, x]", "(x, y + 4)"} {
		f.Add(text)
	}
	c := parseModel("F_5[z]/(z^2 + 2)", "x^5 + x + 1").Curve()
	f.Fuzz(func(t *testing.T, text string) {
		if d, err := c.ParseDivisor(text); err == nil && !must(c.ParseDivisor(d.Notation())).Equal(d) {
			t.Errorf("%v does not come back", d)
		}
		if m, err := hec.ParseModel(c.Field(), text); err == nil && !must(hec.ParseModel(c.Field(), m.String())).Curve().Equal(m.Curve()) {
			t.Errorf("%v does not come back", m)
		}
	})
}
