package group

import (
	"testing"

	"github.com/etajac/etajac/internal/testkit/vectors"
)

// The vectors' sums have every special case of the group law, low degrees included.
func TestSumMatchesVectors(t *testing.T) {
	onNamedSets(t, func(t *testing.T, g *Group) {
		var all []*Element
		want := g.NewIdentity()
		for _, row := range vectors.Load(t, g.Name()).Sums {
			p, q := g.mustElement(t, row.P), g.mustElement(t, row.Q)
			expect(t, row.Case, new(Element).Sum([]*Element{p, q}), row.Sum)
			all = append(all, p, g.NewIdentity(), q)
			want.Add(want, g.mustElement(t, row.Sum))
		}
		expect(t, "all of them, into one of them", all[3].Sum(all), want.BytesUncompressed())
	})
}

func TestShortSums(t *testing.T) {
	g := Default()
	p, identity := g.NewGenerator(), g.NewIdentity().BytesUncompressed()
	expect(t, "no element", g.NewGenerator().Sum(nil), identity)
	expect(t, "one element", new(Element).Sum([]*Element{p}), p.BytesUncompressed())
	expect(t, "identities", new(Element).Sum([]*Element{g.NewIdentity(), g.NewIdentity()}), identity)
	if v := K127().NewGenerator().Sum([]*Element{p}); v.Group() != g {
		t.Errorf("the receiver stays in %s", v.Group().Name())
	}
}

func TestSumRefusesMisuse(t *testing.T) {
	p := Default().NewGenerator()
	for name, elements := range map[string][]*Element{
		"a zero value first": {{}, p},
		"a zero value last":  {p, {}},
		"two groups":         {p, K127().NewGenerator()},
		"no group at all":    nil,
	} {
		var v Element
		func() {
			defer func() {
				if _, explained := recover().(string); !explained || v.Group() != nil {
					t.Errorf("%s: no panic that says why, or the receiver changed", name)
				}
			}()
			v.Sum(elements)
		}()
	}
}
