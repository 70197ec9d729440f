package p127

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/tools/gen/internal/interval"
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
	// save stores a quad in the frame, and returns how later code finds it.
	save(at vector.Address, x Q) saved
	restore(s saved) Q
	// flush returns the code so far, and the bytes of frame that it needs. Only
	// saved quads outlast it.
	flush() (lines []string, frame int)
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

	// The frame starts with the high words of the choices, and then the low ones.
	frameChoices = vector.Address{Base: vector.FrameBase}
)

func (l chainLayout) choiceBytes() int { return 8 * formula.Choices * l.items }

// quadAt returns a place in the frame. The first seven hold the state and the differences.
func (l chainLayout) quadAt(i int) vector.Address {
	if (i+1)*l.savedQuad <= l.isa.Kept*l.isa.Bytes() {
		return vector.KeptRegisters.Plus(i * l.savedQuad)
	}
	return frameChoices.Plus(2*l.choiceBytes() + i*l.savedQuad)
}

const savedQuads = 7

// shiftChoices moves the choices to the frame, less their first bits.
func (l chainLayout) shiftChoices(file *vector.File, from vector.Address, bits uint) []string {
	b := file.NewBlock(l.isa)
	for at := 0; at < l.choiceBytes(); at += b.Bytes() {
		high, low := b.Load(from.Plus(at), interval.Word), b.Load(from.Plus(l.choiceBytes()+at), interval.Word)
		b.Store(frameChoices.Plus(at), b.Low(b.Add(b.ShiftLeft(high, bits), b.ShiftRight(low, 64-bits)), 64), interval.Word)
		b.Store(frameChoices.Plus(l.choiceBytes()+at), b.Low(b.ShiftLeft(low, bits), 64), interval.Word)
	}
	lines, _ := b.Compile(vector.Address{})
	return lines
}

// writeChain emits a kernel.Chain: the whole loop over formula.ChainStep.
func writeChain[Q any](file *vector.File, name, bounds string, s *formula.Surface, l chainLayout, q quadForm[Q]) {
	lines, frame := l.shiftChoices(file, chainChoices, 0), 0
	flush := func(after ...string) {
		more, used := q.flush()
		lines, frame = slices.Concat(lines, more, after), max(frame, used)
	}
	operand := func(at vector.Address, i int) vector.Address { return at.Plus(8 * i * l.callerQuad) }

	state := formula.Triangle[saved]{
		E: q.save(l.quadAt(0), q.integers(s.Theta)),
		M: q.save(l.quadAt(1), q.read(operand(chainState, 1))),
		O: q.save(l.quadAt(2), q.read(operand(chainState, 2))),
	}
	var differences [4]saved
	for i := range differences {
		differences[i] = q.save(l.quadAt(3+i), q.read(operand(chainDifferences, i)))
	}
	flush(fmt.Sprintf("MOVQ $%d, DX", chainSteps), "PCALIGN $64", "step:")

	t := formula.ChainStep(q, s.ChainConstants(),
		formula.Triangle[Q]{E: q.restore(state.E), M: q.restore(state.M), O: q.restore(state.O)},
		[4]Q{q.restore(differences[0]), q.restore(differences[1]), q.restore(differences[2]), q.restore(differences[3])},
		[formula.Choices]int{0, 1, 2, 3})
	if (formula.Triangle[saved]{O: q.save(state.O.at, t.O), E: q.save(state.E.at, t.E), M: q.save(state.M.at, t.M)}) != state {
		panic("a step of the chain changes the signs of its state")
	}
	flush(append(l.shiftChoices(file, frameChoices, 1), "DECQ DX", "JNZ step")...)

	q.write(operand(chainState, 1), q.restore(state.M))
	q.write(operand(chainState, 2), q.restore(state.O))
	flush()
	file.Function(name, bounds, []vector.Pointer{
		{Name: "state", Words: 3 * l.callerQuad, Register: chainState.Base},
		{Name: "differences", Words: 4 * l.callerQuad, Register: chainDifferences.Base},
		{Name: "choices", Words: 2 * formula.Choices * l.items, Register: chainChoices.Base},
	}, frame, lines)
}

func magnitude(x int64) *big.Int { return big.NewInt(max(x, -x)) }
