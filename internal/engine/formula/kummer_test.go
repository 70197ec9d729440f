package formula

import (
	"testing"

	"github.com/etajac/etajac/params"
)

// The expected values are from tools/reference/kummer.gp.
func TestNamedSurface(t *testing.T) {
	set, err := params.ByName("mestre5-k127")
	if err != nil {
		t.Fatal(err)
	}
	s := NamedSurface(set.ID(), set.Endomorphism())
	for _, root := range s.Roots {
		if !set.Endomorphism().Curve().F().Eval(root).IsZero() {
			t.Errorf("%v is not a root of f", root)
		}
	}
	if got, want := s.ChainConstants(), (ChainConstants{[4]int64{792, 360, 165, -121}, [4]int64{109089, 32085, 15640, -12648}}); got != want {
		t.Errorf("the chain's constants are %v, want %v", got, want)
	}
	c := newCurve(s.Eta)
	p := c.b.Program(surface{s, c}.toSurface(c.f, c.b.Zero).apply(c.integers([4]int64{1, 0, 0, 0}))[0])
	if got, want := p.Nodes[p.Outputs[0]].Const.Int().String(), "35614406300525361904099605684711426539"; got != want {
		t.Errorf("the matrix starts with %s, want %s", got, want)
	}
	if NamedSurface(params.Default().ID(), params.Default().Endomorphism()) != nil {
		t.Error("the default set has a surface")
	}
}
