package group

import "github.com/etajac/etajac/internal/engine"

// ScalarMult sets v = [k]p and returns v.
//
// Its time never depends on k. It depends on p in one way: a few elements,
// such as those of degree below the genus, have a degenerate table and take a
// slower path. A random element is one of them with negligible probability,
// and the identity is not.
func (v *Element) ScalarMult(k *Scalar, p *Element) *Element {
	g := common(k.g, p.g)
	x := p.class()
	g.engine.ScalarMult(v.result(g), k.scalar(), x)
	return v
}

// ScalarBaseMult sets v = [k]G and returns v. The first call builds G's table.
func (v *Element) ScalarBaseMult(k *Scalar) *Element {
	g := checked(k.g)
	g.engine.TableMult(v.result(g), k.scalar(), g.engine.GeneratorTable())
	return v
}

// VarTimeDoubleScalarBaseMult sets v = [a]p + [b]G and returns v. The first call
// builds a second table of G, of 128 kB on the default set.
func (v *Element) VarTimeDoubleScalarBaseMult(a *Scalar, p *Element, b *Scalar) *Element {
	g := common(common(a.g, p.g), b.g)
	x := p.class()
	term := engine.Terms{Count: 1, Load: func(_ int, k engine.Scalar, base engine.Class) { k.Set(a.scalar()); base.Set(x) }}
	g.engine.Combine(v.result(g), term, b.scalar(), engine.Public)
	return v
}

// MultiScalarMult sets v to the sum of [scalars[i]]elements[i] and returns v.
// Its time depends on the elements as ScalarMult's does. It panics if the
// lengths differ. An empty sum is the identity of v's own group.
func (v *Element) MultiScalarMult(scalars []*Scalar, elements []*Element) *Element {
	g := v.groupOfSum(scalars, elements)
	var sum Element
	g.engine.Combine(sum.result(g), terms(scalars, elements), engine.Scalar{}, engine.Secret)
	*v = sum
	return v
}

// VarTimeMultiScalarMult is MultiScalarMult for public data. It uses
// Pippenger's method for long sums.
func (v *Element) VarTimeMultiScalarMult(scalars []*Scalar, elements []*Element) *Element {
	g := v.groupOfSum(scalars, elements)
	var sum Element
	g.engine.CombineVarTime(sum.result(g), terms(scalars, elements))
	*v = sum
	return v
}

func (v *Element) groupOfSum(scalars []*Scalar, elements []*Element) *Group {
	g := v.groupOf(elements)
	g.checkTerms(scalars, elements)
	return g
}

func (g *Group) checkTerms(scalars []*Scalar, elements []*Element) {
	checkLength(len(scalars), len(elements))
	for i, p := range elements {
		common(common(g, p.g), scalars[i].g)
	}
}

func checkLength(m, n int) {
	if m != n {
		panic("group: slices of different lengths")
	}
}

func (s *Scalar) scalar() engine.Scalar { return engine.AsScalar(s.words()) }

func terms(scalars []*Scalar, elements []*Element) engine.Terms {
	return engine.Terms{Count: len(elements), Load: func(i int, k engine.Scalar, x engine.Class) {
		k.Set(scalars[i].scalar())
		x.Set(elements[i].class())
	}}
}

// Table holds multiples of one element, so that multiplying it costs little
// more than ScalarBaseMult. It is immutable, and takes 52 kB on the default set.
type Table struct {
	g     *Group
	table *engine.Table
}

// NewTable returns the table of p, which is public data. It costs about as
// much as ten calls of ScalarMult.
func NewTable(p *Element) *Table {
	g := checked(p.g)
	return &Table{g, g.engine.NewTable(p.class())}
}

// TableMult sets v = [k]p, for the element p of t, and returns v.
func (v *Element) TableMult(k *Scalar, t *Table) *Element {
	g := common(k.g, t.g)
	g.engine.TableMult(v.result(g), k.scalar(), t.table)
	return v
}
