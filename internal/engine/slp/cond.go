package slp

// Cond is a truth value of a formula.
type Cond struct {
	b  *Builder
	id int // a node, or one of the constants below
}

const (
	never  = -1
	always = -2
)

// False returns the condition that never holds.
func (b *Builder) False() Cond { return Cond{b, never} }

// True returns the condition that always holds.
func (b *Builder) True() Cond { return Cond{b, always} }

// InputCond returns the next slot of operand 0 or 1 as a condition.
func (b *Builder) InputCond(operand int) Cond { return Cond{b, b.input(InputCond, operand)} }

// IsZero returns whether x is 0.
func (x Value) IsZero() Cond {
	if x == x.b.Zero {
		return x.b.True()
	}
	if _, ok := x.constant(); ok {
		return x.b.False()
	}
	return Cond{x.b, x.b.apply(IsZero, x.id)}
}

// NonZero returns whether x is not 0.
func (x Value) NonZero() Cond { return x.IsZero().Not() }

// Sgn0 returns whether RFC 9380's sgn0(x) is 1.
func (x Value) Sgn0() Cond { return Cond{x.b, x.b.apply(Sgn0, x.id)} }

// Not returns the negation of c.
func (c Cond) Not() Cond {
	switch {
	case c.id == never:
		return c.b.True()
	case c.id == always:
		return c.b.False()
	case c.b.nodes[c.id].Op == Not:
		return Cond{c.b, c.b.nodes[c.id].Args[0]}
	}
	return Cond{c.b, c.b.apply(Not, c.id)}
}

// And returns whether both hold.
func (c Cond) And(d Cond) Cond {
	switch {
	case c.id == never || d.id == always:
		return c
	case d.id == never || c.id == always:
		return d
	}
	return Cond{c.b, c.b.commute(And, c.id, d.id)}
}

// Or returns whether either holds.
func (c Cond) Or(d Cond) Cond { return c.Not().And(d.Not()).Not() }

// Xor returns whether exactly one holds.
func (c Cond) Xor(d Cond) Cond {
	if c.id < 0 || d.id < 0 {
		return c.And(d.Not()).Or(d.And(c.Not()))
	}
	return Cond{c.b, c.b.commute(Xor, c.id, d.id)}
}

// Select returns x if c holds, else y. Both are always computed.
func (c Cond) Select(x, y Value) Value {
	switch {
	case c.id == always || x == y:
		return x
	case c.id == never:
		return y
	case c.b.nodes[c.id].Op == Not:
		return c.Not().Select(y, x)
	}
	return Value{c.b, c.b.apply(Select, c.id, x.id, y.id)}
}

// Value returns 1 if c holds, else 0.
func (c Cond) Value() Value { return c.Select(c.b.One, c.b.Zero) }
