package engine

import (
	"math/big"
	"sync"
	"testing"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/params"
)

func namedConfig(tb testing.TB, name string) Config {
	tb.Helper()
	set, err := params.ByName(name)
	if err != nil {
		tb.Fatal(err)
	}
	return ConfigFor(set, cpufeature.Available())
}

func mustGroup(tb testing.TB, cfg Config) *Group {
	tb.Helper()
	g, err := NewGroup(cfg)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func groupOn(tb testing.TB, cfg Config, b backend) *Group {
	tb.Helper()
	g, err := newGroup(cfg, b)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// namedGroup returns a new group, with masks of its own.
func namedGroup(tb testing.TB, name string) *Group { return mustGroup(tb, namedConfig(tb, name)) }

var sharedGroups sync.Map

// sharedGroup is namedGroup for tests that leave the masks alone.
func sharedGroup(tb testing.TB, name string) *Group {
	g, ok := sharedGroups.Load(name)
	if !ok {
		g, _ = sharedGroups.LoadOrStore(name, namedGroup(tb, name))
	}
	return g.(*Group)
}

func (g *Group) mustDecode(t testing.TB, b []byte) Class {
	t.Helper()
	x := g.c.newClass()
	if err := g.Decode(x, b); err != nil {
		t.Fatal(err)
	}
	return x
}

func oneTerm(k Scalar, x Class) Terms {
	return Terms{1, func(_ int, kk Scalar, xx Class) { kk.Set(k); xx.Set(x) }}
}

// edgeScalars returns 0, 1, 2, -1 and some of full length.
func edgeScalars(cfg Config) (scalars []Scalar) {
	add := func(k *big.Int) {
		scalars = append(scalars, Scalar{limbs.FromBig(k.Mod(k, cfg.Order), limbs.Count(cfg.Order.BitLen()))})
	}
	for _, k := range []int64{0, 1, 2, -1} {
		add(big.NewInt(k))
	}
	for e := range int64(4) {
		add(new(big.Int).Exp(big.NewInt(7), big.NewInt(1000+e), cfg.Order))
	}
	return scalars
}
