package engine

import (
	"errors"
	"fmt"
	"testing"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/vm"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/tinycurves"
)

// tinySurfaces have the Jacobian (Z/2)^4 x Z/n. Their theta, roots and planes
// are from tools/reference/kummer.gp.
var tinySurfaces = []struct {
	p, s, t, n int64
	theta      [4]int64
	roots      [5]int64
	planes     [4][2]int
}{
	{29, 5, 2, 71, [4]int64{288, 432, 864, -385}, [5]int64{8, 10, 26, 27, 28}, [4][2]int{{0, 4}, {1, 3}, {1, 4}, {0, 3}}},
	{31, 2, 11, 59, [4]int64{28, 84, 196, -495}, [5]int64{1, 9, 16, 23, 28}, [4][2]int{{0, 3}, {1, 4}, {0, 1}, {3, 4}}},
	{37, 1, 27, 109, [4]int64{32, 64, 128, -105}, [5]int64{9, 12, 17, 29, 36}, [4][2]int{{1, 4}, {1, 3}, {2, 3}, {2, 4}}},
	{43, 3, 16, 139, [4]int64{7, 14, 49, -240}, [5]int64{5, 17, 20, 28, 38}, [4][2]int{{0, 1}, {0, 3}, {2, 3}, {1, 2}}},
}

// The model is Cantor's algorithm in package hec. Lanes are portable ones.
func TestTinySurfaces(t *testing.T) {
	for i, tiny := range tinySurfaces {
		t.Run(fmt.Sprint("p=", tiny.p), func(t *testing.T) {
			if i != 1 {
				testkit.SkipUnlessLong(t)
			}
			t.Parallel()
			k := tinycurves.Field(tiny.p)
			eta, err := endo.Mestre5(k.FromInt64(tiny.s), k.FromInt64(tiny.t))
			if err != nil {
				t.Fatal(err)
			}
			c, classes := tinycurves.Curve{Eta: eta, Order: int(16 * tiny.n)}, tinycurves.Classes(eta.Curve())
			if len(classes) != c.Order {
				t.Fatalf("%d classes, want %d", len(classes), c.Order)
			}
			configs, generators := tinyGroups(c, classes)
			cfg := configs[0]
			cfg.Surface = &formula.Surface{Eta: eta, Theta: tiny.theta, Planes: tiny.planes}
			for i, root := range tiny.roots {
				cfg.Surface.Roots[i] = k.FromInt64(root)
			}
			g := newTinyGroup(t, onPortableLanes(t, cfg, 4+i%2*4), c, cfg, generators[0])
			g.checkEveryProduct(t)
			g.checkDoubles(t, classes)
			g.checkSurfaceLanes(t)
			g.checkTwoRoots(t, *cfg.Surface)
			if g.variable.mask.Load() != nil {
				t.Error("a product on the surface drew the mask")
			}
		})
	}
}

// checkEveryProduct multiplies every base by every scalar. The chain must serve
// many bases, and each of those for all scalars.
func (g *tinyGroup) checkEveryProduct(t *testing.T) {
	w := vm.Acquire()
	defer w.Release()
	n, c, z, served := len(g.words), g.surface.single, g.c.newClass(), 0
	for base, x := range g.words {
		var first uint64
		for k := range n {
			g.ScalarMult(z, small(k), x)
			g.check(t, z, k*base, "[%d][%d]G", k, base)

			mark, p := w.Mark(), c.takePath(w)
			p.set(w, 0, g.surface.lattice, small(k))
			if _, _, degenerate := c.start(w, x, &p); k == 0 {
				first = degenerate
			} else if degenerate != first {
				t.Fatalf("whether [%d]G is degenerate depends on the scalar", base)
			}
			w.Rewind(mark)
		}
		served += int(1 - first)
	}
	if served < n/8 || served == n-1 {
		t.Fatalf("the chain served %d of %d bases", served, n)
	}
}

// checkDoubles decodes every class in both forms, alone and in lanes.
func (g *tinyGroup) checkDoubles(t *testing.T, classes []hec.Divisor) {
	members := map[string]int{}
	for i, d := range g.multiples {
		members[string(encoding.Bytes(d))] = i
	}
	for _, encode := range []func(hec.Divisor) []byte{encoding.Bytes, encoding.Uncompressed} {
		check := func(i int, z Class, err error) {
			if multiple, inside := members[string(encoding.Bytes(classes[i]))]; inside && err == nil {
				g.check(t, z, multiple, "class %d", i)
			} else if inside || !errors.Is(err, encoding.ErrSubgroup) {
				t.Fatalf("%v, in the subgroup: %t, gives %v", classes[i], inside, err)
			}
		}
		var encodings [][]byte
		for i, d := range classes {
			z := g.c.newClass()
			check(i, z, g.Decode(z, encode(d)))
			encodings = append(encodings, encode(d))
		}
		g.DecodeEach(encodings, check)
	}
}

// checkTwoRoots refuses a u with two roots of f. On these curves the other three
// values happen to refuse it too, so this moves the roots until they do not.
func (g *tinyGroup) checkTwoRoots(t *testing.T, s formula.Surface) {
	w := vm.Acquire()
	defer w.Release()
	k, x := s.Eta.Curve().Field(), g.c.newClass()
	g.c.SetOne(g.c.u(x, 1))
	g.c.SetOne(g.c.u(x, 2))
	for shift := range int64(20) {
		for i, root := range []int64{0, -1, shift + 1, shift + 2, shift + 3} {
			s.Roots[i] = k.FromInt64(root)
		}
		if newSurfaceCore(g.c, &s, kernel.Surface{}, 1).contains(w, x) != 0 {
			t.Fatalf("x^2 + x is taken for a double, with the roots %v", s.Roots)
		}
	}
}

func (g *tinyGroup) checkSurfaceLanes(t *testing.T) {
	n, z := len(g.words), g.c.newClass()
	scalar, extra := func(i int) int { return (7*i + i/n) % n }, func(i int) int { return i * i % n }
	terms := Terms{3*n + 1, func(i int, k Scalar, x Class) { k.Set(small(scalar(i))); x.Set(g.words[i%n]) }}
	for withB, loadB := range []func(int, Scalar){nil, func(i int, b Scalar) { b.Set(small(extra(i))) }} {
		stored := 0
		g.CombineEach(terms, loadB, func(i int, z Class) {
			stored++
			g.check(t, z, scalar(i)*i+withB*extra(i), "item %d, with %d b", i, withB)
		})
		if stored != terms.Count {
			t.Fatalf("stored %d of %d items", stored, terms.Count)
		}
	}
	for i := range terms.Count {
		g.Combine(z, oneTerm(small(scalar(i)), g.words[i%n]), small(extra(i)), Public)
		g.check(t, z, scalar(i)*i+extra(i), "a term and G, %d", i)
	}
}

// On a tiny curve G's wide table is degenerate, so this takes the named set.
func TestPublicMultiplesOnTheSurface(t *testing.T) {
	g := namedGroup(t, "mestre5-k127")
	scalar := func(k int) Scalar { return Scalar{[]uint64{uint64(k), 0, 0, 0}} }
	minusG := g.c.newClass()
	g.Negate(minusG, g.generator)
	// The sum starts at the identity, ends there, or meets a table's first entry.
	cases := []struct{ k, b int }{{0, 9}, {9, 9}, {255, 300}, {1, 1}, {0, 0}, {3, 1000}, {1, 2}, {77, 80}, {5, 6}}
	check := func(i int, z Class) {
		want := g.c.newClass()
		if g.TableMult(want, scalar(cases[i].b-cases[i].k), g.GeneratorTable()); g.Equal(z, want) != 1 {
			t.Errorf("[%d]G - [%d]G is wrong", cases[i].b, cases[i].k)
		}
	}
	for i, c := range cases {
		z := g.c.newClass()
		g.Combine(z, oneTerm(scalar(c.k), minusG), scalar(c.b), Public)
		check(i, z)
	}
	terms := Terms{len(cases), func(i int, k Scalar, x Class) { k.Set(scalar(cases[i].k)); x.Set(minusG) }}
	g.CombineEach(terms, func(i int, b Scalar) { b.Set(scalar(cases[i].b)) }, check)
}
