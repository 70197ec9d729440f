package engine

import (
	"math/big"
	"strings"
	"testing"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/params"
)

// No edge scalar and no chosen base makes a masked loop fail, and only the
// bases that the vectors call degenerate leave it.
func TestMaskHolds(t *testing.T) {
	for _, name := range params.Names() {
		g, w := sharedGroup(t, name), vm.Acquire()
		forGenerator := g.GeneratorTable().plan
		variable, fixed, sums := g.currentMask(w, g.variable), g.currentMask(w, forGenerator), g.currentMask(w, g.fixed)
		if g.GeneratorTable().entries.words == nil || g.generatorJoint() == nil {
			t.Fatalf("%s: the generator's table is degenerate", name)
		}
		k, z, table := g.takeScalar(w), g.c.takeClass(w), g.c.takeEntries(w, g.variable.entries())
		for _, row := range vectors.Load(t, name).Products {
			limbs.FromBytes(k.words, row.K)
			x := g.mustDecode(t, row.P)
			if g.c.buildTable(w, g.variable, table, x) != 0 {
				if !strings.HasPrefix(row.Case, "degenerate") {
					t.Errorf("%s: %s has a degenerate table", name, row.Case)
				}
				continue
			}
			g.ScalarMult(z, k, x)
			g.Sum(z, 4, func(i int, term Class) { term.Set([]Class{x, x, g.identity, z}[i]) })
			g.TableMult(z, k, g.GeneratorTable())
			if g.variable.mask.Load() != variable || forGenerator.mask.Load() != fixed || g.fixed.mask.Load() != sums {
				t.Fatalf("%s: %s made a fast formula fail", name, row.Case)
			}
		}
		w.Release()
	}
}

// firstEntry sets z to what p's loop adds for a window of k. As a mask for the
// window that comes first, it makes the addition fail.
func (g *Group) firstEntry(w *vm.Work, z Class, p *plan, table row[entry], k Scalar, window int) {
	digits, r, v := make([]uint64, p.windows), g.c.newReader(w, p, Public), g.varTime(w)
	p.recode(digits, 0, k)
	first := v.takeSlot()
	v.addEntry(first, r.read(table, digits[window:]))
	v.get(z, first)
}

// A mask that an attacker knew could be made to fail. The answer is then still
// right, and the mask is drawn again.
func TestPlantedMaskFailsSafely(t *testing.T) {
	for _, name := range []string{"mestre5-p127", "as5-5e37", "mestre7-7e37"} {
		g, w := namedGroup(t, name), vm.Acquire()
		k := Scalar{limbs.FromBig(big.NewInt(0x1234567), g.scalarLimbs)}
		want, z := g.c.takeClass(w), g.c.takeClass(w)
		g.addSlowly(w, &total{class: want}, k, g.generator)

		plant := func(p *plan, table row[entry], window int) *mask {
			g.firstEntry(w, z, p, table, k, window)
			m := g.newMask(w, p, z)
			p.mask.Store(m)
			return m
		}
		check := func(what string, p *plan, planted *mask) {
			if g.Equal(z, want) != 1 {
				t.Errorf("%s: %s is wrong after a failure", name, what)
			}
			if planted == nil || p.mask.Load() == planted {
				t.Errorf("%s: %s kept a mask that failed", name, what)
			}
		}

		table := g.c.takeEntries(w, g.variable.entries())
		g.c.buildTable(w, g.variable, table, g.generator)
		m := plant(g.variable, table, g.variable.windows-1)
		g.ScalarMult(z, k, g.generator)
		check("ScalarMult", g.variable, m)

		windows := g.NewTable(g.generator)
		m = plant(g.fixed, windows.entries, 0)
		g.TableMult(z, k, windows)
		check("the fixed-base loop", g.fixed, m)

		m = g.newMask(w, g.fixed, want)
		g.fixed.mask.Store(m)
		g.Sum(z, 2, func(i int, x Class) { x.Set([]Class{want, g.identity}[i]) })
		check("Sum", g.fixed, m)

		// Item 2 fails, among others that must be left alone.
		m = plant(g.variable, table, g.variable.windows-1)
		stored := 0
		g.CombineEach(Terms{5, func(i int, kk Scalar, x Class) {
			x.Set(g.generator)
			if clear(kk.words); i == 2 {
				kk.Set(k)
			}
		}}, nil, func(i int, result Class) {
			if stored++; i == 2 {
				z.Set(result)
			} else if g.IsIdentity(result) != 1 {
				t.Errorf("%s: item %d is wrong beside a failure", name, i)
			}
		})
		check("CombineEach", g.variable, m)
		if stored != 5 {
			t.Errorf("%s: stored %d items, want 5", name, stored)
		}
		w.Release()
	}
}

func TestMasksAreRandom(t *testing.T) {
	w := vm.Acquire()
	defer w.Release()
	g, h := namedGroup(t, "mestre5-p127"), namedGroup(t, "mestre5-p127")
	if limbs.Equal(g.currentMask(w, g.variable).single.start.words, h.currentMask(w, h.variable).single.start.words) == 1 {
		t.Error("two groups drew the same mask")
	}
}
