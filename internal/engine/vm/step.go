package vm

import (
	"cmp"
	"slices"

	"github.com/etajac/etajac/internal/engine/slp"
)

// opSum is the operation of a step that is an arith.Sum.
const opSum slp.Op = 255

// value names the result of step i as 2i, and its negative as 2i + 1. Only sums
// and constants have a negative.
type value int

func valueOf(step int) value { return value(2 * step) }

func (v value) step() int { return int(v / 2) }

func (v value) negative() value { return v ^ 1 }

// step is a node whose arguments are values. Those of a sum are the two factors
// of each product, and then its plain terms.
type step struct {
	slp.Node
	args     []value
	products int
}

// plan is a program as steps, with the order to run them in.
type plan struct {
	steps   []step
	order   []int
	outputs []value
}

// plainPlan has a step for each node, ordered by when their arguments are
// ready. Neighbours are then independent, and the processor overlaps them.
func plainPlan(p *slp.Program) *plan {
	values := func(nodes []int) (vs []value) {
		for _, node := range nodes {
			vs = append(vs, valueOf(node))
		}
		return vs
	}
	l := &plan{outputs: values(p.Outputs)}
	start, end := make([]int, len(p.Nodes)), make([]int, len(p.Nodes))
	for i, node := range p.Nodes {
		l.steps, l.order = append(l.steps, step{Node: node, args: values(node.Args)}), append(l.order, i)
		for _, arg := range node.Args {
			start[i] = max(start[i], end[arg])
		}
		if end[i] = start[i] + 1; node.Op == slp.Mul || node.Op == slp.Square {
			end[i] += 3
		}
	}
	slices.SortStableFunc(l.order, func(i, j int) int {
		return cmp.Or(start[i]-start[j], int(p.Nodes[i].Op)-int(p.Nodes[j].Op))
	})
	return l
}

// timing returns a fused step's rough issue time and latency, in cycles.
func (s *step) timing() (issue, latency int) {
	switch {
	case len(s.args) == 0:
		return 0, 0
	case s.products == 0:
		return 10, 30
	}
	issue = 25 + 35*s.products
	return issue, issue + 90
}

// schedule orders fused steps by their distance from the end, among those whose
// arguments are ready, so that the processor finds independent work nearby.
func schedule(steps []step) (order []int) {
	height, start, waits := make([]int, len(steps)), make([]int, len(steps)), make([]int, len(steps))
	users := make([][]int, len(steps))
	var ready []int
	for i, s := range slices.Backward(steps) {
		_, latency := s.timing()
		height[i] += latency
		for _, arg := range s.args {
			height[arg.step()] = max(height[arg.step()], height[i])
			users[arg.step()] = append(users[arg.step()], i)
		}
		if waits[i] = len(s.args); waits[i] == 0 {
			ready = append(ready, i)
		}
	}
	for now := 0; len(ready) > 0; {
		best := slices.MinFunc(ready, func(i, j int) int {
			return cmp.Or(max(start[i], now)-max(start[j], now), height[j]-height[i])
		})
		order, ready = append(order, best), slices.DeleteFunc(ready, func(i int) bool { return i == best })
		issue, latency := steps[best].timing()
		now = max(now, start[best])
		for _, user := range users[best] {
			start[user] = max(start[user], now+latency)
			if waits[user]--; waits[user] == 0 {
				ready = append(ready, user)
			}
		}
		now += issue
	}
	return order
}
