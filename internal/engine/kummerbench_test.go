package engine

import (
	"fmt"
	"testing"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit/stopwatch"
	"github.com/etajac/etajac/params"
)

// BenchmarkSurface reports the parts of a key agreement on mestre5-k127, in
// nanoseconds an item. "steps" is the chain without its vector kernel.
func BenchmarkSurface(b *testing.B) {
	set, _ := params.ByName("mestre5-k127")
	g, w := namedGroup(b, set.Name()), vm.Acquire()
	defer w.Release()
	k := Scalar{limbs.FromBig(set.Lambda(), g.scalarLimbs)}
	for _, c := range []*surfaceCore{g.surface.single, g.surface.wide} {
		if c == nil {
			continue
		}
		b.Run(fmt.Sprint("lanes=", c.lanes), func(b *testing.B) {
			x, z, p := g.generator, c.takeClass(w), c.takePath(w)
			if c.lanes > 1 {
				x = broadcast(g.wide, x)
			}
			split := func() {
				for lane := range c.lanes {
					p.set(w, lane, g.surface.lattice, k)
				}
			}
			split()
			t, d, _ := c.start(w, x, &p)
			var names []string
			var operations []func()
			part := func(name string, run func()) {
				names, operations = append(names, name), append(operations, func() { defer w.Rewind(w.Mark()); run() })
			}
			part("decode", func() { z.Set(x); c.decompress(w, z, 0, 0) })
			part("split", split)
			part("project", func() { c.start(w, x, &p) })
			if c.chain != nil {
				part("chain", func() { c.chain(t.words, d.words, p.choices) })
			}
			if c.lanes == 1 {
				part("steps", func() { c.stepThrough(w, t, d, &p) })
			}
			part("recover", func() {
				c.formulas[formula.Unproject](w, z.words, c.oddOdd(t).words, nil)
				c.chooseSign(w, z, x, c.mixed(t))
			})
			watch := stopwatch.New(operations...)
			for b.Loop() {
				watch.Round()
			}
			b.ReportMetric(0, "ns/op")
			for i, ns := range watch.Medians() {
				b.ReportMetric(ns/float64(c.lanes), names[i]+"-ns")
			}
		})
	}
}
