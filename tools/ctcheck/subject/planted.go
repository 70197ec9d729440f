package main

import "sync/atomic"

// The planted leaks are as small as a leak can be: one bit of the secret moves
// one jump, one address or one operand. Every run must find each of them.

var (
	plantedSecret uint8
	plantedTable  [64]byte
	plantedWords  [2]atomic.Int64
)

func (s *suite) planted() []comparison {
	cases := []secret{{"0", func() { plantedSecret = 0 }}, {"1", func() { plantedSecret = 1 }}}
	plant := func(name, function string, leak func(bit int)) comparison {
		return comparison{name: "planted " + name, leak: function, cases: cases, run: func() {
			sinkInt = s.point.IsIdentity()
			leak(int(plantedSecret))
			sinkInt = s.point.IsIdentity()
		}}
	}
	return []comparison{
		plant("branch", "main.leakByBranch", leakByBranch),
		plant("index", "main.leakByIndex", leakByIndex),
		plant("index into a new block", "main.leakByNewBlock", leakByNewBlock),
		plant("index in a copy", "main.leakByCopy", leakByCopy),
		plant("index of an unused load", "main.leakByUnusedLoad", leakByUnusedLoad),
		plant("division", "main.leakByDivision", leakByDivision),
	}
}

func leakByBranch(bit int) {
	if bit == 1 {
		sinkInt++
	}
}

func leakByIndex(bit int) { sinkInt = int(plantedTable[bit]) }

func leakByNewBlock(bit int) {
	sinkBytes = make([]byte, len(plantedTable))
	sinkBytes[bit] = 1
}

func leakByCopy(bit int) { copy(plantedTable[32:][:16+sinkInt], plantedTable[bit:]) }

// leakByUnusedLoad is atomic so that the compiler keeps it.
func leakByUnusedLoad(bit int) {
	plantedWords[bit&1].Load()
	sinkInt = int(plantedWords[0].Load())
}

func leakByDivision(bit int) { sinkInt = 1000 / (bit + 2) }
