package engine

import (
	"errors"
	"fmt"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/lanes"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// everyUse takes lanes wherever the engine can.
var everyUse = laneUse{minProducts: 2, minOnSurface: 2, minDecodings: 2, hashes: true, spreadsFixedBase: true}

// onPortableLanes returns the group of cfg with a vector field in plain Go.
func onPortableLanes(tb testing.TB, cfg Config, count int) *Group {
	tb.Helper()
	b := chooseBackend(cfg.Eta.Curve().Field(), cfg.ID, cfg.Features)
	f := lanes.New(b.single, count)
	b.vector, b.vectorKernels, b.vectorScan, b.use = f, kernel.Set{}, f.Scan, everyUse
	return groupOn(tb, cfg, b)
}

// onTinyLanes runs test on the largest subgroup of curves that have a cofactor,
// one for each kind of subgroup check.
func onTinyLanes(t *testing.T, test func(t *testing.T, g *tinyGroup)) {
	curves := []tinycurves.Curve{
		tinycurves.Named("artin-schreier5-F25-t7"),  // 5 * 101
		tinycurves.Named("cyclotomic5-F11-tau7-t1"), // 4 * 29
	}
	if testkit.Long() {
		curves = append(curves, tinycurves.Named("mestre7-F7-s2-t3")) // 8 * 71
	}
	for _, c := range curves {
		configs, generators := tinyGroups(c, c.Classes())
		last := len(configs) - 1
		for _, count := range []int{4, 8} {
			t.Run(fmt.Sprintf("%s/lanes=%d", c.Name, count), func(t *testing.T) {
				t.Parallel()
				test(t, newTinyGroup(t, onPortableLanes(t, configs[last], count), c, configs[last], generators[last]))
			})
		}
	}
}

// Each item is stored once and is right, whether its lane held or failed.
func TestProductsInLanes(t *testing.T) {
	onTinyLanes(t, func(t *testing.T, g *tinyGroup) {
		n := len(g.multiples)
		scalar, base, extra := func(i int) int { return (7*i + 3) % n }, func(i int) int { return i % n }, func(i int) int { return i * i % n }
		load := func(i int, k Scalar, x Class) { k.Set(small(scalar(i))); x.Set(g.words[base(i)]) }
		for _, count := range []int{0, 1, g.Lanes() - 1, g.Lanes() + 1, n} {
			for withB, loadB := range []func(int, Scalar){nil, func(i int, b Scalar) { b.Set(small(extra(i))) }} {
				stored := make([]int, count)
				g.CombineEach(Terms{count, load}, loadB, func(i int, z Class) {
					stored[i]++
					g.check(t, z, scalar(i)*base(i)+withB*extra(i), "item %d of %d, with %d b", i, count, withB)
				})
				for i, times := range stored {
					if times != 1 {
						t.Fatalf("item %d of %d is stored %d times", i, count, times)
					}
				}
			}
		}
	})
}

// The test above means little unless lanes hold, have degenerate tables and
// fail on the way, all three.
func TestTinyLanesHoldAndFail(t *testing.T) {
	c := tinycurves.Named("artin-schreier5-F25-t7")
	configs, generators := tinyGroups(c, c.Classes())
	g, w := newTinyGroup(t, onPortableLanes(t, configs[1], 4), c, configs[1], generators[1]), vm.Acquire()
	defer w.Release()
	var held, degenerate, failed int
	table := g.c.takeEntries(w, g.variable.entries())
	for i := 0; min(held, degenerate, failed) < 10; i++ {
		if i == 5000 {
			t.Fatalf("%d lanes held, %d were degenerate and %d failed", held, degenerate, failed)
		}
		base := 1 + i%(len(g.words)-1)
		if g.currentMask(w, g.variable) == nil {
			continue
		}
		terms := Terms{4, func(lane int, k Scalar, x Class) { k.Set(small(lane + i%90)); x.Set(g.words[base]) }}
		pending := g.combineLanes(w, terms, 0, 4, nil, func(lane int, z Class) {
			held++
			g.check(t, z, (lane+i%90)*base, "lane %d", lane)
		})
		switch {
		case g.c.buildTable(w, g.variable, table, g.words[base]) != 0:
			degenerate++
		case pending != 0:
			failed++
		}
	}
}

// DecodeEach agrees with Decode on every class, in the subgroup or not, and on
// damaged encodings between them.
func TestDecodingInLanes(t *testing.T) {
	onTinyLanes(t, func(t *testing.T, g *tinyGroup) {
		var encodings [][]byte
		for i, d := range g.curve.Classes() {
			encodings = append(encodings, encoding.Bytes(d))
			damaged := encoding.Bytes(d)
			damaged[i%len(damaged)] ^= 1 << (i % 5)
			encodings = append(encodings, [][]byte{damaged, nil, damaged, encoding.Uncompressed(d)}[i%4])
		}
		stored, outside, want := 0, 0, g.c.newClass()
		g.DecodeEach(encodings, func(i int, z Class, err error) {
			wantErr := g.Decode(want, encodings[i])
			if fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && g.Equal(z, want) != 1 {
				t.Fatalf("%x: error %v, but alone %v", encodings[i], err, wantErr)
			}
			if stored++; i%2 == 0 && errors.Is(err, encoding.ErrSubgroup) {
				outside++
			}
		})
		if stored != len(encodings) || outside != g.curve.Order-len(g.multiples) {
			t.Errorf("stored %d of %d, with %d classes outside the subgroup", stored, len(encodings), outside)
		}
	})
}

// Over a large field nothing fails, so the lanes themselves give the answers:
// a sum spread over lanes, and products with a rider.
func TestLanesOverALargeField(t *testing.T) {
	for _, count := range []int{4, 8} {
		cfg := namedConfig(t, "mestre5-p127")
		g, w := onPortableLanes(t, cfg, count), vm.Acquire()
		defer w.Release()
		table := g.GeneratorTable()
		fixed, variable := g.currentMask(w, table.plan), g.currentMask(w, g.variable)
		scalars, z, want := edgeScalars(cfg), g.c.newClass(), g.c.newClass()
		for i, k := range scalars {
			g.addSlowly(w, &total{class: want}, k, g.generator)
			if g.TableMult(z, k, table); g.Equal(z, want) != 1 {
				t.Errorf("%d lanes: the generator's table is wrong for scalar %d", count, i)
			}
		}
		b := func(i int) Scalar { return scalars[len(scalars)-1-i] }
		terms := Terms{len(scalars), func(i int, k Scalar, x Class) { k.Set(scalars[i]); x.Set(g.generator) }}
		g.CombineEach(terms, func(i int, k Scalar) { k.Set(b(i)) }, func(i int, z Class) {
			sum := total{class: want}
			g.addSlowly(w, &sum, scalars[i], g.generator)
			if g.addSlowly(w, &sum, b(i), g.generator); g.Equal(z, want) != 1 {
				t.Errorf("%d lanes: item %d is wrong", count, i)
			}
		})
		if !table.plan.spread || table.plan.mask.Load() != fixed || g.variable.mask.Load() != variable {
			t.Errorf("%d lanes: the answers did not come from the lanes", count)
		}
	}
}

func TestSpreadMasksDifferInEachLane(t *testing.T) {
	g, w := onPortableLanes(t, namedConfig(t, "mestre5-p127"), 8), vm.Acquire()
	defer w.Release()
	start, r, seen := g.currentMask(w, g.GeneratorTable().plan).wide.start, g.c.takePoint(w), map[string]bool{}
	for lane := range g.Lanes() {
		g.wide.getPoint(r, start, lane)
		seen[fmt.Sprint(r.words)] = true
	}
	if len(seen) != g.Lanes() {
		t.Errorf("%d masks in %d lanes", len(seen), g.Lanes())
	}
}

// With a known mask, any one lane of a spread sum can be made to fail.
func TestSpreadSumSurvivesAFailedLane(t *testing.T) {
	cfg := namedConfig(t, "mestre5-p127")
	g, w := onPortableLanes(t, cfg, 4), vm.Acquire()
	defer w.Release()
	scalars, table := edgeScalars(cfg), g.GeneratorTable()
	k, p, windows, z, want := scalars[len(scalars)-1], table.plan, g.NewTable(g.generator), g.c.newClass(), g.c.newClass()
	g.addSlowly(w, &total{class: want}, k, g.generator)
	for lane := range g.Lanes() {
		rs := g.randomClasses(w, g.Lanes())
		g.firstEntry(w, rs.at(lane), p, p.table(windows.entries, lane), k, lane)
		planted := g.newSpreadMask(w, p, rs)
		p.mask.Store(planted)
		if g.TableMult(z, k, table); g.Equal(z, want) != 1 || p.mask.Load() == planted {
			t.Errorf("lane %d: the product is wrong, or the mask is kept", lane)
		}
	}
}
