package slp

import "github.com/etajac/etajac/field"

// Builder records the operations applied to its values. It folds constants
// and shares repeated subexpressions, so a formula written for the general
// case costs only what the curve at hand needs.
type Builder struct {
	field     *field.Field
	operands  [2]int
	nodes     []Node
	seen      map[key]int
	constants map[string]int

	// Zero and One are the constants 0 and 1.
	Zero, One Value
}

type key struct {
	op   Op
	args [3]int
}

// Value is a field element of a formula.
type Value struct {
	b  *Builder
	id int
}

// NewBuilder returns an empty builder for formulas over f.
func NewBuilder(f *field.Field) *Builder {
	b := &Builder{field: f, seen: map[key]int{}, constants: map[string]int{}}
	b.Zero, b.One = b.Const(f.Zero()), b.Const(f.One())
	return b
}

func (b *Builder) push(n Node) int {
	b.nodes = append(b.nodes, n)
	return len(b.nodes) - 1
}

func (b *Builder) apply(op Op, args ...int) int {
	k := key{op: op}
	copy(k.args[:], args)
	id, ok := b.seen[k]
	if !ok {
		id = b.push(Node{Op: op, Args: args})
		b.seen[k] = id
	}
	return id
}

func (b *Builder) commute(op Op, x, y int) int { return b.apply(op, min(x, y), max(x, y)) }

func (b *Builder) input(op Op, operand int) int {
	b.operands[operand]++
	return b.push(Node{Op: op, Operand: operand, Index: b.operands[operand] - 1})
}

// Inputs returns the next count elements of operand 0 or 1.
func (b *Builder) Inputs(operand, count int) []Value {
	values := make([]Value, count)
	for i := range values {
		values[i] = Value{b, b.input(Input, operand)}
	}
	return values
}

// Const returns the constant c.
func (b *Builder) Const(c field.Element) Value {
	name := string(c.Int().Bytes())
	id, ok := b.constants[name]
	if !ok {
		id = b.push(Node{Op: Const, Const: c})
		b.constants[name] = id
	}
	return Value{b, id}
}

// Builder returns the builder that x belongs to.
func (x Value) Builder() *Builder { return x.b }

func (x Value) constant() (field.Element, bool) {
	n := &x.b.nodes[x.id]
	return n.Const, n.Op == Const
}

func constants(x, y Value) (cx, cy field.Element, ok bool) {
	cx, okx := x.constant()
	cy, oky := y.constant()
	return cx, cy, okx && oky
}

// negated returns y if x was recorded as -y.
func (x Value) negated() (Value, bool) {
	if n := &x.b.nodes[x.id]; n.Op == Sub && n.Args[0] == x.b.Zero.id {
		return Value{x.b, n.Args[1]}, true
	}
	return x, false
}

// Add returns x + y.
func (x Value) Add(y Value) Value {
	b := x.b
	if x == b.Zero {
		return y
	}
	if y == b.Zero {
		return x
	}
	if cx, cy, ok := constants(x, y); ok {
		return b.Const(cx.Add(cy))
	}
	if m, ok := y.negated(); ok {
		return x.Sub(m)
	}
	if m, ok := x.negated(); ok {
		return y.Sub(m)
	}
	return Value{b, b.commute(Add, x.id, y.id)}
}

// Sub returns x - y.
func (x Value) Sub(y Value) Value {
	b := x.b
	if y == b.Zero {
		return x
	}
	if x == y {
		return b.Zero
	}
	if cx, cy, ok := constants(x, y); ok {
		return b.Const(cx.Sub(cy))
	}
	if m, ok := y.negated(); ok {
		return x.Add(m)
	}
	if m, ok := x.negated(); ok {
		return m.Add(y).Neg()
	}
	return Value{b, b.apply(Sub, x.id, y.id)}
}

// Neg returns -x.
func (x Value) Neg() Value { return x.b.Zero.Sub(x) }

// Double returns 2x.
func (x Value) Double() Value { return x.Add(x) }

// Mul returns xy.
func (x Value) Mul(y Value) Value {
	b := x.b
	if cx, cy, ok := constants(x, y); ok {
		return b.Const(cx.Mul(cy))
	}
	if _, ok := x.constant(); ok {
		x, y = y, x
	}
	if c, ok := y.constant(); ok {
		// A sign moves outwards, where a sum usually absorbs it. That leaves
		// small constants positive, which some back ends multiply faster.
		if c.Neg().Int().Cmp(c.Int()) < 0 {
			return x.Mul(y.Neg()).Neg()
		}
		for k, multiple := range []Value{b.Zero, x, x.Double()} {
			if c.Equal(b.field.FromInt64(int64(k))) {
				return multiple
			}
		}
	}
	for _, pair := range [][2]Value{{x, y}, {y, x}} {
		if m, ok := pair[0].negated(); ok {
			return m.Mul(pair[1]).Neg()
		}
	}
	if x == y {
		return Value{b, b.apply(Square, x.id)}
	}
	return Value{b, b.commute(Mul, x.id, y.id)}
}

// Square returns x^2.
func (x Value) Square() Value { return x.Mul(x) }

// Pow returns x^n for n >= 0. Successive powers share their products.
func (x Value) Pow(n int) Value {
	switch {
	case n == 0:
		return x.b.One
	case n == 1:
		return x
	case n%2 == 0:
		return x.Pow(n / 2).Square()
	}
	return x.Pow(n - 1).Mul(x)
}

// Invert returns 1/x, or 0 for 0.
func (x Value) Invert() Value {
	if c, ok := x.constant(); ok {
		return x.b.Const(c.Inverse())
	}
	return Value{x.b, x.b.apply(Invert, x.id)}
}

// InvSqrt returns a square root of 1/x, 0 for 0, and anything for a non-square.
func (x Value) InvSqrt() Value { return Value{x.b, x.b.apply(InvSqrt, x.id)} }

// InvSqrts is InvSqrt on each of up to three values. A back end may interleave
// their chains.
func InvSqrts(values ...Value) (roots []Value) {
	for i, x := range values {
		var args []int
		for j := range values {
			args = append(args, values[(i+j)%len(values)].id)
		}
		roots = append(roots, Value{x.b, x.b.apply(InvSqrt, args...)})
	}
	return roots
}
