package p127

import (
	"fmt"
	"math/big"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// chainSteps is the length of the parts of a scalar of mestre5-k127.
const chainSteps = 126

// quadForm is a way to hold quads in vectors. Its conditions are the numbers of
// formula's choices.
type quadForm[Q any] interface {
	formula.Quads[Q, int]

	// read and write move a quad from and to the caller's form.
	read(at vector.Address) Q
	write(at vector.Address, x Q)
	// integers returns small constants.
	integers(x [4]int64) Q
	// save stores a quad in the frame, and returns how a later block finds it.
	save(at vector.Address, x Q) saved
	restore(s saved) Q
}

// saved is a quad in memory, with carried limbs.
type saved struct {
	at      vector.Address
	negated [4]bool
}

// chainLayout gives the sizes of a quadForm.
type chainLayout struct {
	isa        vector.ISA
	items      int // chains that run at once
	callerQuad int // in words
	savedQuad  int // in bytes
}

var (
	chainState, chainDifferences, chainChoices = vector.Address{Base: "DI"}, vector.Address{Base: "SI"}, vector.Address{Base: "CX"}

	// frameChoices holds the high words of the choices, and then the low ones.
	frameChoices = vector.Address{Base: vector.FrameBase}
)

// writeChain emits a kernel.Chain: the whole loop over formula.ChainStep.
func writeChain[Q any](file *vector.File, name string, r *radix, s *formula.Surface, l chainLayout, form func(lanes) quadForm[Q]) {
	choiceBytes := 8 * formula.Choices * l.items
	quadAt := func(i int) vector.Address { return frameChoices.Plus(2*choiceBytes + i*l.savedQuad) }
	spills, word := quadAt(7), vector.UpTo(1<<64-1)
	var lines []string
	frame := 0
	block := func(build func(c lanes, q quadForm[Q])) {
		c := lanes{file.NewBlock(l.isa), r}
		build(c, form(c))
		more, used := c.Compile(spills)
		lines, frame = append(lines, more...), max(frame, spills.Offset+used)
	}

	var state formula.Triangle[saved]
	var differences [4]saved
	block(func(c lanes, q quadForm[Q]) {
		for at := 0; at < 2*choiceBytes; at += c.Bytes() {
			c.Store(frameChoices.Plus(at), c.Load(chainChoices.Plus(at), word), word)
		}
		state.E = q.save(quadAt(0), q.integers(s.Theta))
		state.M = q.save(quadAt(1), q.read(chainState.Plus(8*l.callerQuad)))
		state.O = q.save(quadAt(2), q.read(chainState.Plus(16*l.callerQuad)))
		for i := range differences {
			differences[i] = q.save(quadAt(3+i), q.read(chainDifferences.Plus(8*i*l.callerQuad)))
		}
	})

	lines = append(lines, fmt.Sprintf("MOVQ $%d, DX", chainSteps), "PCALIGN $64", "step:")
	block(func(c lanes, q quadForm[Q]) {
		t := formula.ChainStep(q, s.ChainConstants(),
			formula.Triangle[Q]{E: q.restore(state.E), M: q.restore(state.M), O: q.restore(state.O)},
			[4]Q{q.restore(differences[0]), q.restore(differences[1]), q.restore(differences[2]), q.restore(differences[3])},
			[formula.Choices]int{0, 1, 2, 3})
		if (formula.Triangle[saved]{E: q.save(state.E.at, t.E), O: q.save(state.O.at, t.O), M: q.save(state.M.at, t.M)}) != state {
			panic("a step of the chain changes the signs of its state")
		}
		for at := 0; at < choiceBytes; at += c.Bytes() {
			high, low := frameChoices.Plus(at), frameChoices.Plus(choiceBytes+at)
			c.Store(high, c.Low(c.Add(c.ShiftLeft(c.Load(high, word), 1), c.ShiftRight(c.Load(low, word), 63)), 64), word)
			c.Store(low, c.Low(c.ShiftLeft(c.Load(low, word), 1), 64), word)
		}
	})
	lines = append(lines, "DECQ DX", "JNZ step")

	block(func(_ lanes, q quadForm[Q]) {
		q.write(chainState.Plus(8*l.callerQuad), q.restore(state.M))
		q.write(chainState.Plus(16*l.callerQuad), q.restore(state.O))
	})
	bounds := r.bounds()
	if l.items == 1 {
		bounds = "No value overflows. Operands are at most p, and results below 2^127 + 2^120."
	}
	file.Function(name, bounds, []vector.Pointer{
		{Name: "state", Words: 3 * l.callerQuad, Register: chainState.Base},
		{Name: "differences", Words: 4 * l.callerQuad, Register: chainDifferences.Base},
		{Name: "choices", Words: 2 * formula.Choices * l.items, Register: chainChoices.Base},
	}, frame, lines)
}

func magnitude(x int64) *big.Int { return big.NewInt(max(x, -x)) }
