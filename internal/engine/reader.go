package engine

import (
	"github.com/etajac/etajac/internal/engine/kernel"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Secrecy says whether scalars or seeds may steer branches and addresses.
type Secrecy bool

// The values of Secrecy.
const (
	Secret Secrecy = false
	Public Secrecy = true
)

// reader turns digits into operands of AddEntry.
type reader struct {
	scan             kernel.Scan // nil to index the table, with one lane only
	operand          signedEntry
	scanned, indexes []uint64
	negate           *uint64
	bits, laneStep   int
}

func (c *core) newReader(w *vm.Work, p *plan, secrecy Secrecy) reader {
	operand := c.takeSignedEntry(w)
	r := reader{nil, operand, operand.words[:c.entryStride()], w.Take(c.lanes), c.negatedLanes(operand), p.digitBits, p.windows}
	if secrecy == Secret {
		r.scan = c.scan
	}
	return r
}

// read takes lane i's digit from digits[i laneStep].
func (r *reader) read(table row[entry], digits []uint64) signedEntry {
	var negate uint64
	for lane := len(r.indexes) - 1; lane >= 0; lane-- {
		index, minus := splitDigit(digits[lane*r.laneStep], r.bits)
		r.indexes[lane] = index
		negate = negate<<1 | minus
	}
	if r.scan == nil {
		copy(r.scanned, table.at(int(r.indexes[0])).words)
	} else {
		r.scan(r.scanned, table.words, r.indexes)
	}
	*r.negate = negate
	return r.operand
}
