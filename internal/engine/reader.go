package engine

import (
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Secrecy says whether tables must be scanned, or may be indexed.
type Secrecy bool

// The secrecy of scalars.
const (
	Secret Secrecy = false
	Public Secrecy = true
)

// reader turns digits into operands of AddEntry.
type reader struct {
	scan                    kernel.Scan // nil to index the table, with one lane only
	operand, entry, indexes []uint64
	negate                  *uint64
	bits, laneStep          int
}

func (c *core) newReader(w *vm.Work, p *plan, secrecy Secrecy) reader {
	operand := c.takeOperand(w)
	r := reader{nil, operand, operand[:c.stride()], w.Take(c.lanes), &operand[c.entryWords()], p.digitBits(), p.windows}
	if secrecy == Secret {
		r.scan = c.scan
	}
	return r
}

// read takes lane i's digit from digits[i laneStep].
func (r *reader) read(table, digits []uint64) []uint64 {
	var negate uint64
	for lane := len(r.indexes) - 1; lane >= 0; lane-- {
		index, minus := splitDigit(digits[lane*r.laneStep], r.bits)
		r.indexes[lane] = index
		negate = negate<<1 | minus
	}
	if r.scan == nil {
		copy(r.entry, table[int(r.indexes[0])*len(r.entry):])
	} else {
		r.scan(r.entry, table, r.indexes)
	}
	*r.negate = negate
	return r.operand
}
