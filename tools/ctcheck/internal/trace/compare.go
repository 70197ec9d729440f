package trace

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// Comparer compares traces with the first since Reset.
//
// Two traces are equal if their lengths and 64-bit running hashes are. Of the
// first it keeps one byte of the running hash for each event, which finds the
// first event that differs, or one time in 256 a later one.
type Comparer struct {
	program   *Program
	reference []byte
	digest    uint64
	recorded  bool

	hash       uint64
	count      int
	previous   Event
	difference *Difference
}

// Difference is where a trace first leaves the reference.
type Difference struct {
	Event int    // its position in the trace
	What  string // what the trace does there
	// A jump that only the reference takes lies between After and At.
	At, After Place
	Caller    Place // of the runtime, if At is in it and the call is recent
}

func (d *Difference) String() string {
	text := fmt.Sprintf("event %d, %s in %v", d.Event, d.What, d.At)
	if d.After != d.At {
		text += ", after " + d.After.String()
	}
	if d.Caller != (Place{}) {
		text += ", called from " + d.Caller.String()
	}
	return text
}

// NewComparer returns a comparer for traces of p.
func NewComparer(p *Program) *Comparer { return &Comparer{program: p} }

// Reset makes the next trace the reference.
func (c *Comparer) Reset() { c.reference, c.recorded = c.reference[:0], false }

// Add takes the next events of the current trace.
func (c *Comparer) Add(events []Event) {
	const odd = 0x9e3779b97f4a7c15
	hash, count, previous := c.hash, c.count, c.previous
	for i, e := range events {
		hash = bits.RotateLeft64((hash^(uint64(e.PC)<<32|uint64(e.Target)))*odd, 32)
		hash = bits.RotateLeft64((hash^e.Value)*odd, 8)
		if !c.recorded {
			c.reference = append(c.reference, byte(hash))
		} else if c.difference == nil && (count >= len(c.reference) || c.reference[count] != byte(hash)) {
			c.difference = c.describe(count, e, previous)
			c.difference.Caller = c.caller(events[:i+1])
		}
		count, previous = count+1, e
	}
	c.hash, c.count, c.previous = hash, count, previous
}

func (c *Comparer) describe(position int, e, previous Event) *Difference {
	d := &Difference{Event: position, What: "a jump", At: c.program.place(e.PC)}
	switch e.Target {
	case access:
		d.What = "an address"
	case division:
		d.What = "a division's operand"
	case c.program.allocator:
		d.What = "an allocation"
	}
	if previous.Target > division && previous.Target != c.program.allocator {
		d.After = c.program.place(previous.Target)
	} else {
		d.After = c.program.place(previous.PC)
	}
	return d
}

// caller returns where events last were before they went into the runtime for good.
func (c *Comparer) caller(events []Event) Place {
	for i, e := range slices.Backward(events) {
		if p := c.program.place(e.PC); strings.HasPrefix(p.Function, "runtime.") {
			continue
		} else if i < len(events)-1 {
			return p
		}
		break
	}
	return Place{}
}

// Finish ends the current trace. It returns its length, and nil if it is the
// reference or equal to it.
func (c *Comparer) Finish() (events int, d *Difference) {
	events, d = c.count, c.difference
	if !c.recorded {
		c.digest, c.recorded = c.hash, true
	} else if d == nil && (c.count != len(c.reference) || c.hash != c.digest) {
		d = c.describe(c.count, c.previous, c.previous)
		d.What = "the end"
	}
	c.hash, c.count, c.previous, c.difference = 0, 0, Event{}, nil
	return events, d
}
