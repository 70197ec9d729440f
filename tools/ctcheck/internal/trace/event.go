// Package trace records what a timing attacker could observe of a Go program on
// linux/amd64, and compares recordings.
//
// A trace is the jumps taken, the addresses accessed and the operands of
// integer divisions, on one thread, from a call of the program's function
// main.begin to a call of main.end.
package trace

import "os"

// Event is one observation of the instruction at PC.
type Event struct {
	PC     uint32
	Target uint32 // where a jump goes, or else access or division
	Value  uint64 // AX at a jump, or else the address or an operand
}

const (
	access   = 0
	division = 1
)

// Tracer runs a program to its end, passes its events to consume, and returns
// its standard output.
type Tracer interface {
	Run(p *Program, args []string, consume func([]Event) error) (stdout []byte, err error)
}

// environment has the collector and preemption by signal switched off.
func environment(moreDebug string) []string {
	return append(os.Environ(), "GOMAXPROCS=1", "GOGC=off", "GOMEMLIMIT=off", "GODEBUG=asyncpreemptoff=1"+moreDebug)
}
