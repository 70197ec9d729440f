package engine

import "github.com/etajac/etajac/internal/engine/vm"

// CombineEach stores [k_i]x_i for each term, as Combine would for Secret k_i.
// If loadB is not nil it adds [b_i]G, for the b_i that loadB copies, and then
// all scalars are public.
// Item i is stored after its last load.
func (g *Group) CombineEach(terms Terms, loadB func(i int, b Scalar), store func(i int, z Class)) {
	w := vm.Acquire()
	defer w.Release()
	z := g.c.takeClass(w)
	var b Scalar
	if loadB != nil {
		b = g.takeScalar(w)
	}
	for from := 0; from < terms.Count; from += g.Lanes() {
		count := min(g.Lanes(), terms.Count-from)
		pending := uint64(1)<<count - 1
		switch {
		case !g.takesLanes(count):
		case g.surface != nil:
			pending &= g.multiplyLanesOnSurface(w, terms, from, count, loadB, store)
		case loadB == nil || g.generatorJoint() != nil:
			pending &= g.combineLanes(w, terms, from, count, loadB, store)
		}
		for lane := range count {
			if pending>>lane&1 == 0 {
				continue
			}
			if loadB != nil {
				loadB(from+lane, b)
			}
			one := Terms{1, func(_ int, k Scalar, x Class) { terms.Load(from+lane, k, x) }}
			g.combineFastest(w, z, one, b, Secret)
			store(from+lane, z)
		}
	}
}

// takesLanes reports whether one vector pass is faster than count single products.
func (g *Group) takesLanes(count int) bool {
	switch {
	case g.wide == nil:
		return false
	case g.surface != nil:
		return count >= g.wide.minOnSurface
	}
	return count >= g.wide.minProducts
}

// combineLanes does count items, one a lane, and returns the lanes that it did
// not store. Spare lanes repeat the last item.
func (g *Group) combineLanes(w *vm.Work, terms Terms, from, count int, loadB func(i int, b Scalar), store func(i int, z Class)) (pending uint64) {
	defer w.Rewind(w.Mark())
	c, p := g.wide, g.variable
	m := g.currentMask(w, p)
	if m == nil {
		return c.allLanes()
	}
	k, x := g.takeScalar(w), g.c.takeClass(w)
	classes, digits := c.takeClass(w), w.Take(c.lanes*p.windows)
	var extra rider
	if loadB != nil {
		extra = g.newRider(w, c.core)
	}
	for lane := range c.lanes {
		i := from + min(lane, count-1)
		g.loadTerm(terms, i, k, x)
		c.setClass(classes, lane, x)
		p.recode(digits, lane, k)
		if loadB != nil {
			loadB(i, k)
			extra.recode(lane, k)
		}
	}
	table, acc := c.takeEntries(w, p.entries()), clone(w, m.wide.start)
	degenerate := c.buildTable(w, p, table, classes)
	c.walk(w, p, acc, table, digits, Secret, &extra)

	failed := c.unmask(w, classes, acc, m.wide.finish)
	if failed&^degenerate != 0 {
		p.discard(m)
	}
	pending = failed | degenerate
	for lane := range count {
		if pending>>lane&1 == 0 {
			c.getClass(x, classes, lane)
			store(from+lane, x)
		}
	}
	return pending
}

// DecodeEach is Decode on each encoding. It passes store the element or the error.
func (g *Group) DecodeEach(encodings [][]byte, store func(i int, z Class, err error)) {
	w := vm.Acquire()
	defer w.Release()
	class := g.c.takeClass(w)
	for from := 0; from < len(encodings); from += g.Lanes() {
		group := encodings[from:min(from+g.Lanes(), len(encodings))]
		var done uint64
		if g.wide != nil && g.c.genus == 2 && len(group) >= g.wide.minDecodings {
			done = g.decompressLanes(w, group, func(lane int, z Class, err error) { store(from+lane, z, err) })
		}
		for lane, b := range group {
			if done>>lane&1 == 0 {
				store(from+lane, class, g.decodeElement(w, class, b))
			}
		}
	}
}

// decompressLanes stores the well-formed compressed encodings, and returns their lanes.
func (g *Group) decompressLanes(w *vm.Work, encodings [][]byte, store func(lane int, z Class, err error)) (done uint64) {
	defer w.Rewind(w.Mark())
	c := g.wide
	class, classes := g.c.takeClass(w), Class{w.Zeros(c.classWords())}
	var a, b uint64
	for lane, encoded := range encodings {
		if compressed, signs, err := g.parse(w, class, encoded); err == nil && compressed {
			c.setClass(classes, lane, class)
			a, b, done = a|signs&1<<lane, b|signs>>1<<lane, done|1<<lane
		}
	}
	offCurve, otherSigns, outside := g.decompressElements(w, classes, a, b, done)
	for lane := range encodings {
		if done>>lane&1 == 1 {
			c.getClass(class, classes, lane)
			store(lane, class, elementError(offCurve>>lane, otherSigns>>lane, outside>>lane))
		}
	}
	return done
}
