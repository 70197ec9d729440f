package interval

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// execute is what a processor does.
func execute(op Op, x, y, c uint64) (low, high uint64) {
	switch op {
	case Add:
		return bits.Add64(x, y, c)
	case Sub:
		return bits.Sub64(x, y, c)
	case Mul:
		high, low = bits.Mul64(x, y)
		return low, high
	}
	return map[Op]uint64{Copy: x, Choose: x*c + y*(1-c), And: x & y, Or: x | y, Xor: x ^ y, ShiftRight: x >> y}[op], 0
}

func holds(r Range, word uint64) bool {
	return Exactly(new(big.Int).SetUint64(word)).Within(r) || Exactly(big.NewInt(int64(word))).Within(r)
}

// Whenever the analysis accepts a program, one of its cases holds each real run.
func TestCasesCoverRealRuns(t *testing.T) {
	r, names, accepted := rand.New(rand.NewPCG(1, 2)), []string{"x", "y", "z"}, 0
	word := func() uint64 { return []uint64{r.Uint64N(4), ^r.Uint64N(4), r.Uint64()}[r.IntN(3)] }
	for range 8000 {
		start, values := State{"c": Between(0, 1)}, map[string]uint64{"c": r.Uint64N(2)}
		for _, name := range names {
			ends := []uint64{word(), word(), word()}
			slices.Sort(ends)
			start[name], values[name] = Range{new(big.Int).SetUint64(ends[0]), new(big.Int).SetUint64(ends[2])}, ends[r.IntN(3)]
		}
		code := make([]Instruction, 4)
		for i := range code {
			in := Instruction{Op: Op(r.IntN(int(ShiftRight) + 1)), Low: names[r.IntN(3)], X: names[r.IntN(3)], Y: names[r.IntN(3)], C: "c"}
			if r.IntN(3) > 0 {
				in.High = map[Op]string{Add: "c", Sub: "c", Mul: "z"}[in.Op]
			}
			low, high := execute(in.Op, values[in.X], values[in.Y], values["c"])
			if values[in.Low] = low; in.High != "" {
				values[in.High] = high
			}
			code[i] = in
		}
		states, err := Run(code, start, 1+r.IntN(4))
		if err != nil {
			continue
		}
		accepted++
		if !slices.ContainsFunc(states, func(s State) bool {
			return holds(s["c"], values["c"]) && !slices.ContainsFunc(names, func(name string) bool { return !holds(s[name], values[name]) })
		}) {
			t.Fatalf("%+v from %v reaches %v, outside %v", code, start, values, states)
		}
	}
	if accepted < 2000 {
		t.Errorf("only %d programs were accepted", accepted)
	}
}

func TestOverflowIsExact(t *testing.T) {
	for _, test := range []struct {
		op   Op
		x, y string
		fits bool
	}{
		{Add, "0xfffffffffffffffe", "1", true}, {Add, "0xffffffffffffffff", "1", false},
		{Sub, "0", "0x8000000000000000", true}, {Sub, "0", "0x8000000000000001", false},
		{Mul, "0xffffffff", "0x100000001", true}, {Mul, "0x100000000", "0x100000000", false},
		{Sub, "word", "1", false},
	} {
		_, err := Run([]Instruction{{Op: test.op, Low: "z", X: test.x, Y: test.y}}, State{"word": Word}, 1)
		if (err == nil) != test.fits {
			t.Errorf("%+v: %v", test, err)
		}
	}
}
