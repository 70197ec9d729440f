// Package arithtest is the conformance test of [arith.Field].
package arithtest

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/testkit"
)

// Run checks that f is F_p[z]/(modulus), or F_p if modulus is nil, in each of
// its lanes. Inputs are the same on every run. Run counts allocations, so it
// must not be called from a parallel test.
func Run(t *testing.T, f arith.Field, p *big.Int, modulus []*big.Int) {
	t.Helper()
	if err := check(f, newModel(p, modulus)); err != nil {
		t.Fatal(err)
	}
}

func check(f arith.Field, m *model) error {
	laneMask := f.IsZero(make([]uint64, f.Words()))
	if laneMask == 0 || laneMask&(laneMask+1) != 0 {
		return fmt.Errorf("IsZero of zero words = %#x, want every lane", laneMask)
	}
	lanes := bits.Len64(laneMask)
	// The model's cost grows with the degree and the lanes.
	count := 2000 / (1 + m.degree/2 + m.degree*m.degree/64) / min(lanes, 4)
	if !testkit.Long() {
		count /= 4
	}
	programs := m.programs(lanes)
	for seed := range max(count, 3) {
		machine := newMachine(f, m, lanes)
		for i, s := range programs.Example(seed) {
			if err := machine.execute(s); err != nil {
				return fmt.Errorf("program %d, step %d: r%d = %v(r%d, r%d): %w", seed, i, s.z, s.op, s.x, s.y, err)
			}
		}
	}
	return checkAllocations(f, m)
}

func checkAllocations(f arith.Field, m *model) error {
	x, z, n := make([]uint64, f.Words()), make([]uint64, f.Words()), make([]uint64, m.limbs)
	allocations := testing.AllocsPerRun(5, func() {
		n[0] = 2
		f.SetInt(x, n)
		f.Add(z, x, x)
		f.Sub(z, z, x)
		f.Mul(z, z, x)
		f.Square(z, z)
		f.Select(z, z, x, f.IsZero(z)|f.Sgn0(z))
		f.Int(n, x)
	})
	if allocations != 0 {
		return fmt.Errorf("the methods make %v allocations", allocations)
	}
	return nil
}

// A machine runs a program on a back end and on the model, side by side.
type machine struct {
	field  arith.Field
	model  *model
	memory []uint64           // the registers, with guard words around each
	want   [registers][]value // by lane
}

const guardWords = 8

func newMachine(f arith.Field, m *model, lanes int) *machine {
	c := &machine{field: f, model: m, memory: dirty(registers*(f.Words()+guardWords)+guardWords, 0xa5a5a5a5a5a5a5a5)}
	for r := range registers {
		clear(c.register(c.memory, r))
		c.want[r] = slices.Repeat([]value{zeros(m.degree)}, lanes)
	}
	return c
}

func dirty(words int, dirt uint64) []uint64 { return slices.Repeat([]uint64{dirt}, words) }

func (c *machine) register(memory []uint64, r int) []uint64 {
	words := c.field.Words()
	return memory[guardWords+r*(words+guardWords):][:words:words]
}

func (c *machine) setInt(z []uint64, x value) {
	c.field.SetInt(z, limbs.FromBig(c.model.integer(x), c.model.limbs))
}

func (c *machine) execute(s step) error {
	f, m := c.field, c.model
	before := slices.Clone(c.memory)
	z, x, y := c.register(c.memory, s.z), c.register(c.memory, s.x), c.register(c.memory, s.y)
	if s.op == opSetInt || s.z != s.x && s.z != s.y {
		copy(z, dirty(len(z), s.dirt))
	}
	var expect func(x, y value, lane int) value
	switch s.op {
	case opAdd:
		f.Add(z, x, y)
		expect = func(x, y value, _ int) value { return m.add(x, y) }
	case opSub:
		f.Sub(z, x, y)
		expect = func(x, y value, _ int) value { return m.sub(x, y) }
	case opMul:
		f.Mul(z, x, y)
		expect = func(x, y value, _ int) value { return m.mul(x, y) }
	case opSquare:
		f.Square(z, x)
		expect = func(x, _ value, _ int) value { return m.mul(x, x) }
	case opSelect:
		f.Select(z, x, y, s.cond)
		expect = func(x, y value, lane int) value { return [2]value{y, x}[s.cond>>lane&1] }
	case opSetInt:
		c.setInt(z, s.value)
		expect = func(_, _ value, _ int) value { return s.value }
	}
	want := make([]value, len(c.want[s.z]))
	for lane := range want {
		want[lane] = expect(c.want[s.x][lane], c.want[s.y][lane], lane)
	}
	c.want[s.z] = want

	result := slices.Clone(z)
	if err := c.compare(z, want); err != nil {
		return fmt.Errorf("%w\nx words %#x\ny words %#x\nz words %#x", err, c.register(before, s.x), c.register(before, s.y), result)
	}
	copy(c.register(before, s.z), result)
	if !slices.Equal(before, c.memory) {
		return errors.New("words outside a result changed")
	}
	return nil
}

// compare checks every way of reading z.
func (c *machine) compare(z []uint64, want []value) error {
	f := c.field
	n := dirty(c.model.limbs, ^uint64(0))
	f.Int(n, z)
	if got, want := limbs.ToBig(n), c.model.integer(want[0]); got.Cmp(want) != 0 {
		return fmt.Errorf("Int = %#x, want %#x", got, want)
	}
	var signs, zeroLanes uint64
	difference := make([]uint64, len(z))
	for lane, x := range want {
		sign, zero := x.signAndZero()
		signs |= sign << lane
		zeroLanes |= zero << lane
		// This reads the lanes that Int cannot, and reaches other forms of 0.
		c.setInt(difference, x)
		f.Sub(difference, z, difference)
		if f.IsZero(difference)>>lane&1 != 1 || f.Sgn0(difference)>>lane&1 != 0 {
			return fmt.Errorf("lane %d less its expected value %#x does not read as 0", lane, c.model.integer(x))
		}
	}
	if got := f.Sgn0(z); got != signs {
		return fmt.Errorf("Sgn0 = %#b, want %#b", got, signs)
	}
	if got := f.IsZero(z); got != zeroLanes {
		return fmt.Errorf("IsZero = %#b, want %#b", got, zeroLanes)
	}
	return nil
}

// Benchmark times the arithmetic of f, each operation waiting for the last.
func Benchmark(b *testing.B, f arith.Field, p *big.Int, modulus []*big.Int) {
	m := newModel(p, modulus)
	x, z := make([]uint64, f.Words()), make([]uint64, f.Words())
	n := limbs.FromBig(m.integer(m.values().Example(1)), m.limbs)
	f.SetInt(x, n)
	f.SetInt(z, n)
	for _, op := range []struct {
		name string
		run  func()
	}{
		{"Add", func() { f.Add(z, z, x) }},
		{"Mul", func() { f.Mul(z, z, x) }},
		{"Square", func() { f.Square(z, z) }},
	} {
		b.Run(op.name, func(b *testing.B) {
			for b.Loop() {
				op.run()
			}
		})
	}
}
