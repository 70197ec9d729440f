package engine

import (
	"fmt"
	"slices"
	"testing"

	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit/stopwatch"
	"github.com/etajac/etajac/params"
)

// BenchmarkEta reports eta's cost in additions, for the complete formulas and
// for the fast ones, and the gain of GLV over the same loop without eta: with
// the same table size and as many additions, and with that loop's best window.
func BenchmarkEta(b *testing.B) {
	for _, name := range params.Names() {
		b.Run(name, func(b *testing.B) {
			g, w := namedGroup(b, name), vm.Acquire()
			defer w.Release()
			set, _ := params.ByName(name)
			whole, err := glv.NewLattice(set.Order(), set.Lambda(), 1)
			if err != nil {
				b.Fatal(err)
			}
			c, x, z, want := g.c, g.c.takeClass(w), g.c.takeClass(w), g.c.takeClass(w)
			g.Hash(x, &[SeedSize]byte{}, Secret)
			k := Scalar{limbs.FromBig(set.Lambda(), g.scalarLimbs)}
			g.Eta(want, x)
			p, q, r := c.takePoint(w), c.takePoint(w), c.takePoint(w)
			c.lift(w, p, x)
			c.double(w, q, p)
			term := oneTerm(k, x)

			operations := []func(){
				func() { g.Eta(z, x) },
				func() { g.Add(z, x, g.generator) },
				func() { c.fastEta(w, r, x) },
				func() { c.addPoints(w, r, p, q) },
			}
			for _, plan := range []*plan{g.variable, newVariablePlan(whole, g.variable.digitBits), newVariablePlan(whole, 4), newVariablePlan(whole, 5), newVariablePlan(whole, 6)} {
				multiply := func() { g.combine(w, plan, z, term, Scalar{}, Secret) }
				if multiply(); g.Equal(z, want) != 1 {
					b.Fatal("[lambda]x is not eta(x)")
				}
				operations = append(operations, multiply)
			}
			watch := stopwatch.New(operations...)
			for b.Loop() {
				watch.Round()
			}
			ns := watch.Medians()
			b.ReportMetric(ns[4], "ns/op")
			b.ReportMetric(ns[0]/ns[1], "adds/eta")
			b.ReportMetric(ns[2]/ns[3], "fast-adds/fast-eta")
			b.ReportMetric(ns[5]/ns[4], "gain")
			b.ReportMetric(slices.Min(ns[6:])/ns[4], "gain-over-best")
		})
	}
}

// BenchmarkFormula times each formula, and reports its products.
func BenchmarkFormula(b *testing.B) {
	for _, name := range params.Names() {
		g := namedGroup(b, name)
		set, _ := params.ByName(name)
		cores := []*core{g.c}
		if g.wide != nil {
			cores = append(cores, g.wide.core)
		}
		for _, c := range cores {
			for id := range formula.Unmask + 1 {
				b.Run(fmt.Sprintf("%s/lanes=%d/%v", name, c.lanes, id), func(b *testing.B) {
					w := vm.Acquire()
					defer w.Release()
					x, y, kernel := w.Zeros(2*c.pointWords()), w.Zeros(c.pointWords()), c.kernels[id]
					watch := stopwatch.New(func() { kernel(w, x, x, y) })
					for b.Loop() {
						watch.Round()
					}
					b.ReportMetric(watch.Medians()[0], "ns/op")
					b.ReportMetric(float64(formula.Build(id, set.Endomorphism()).Products()), "products")
				})
			}
		}
	}
}

// BenchmarkLanes reports the time of each use of the lanes over that of the
// same work without them. A pass wins from that ratio times the lanes, in items.
func BenchmarkLanes(b *testing.B) {
	for _, name := range []string{"mestre5-p127", "mestre5-k127"} {
		cfg := namedConfig(b, name)
		with := chooseBackend(cfg.Eta.Curve().Field(), cfg.ID, cfg.Features)
		if with.vector == nil {
			b.Skip("no vector field on this CPU path")
		}
		without, count := with, with.vector.Lanes()
		with.use, without.vector = everyUse, nil
		groups, k := []*Group{groupOn(b, cfg, with), groupOn(b, cfg, without)}, edgeScalars(cfg)[5]
		z, x, encoded := groups[0].c.newClass(), groups[0].generator, make([]byte, groups[0].Size())
		groups[0].Encode(encoded, x)
		terms, encodings := Terms{count, oneTerm(k, x).Load}, slices.Repeat([][]byte{encoded}, count)
		for _, use := range []struct {
			name string
			run  func(g *Group)
		}{
			{"products", func(g *Group) { g.CombineEach(terms, nil, func(int, Class) {}) }},
			{"products-with-G", func(g *Group) { g.CombineEach(terms, func(_ int, b Scalar) { b.Set(k) }, func(int, Class) {}) }},
			{"decodings", func(g *Group) { g.DecodeEach(encodings, func(int, Class, error) {}) }},
			{"hash", func(g *Group) { g.Hash(z, &[SeedSize]byte{}, Secret) }},
			{"public-hash", func(g *Group) { g.Hash(z, &[SeedSize]byte{}, Public) }},
			{"fixed-base", func(g *Group) { g.TableMult(z, k, g.GeneratorTable()) }},
		} {
			b.Run(name+"/"+use.name, func(b *testing.B) {
				watch := stopwatch.New(func() { use.run(groups[0]) }, func() { use.run(groups[1]) })
				for b.Loop() {
					watch.Round()
				}
				ns := watch.Medians()
				b.ReportMetric(ns[0], "ns/op")
				b.ReportMetric(ns[0]/ns[1], "over-single")
			})
		}
	}
}
