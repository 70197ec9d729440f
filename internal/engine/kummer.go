package engine

import "github.com/etajac/etajac/internal/engine/vm"

// surface is the Kummer surface of a curve whose classes of order 2 are all rational.
type surface struct{}

// thetaOf returns the identity of a named set's surface, or nil.
func thetaOf(string) []int64 { return nil }

// newSurface returns nil if the group has none.
func (g *Group) newSurface(Config) *surface { return nil }

// multiplyOnSurface sets z = [k]x, plus [b]G if the public b is given. k and x
// are from loadTerm. All four are in w, apart from each other.
func (g *Group) multiplyOnSurface(w *vm.Work, z Class, k Scalar, x Class, b Scalar) {
	sum := total{class: z}
	g.addSlowly(w, &sum, k, x)
	if b.given() {
		g.addFixed(w, &sum, g.GeneratorTable(), b)
	}
}

// multiplyEachOnSurface is CombineEach.
func (g *Group) multiplyEachOnSurface(terms Terms, loadB func(i int, b Scalar), store func(i int, z Class)) {
	g.combineEach(terms, loadB, store)
}

// surfaceContains reports whether the public class x is in the subgroup.
func (g *Group) surfaceContains(*vm.Work, Class) bool { panic("engine: no surface") }

// surfaceContainsLanes returns those of the given lanes of g.wide whose public
// class is in the subgroup. The other lanes may hold anything.
func (g *Group) surfaceContainsLanes(w *vm.Work, x Class, lanes uint64) uint64 {
	return g.containsEach(w, x, lanes)
}
