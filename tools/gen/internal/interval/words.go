package interval

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
)

// This file bounds the words of scalar code.
//
// A variable stands for an integer, which may be negative and is then stored in
// two's complement. An operation overflows unless its exact result fits a word,
// signed or not, or its high part is kept. Each carry splits the analysis in
// two, so it can show facts such as "if that sum carried, it is small".

var (
	one  = big.NewInt(1)
	base = new(big.Int).Lsh(one, 64)

	// Word is every unsigned word.
	Word   = Range{new(big.Int), new(big.Int).Sub(base, one)}
	signed = Between(-1<<63, 1<<63-1)
)

func (r Range) isExact() bool { return r.Lo.Cmp(r.Hi) == 0 }

// stored returns the unsigned words that hold the integers of r.
func (r Range) stored() Range {
	switch {
	case r.Lo.Sign() >= 0:
		return r
	case r.Hi.Sign() < 0:
		return r.Plus(Exactly(base))
	}
	return Word
}

// Op is an operation on the arguments x, y and c.
type Op int

// The operations. Those from And on read the stored words.
const (
	Copy   Op = iota // x
	Choose           // x if c is 1, y if c is 0
	Add              // x + y + c
	Sub              // x - y - c
	Mul              // x y
	And
	Or
	Xor
	ShiftRight // x >> y
)

// Instruction sets Low to the result of Op. If High is not empty, Low has the
// low word alone, and High the carry, the borrow or the product's high word.
type Instruction struct {
	Op        Op
	Low, High string
	X, Y, C   string // variables or numbers; empty for 0
	Source    string // for messages
}

// State is one case: the range of each variable.
type State map[string]Range

// Read returns the range of a variable or a number.
func (s State) Read(name string) (Range, error) {
	if r, ok := s[name]; ok {
		return r, nil
	}
	if name == "" {
		return Between(0, 0), nil
	}
	if n, ok := new(big.Int).SetString(name, 0); ok {
		return Exactly(n), nil
	}
	return Range{}, fmt.Errorf("%s has no value", name)
}

// Run returns cases that cover every result of code from start, or the first
// instruction that could overflow. When there are more than limit cases after a
// carry, it merges those with the same carry: that is quicker and less exact.
func Run(code []Instruction, start State, limit int) ([]State, error) {
	states := []State{maps.Clone(start)}
	for _, in := range code {
		var next []State
		for _, s := range states {
			results, err := in.results(s)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", in.Source, err)
			}
			for i, r := range results {
				t := s
				if i < len(results)-1 {
					t = maps.Clone(s)
				}
				if t[in.Low] = r.low; in.High != "" {
					t[in.High] = r.high
				}
				next = append(next, t)
			}
		}
		if states = next; in.High != "" && in.Op != Mul && len(states) > limit {
			states = merge(states, in.High)
		}
	}
	return states, nil
}

func merge(states []State, carry string) (merged []State) {
	var byCarry [2]State
	for _, s := range states {
		into := &byCarry[s[carry].Lo.Sign()]
		if *into == nil {
			*into, merged = s, append(merged, s)
			continue
		}
		for name, r := range s {
			(*into)[name] = r.Hull((*into)[name])
		}
	}
	return merged
}

type result struct{ low, high Range }

func (in Instruction) results(s State) ([]result, error) {
	x, errX := s.Read(in.X)
	y, errY := s.Read(in.Y)
	c, errC := s.Read(in.C)
	if err := errors.Join(errX, errY, errC); err != nil {
		return nil, err
	}
	if !c.Within(Between(0, 1)) {
		return nil, fmt.Errorf("the carry is in %v", c)
	}
	var z Range
	switch in.Op {
	case Copy:
		z = x
	case Choose:
		if z = x.Hull(y); c.isExact() {
			z = [2]Range{y, x}[c.Lo.Sign()]
		}
	case Add:
		z = x.Plus(y).Plus(c)
	case Sub:
		z = x.Minus(y).Minus(c)
	case Mul:
		z = x.Times(y)
	default:
		z = bitwise(in.Op, x.stored(), y.stored())
	}
	switch {
	case in.High != "" && (!x.Within(Word) || !y.Within(Word)):
		return nil, fmt.Errorf("%v or %v could be negative", x, y)
	case in.High != "":
		return split(z), nil
	case !z.Within(Word) && !z.Within(signed):
		return nil, fmt.Errorf("a result in %v could overflow", z)
	}
	return []result{{low: z}}, nil
}

// split returns the words of z in two cases: where the high word is at its
// greatest, and where it is less. A borrow is a high word of -1, given as 1.
func split(z Range) []result {
	words := func(z Range) result {
		lo, hi := new(big.Int).Rsh(z.Lo, 64), new(big.Int).Rsh(z.Hi, 64)
		if lo.Cmp(hi) != 0 {
			return result{Word, Range{lo, hi}}
		}
		return result{z.Minus(Exactly(lo.Lsh(lo, 64))), Exactly(hi.Abs(hi))}
	}
	edge := new(big.Int).AndNot(z.Hi, Word.Hi)
	if edge.Cmp(z.Lo) <= 0 {
		return []result{words(z)}
	}
	return []result{words(Range{z.Lo, new(big.Int).Sub(edge, one)}), words(Range{edge, z.Hi})}
}

func bitwise(op Op, x, y Range) Range {
	switch {
	case op == ShiftRight:
		shift := func(x, y *big.Int) *big.Int { return new(big.Int).Rsh(x, uint(min(y.Uint64(), 64))) }
		return Range{shift(x.Lo, y.Hi), shift(x.Hi, y.Lo)}
	case op == And && x.isExact() && y.isExact():
		return Exactly(new(big.Int).And(x.Lo, y.Lo))
	case op == And:
		return Range{Word.Lo, least(x.Hi, y.Hi)}
	}
	bound := new(big.Int).Lsh(one, uint(max(x.Hi.BitLen(), y.Hi.BitLen())))
	return Range{Word.Lo, bound.Sub(bound, one)}
}
