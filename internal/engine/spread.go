package engine

import "github.com/etajac/etajac/internal/engine/vm"

// A fixed-base sum can be spread over lanes: step s adds window s lanes + l in
// lane l, and the lanes are added at the end. Since they meet, each starts at a
// mask of its own.

func (c *wideCore) steps(p *plan) int { return (p.windows + c.lanes - 1) / c.lanes }

// spread returns the table of each step, from that of each window. Lanes past
// the last window are zero.
func (c *wideCore) spread(p *plan, windows row[entry]) row[entry] {
	steps := c.newEntries(c.steps(p) * p.entries())
	for window := range p.windows {
		from, to := p.table(windows, window), p.table(steps, window/c.lanes)
		for i := range p.entries() {
			c.setEntry(to.at(i), window%c.lanes, from.at(i))
		}
	}
	return steps
}

// newSpreadMask starts lane l at class l of rs. It returns nil if they are degenerate.
func (g *Group) newSpreadMask(w *vm.Work, p *plan, rs row[Class]) *mask {
	start, r, sum := point{make([]uint64, g.wide.pointWords())}, g.c.takePoint(w), total{class: g.c.takeClass(w)}
	for lane := range g.wide.lanes {
		g.c.lift(w, r, rs.at(lane))
		g.wide.setPoint(start, lane, r)
		g.accumulate(w, &sum, rs.at(lane))
	}
	m := g.newMask(w, p, sum.class)
	if m != nil {
		m.wide = maskEnds{start: start}
	}
	return m
}

// addWindowsInLanes is addWindows for a plan that is spread.
func (g *Group) addWindowsInLanes(w *vm.Work, acc point, m *mask, t *Table, k Scalar) {
	c, p := g.wide, t.plan
	r, digits := c.newReader(w, p, Secret), w.Zeros(c.steps(p)*c.lanes)
	r.laneStep = 1
	p.recode(digits, 0, k)
	last := c.steps(p) - 1
	sums, finished := clone(w, m.wide.start), c.takePoint(w)
	for step := range last {
		c.addEntry(w, sums, sums, r.read(p.table(t.entries, step), digits[step*c.lanes:]))
	}
	c.addEntry(w, finished, sums, r.read(p.table(t.entries, last), digits[last*c.lanes:]))

	for i := range len(sums.words) / c.n {
		element := c.element(sums.words, i)
		c.Select(element, c.element(finished.words, i), element, 1<<(p.windows-last*c.lanes)-1)
	}

	// Halve the lanes down to two. Those above them fill with useless words.
	for half, upper := c.lanes/2, finished; half > 1; half /= 2 {
		copy(upper.words, sums.words[half:])
		c.addPoints(w, sums, sums, upper)
	}
	second := g.c.takePoint(w)
	c.getPoint(acc, sums, 0)
	c.getPoint(second, sums, 1)
	g.c.addPoints(w, acc, acc, second)
}
