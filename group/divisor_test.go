package group

import (
	"errors"
	"testing"

	"github.com/etajac/etajac/hec"
)

func TestDivisorCommutesWithTheGroupLaw(t *testing.T) {
	onEverySet(t, func(t *testing.T, g *Group) {
		p, eta := g.NewGenerator(), g.Params().Endomorphism()
		q := new(Element).Eta(p)
		d := p.Divisor()
		for element, class := range map[*Element]hec.Divisor{
			g.NewIdentity(): eta.Curve().Identity(), q: eta.Apply(d), new(Element).Subtract(q, p): eta.Apply(d).Sub(d),
		} {
			if got := element.Divisor(); !got.Equal(class) {
				t.Errorf("got %v, want %v", got, class)
			}
			if got, err := g.NewGenerator().SetDivisor(class); err != nil || got.Equal(element) != 1 {
				t.Errorf("%v did not come back: %v", class, err)
			}
		}
	})
}

func TestSetDivisorRefuses(t *testing.T) {
	g := must(ByName("as5-5e37"))
	c := g.Params().Endomorphism().Curve()
	outside, _ := c.Point(c.Field().Zero()) // the paper's P, of order 5n
	for _, r := range []struct {
		d    hec.Divisor
		want error
	}{{outside, ErrSubgroup}, {hec.Divisor{}, ErrNotOnCurve}, {must(hec.ParseCurve(c.Field(), "x^5 + x")).Identity(), ErrNotOnCurve}} {
		v := g.NewGenerator()
		if got, err := v.SetDivisor(r.d); got != nil || !errors.Is(err, r.want) || v.Equal(g.NewGenerator()) != 1 {
			t.Errorf("%v: got %v, want %v and no change", r.d, err, r.want)
		}
	}
	if _, err := new(Element).SetDivisor(c.Identity()); !errors.Is(err, ErrNoGroup) {
		t.Errorf("the zero value: got %v", err)
	}
}
