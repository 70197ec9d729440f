package group

import "github.com/etajac/etajac/internal/engine"

// Sum sets v to the sum of the elements and returns v. It is several times
// quicker than an Add for each. An empty sum is the identity of v's own group.
//
// Its time depends on the number of elements, and on the elements in one way:
// those of degree below the genus take a slower path. A random element is one
// of them with negligible probability, and the identity is not.
func (v *Element) Sum(elements []*Element) *Element {
	g := v.groupOf(elements)
	var sum Element
	g.engine.Sum(sum.result(g), len(elements), func(i int, x engine.Class) { x.Set(elements[i].class()) })
	*v = sum
	return v
}

// groupOf returns the group of the elements, or v's if there are none.
func (v *Element) groupOf(elements []*Element) *Group {
	if len(elements) == 0 {
		return checked(v.g)
	}
	g := elements[0].g
	for _, p := range elements {
		common(g, p.g)
	}
	return g
}
