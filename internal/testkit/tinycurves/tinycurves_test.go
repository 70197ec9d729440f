package tinycurves

import (
	"slices"
	"testing"
)

// From PARI/GP's hyperellcharpoly on the curves of tools/reference/jacobian.gp, in the order of All.
var modelCharPolys = [][]int{
	{25, 15, 11, 3, 1},
	{25, -10, 6, -2, 1},
	{625, -175, 61, -7, 1},
	{625, 200, 46, 8, 1},
	{343, -147, 119, -29, 17, -3, 1},
	{343, 196, 119, 48, 17, 4, 1},
	{121, -77, 33, -7, 1},
	{121, -22, 18, -2, 1},
	{81, -9, 7, -1, 1},
	{2197, -507, 455, -65, 35, -3, 1},
	{2197, -676, 91, -40, 7, -4, 1},
	{25, 25, 15, 5, 1},
	{25, 10, 6, 2, 1},
	{49, 14, 10, 2, 1},
	{625, -325, 91, -13, 1},
	{27, 27, 15, 5, 5, 3, 1},
	{125, 125, 105, 51, 21, 5, 1},
	{125, 50, 35, 12, 7, 2, 1},
	{343, 98, 91, 20, 13, 2, 1},
}

func TestCountsAgree(t *testing.T) {
	curves := All()
	if len(curves) != len(modelCharPolys) {
		t.Fatalf("%d curves, want %d", len(curves), len(modelCharPolys))
	}
	for i, c := range curves {
		if !slices.Equal(c.CharPoly, modelCharPolys[i]) {
			t.Errorf("%s: Frobenius has %v, want %v", c.Name, c.CharPoly, modelCharPolys[i])
		}
		if classes := c.Classes(); len(classes) != c.Order || !classes[0].IsIdentity() {
			t.Errorf("%s: %d classes from %v on, want %d from the identity on", c.Name, len(classes), classes[0], c.Order)
		}
	}
}

func TestEveryKindOfCurveIsListed(t *testing.T) {
	type kind struct {
		family        string
		genus, parity int
	}
	seen := map[kind]bool{}
	for _, c := range All() {
		curve := c.Eta.Curve()
		seen[kind{c.Family, curve.Genus(), c.Order % 2}] = true
		if c.Order%2 == 0 && len(curve.F().Roots()) == 0 {
			t.Errorf("%s has no rational Weierstrass point", c.Name)
		}
	}
	if len(seen) != 3*2*2 {
		t.Errorf("only these kinds are listed: %v", seen)
	}
}
