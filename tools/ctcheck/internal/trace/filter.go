package trace

import (
	"errors"
	"fmt"
)

// Sink receives traces. Start and Finish enclose the events of each.
type Sink interface {
	Start() error
	Add([]Event)
	Finish() error
}

// Filter cuts a tracer's events into traces, and removes the three things that
// differ between runs of the same code on the same data:
//
//   - The scheduler, which a function's prologue enters through morestack. All
//     from the function's entry to its restart is dropped.
//   - The allocator's state. Its own instructions are dropped, the size asked
//     for is kept, and an address inside the i-th block that a trace allocates
//     becomes i and the offset. A secret index into a new block still shows.
//   - The runtime's side of a type assertion, which draws a random number.
//
// The rest of the runtime, such as memmove and maps, stays in the trace.
type Filter struct {
	program *Program
	sink    Sink
	state   state
	pending []Event

	call, callee uint32 // the call that left the trace
	restart      uint32 // the entry of the function that called morestack
	depth        int    // how often that call is active
	blocks       []block
	low, high    uint64 // the bounds of blocks
	visited      []bool // by offset into the text: a jump has gone here
}

type state int

const (
	outside state = iota
	inside
	inRuntime
	rescheduling
	restarting
)

type block struct{ start, size uint64 }

const (
	callSize = 5
	// held is more events than a prologue has; they may yet be dropped.
	held      = 128
	batchSize = 4096
)

// NewFilter returns a filter that feeds sink.
func NewFilter(p *Program, sink Sink) *Filter {
	return &Filter{program: p, sink: sink, visited: make([]bool, p.textEnd-p.textStart)}
}

// Consume takes the next events of a tracer.
func (f *Filter) Consume(events []Event) error {
	for _, e := range events {
		if f.state == inside && e.Target <= division {
			if e.Target == access && f.low <= e.Value && e.Value < f.high {
				e.Value = f.rename(e.Value)
			}
			f.pending = append(f.pending, e)
		} else if err := f.step(e); err != nil {
			return err
		}
	}
	if ready := len(f.pending) - held; ready > batchSize {
		f.release(ready)
	}
	return nil
}

func (f *Filter) step(e Event) error {
	p := f.program
	switch {
	case f.state == outside:
		if e.Target != p.begin {
			return fmt.Errorf("an event outside the markers, at %v", p.place(e.PC))
		}
		f.state, f.blocks, f.low, f.high = inside, f.blocks[:0], 1<<63, 0
		return f.sink.Start()
	case e.Target == p.begin:
		return errors.New("a trace has no end marker")
	case f.state == inside:
		return f.jump(e)
	case e.Target == p.end:
		return fmt.Errorf("the runtime never came back to %v", p.place(f.call))
	case f.state == inRuntime && e.PC == f.call && e.Target == f.callee:
		f.depth++
	case f.state == inRuntime && e.Target == f.call+callSize:
		if f.depth--; f.depth > 0 {
			break
		}
		if f.state = inside; f.callee == p.allocator {
			b := &f.blocks[len(f.blocks)-1]
			b.start = e.Value
			f.low, f.high = min(f.low, b.start), max(f.high, b.start+b.size)
		}
	case f.state == rescheduling && e.Target == f.call+callSize:
		f.state = restarting
	case f.state == restarting && e.Target == f.restart:
		f.state = inside
	}
	return nil
}

func (f *Filter) jump(e Event) error {
	switch p := f.program; e.Target {
	case p.end:
		f.release(len(f.pending))
		f.state = outside
		return f.sink.Finish()
	case p.morestack, p.morestackNoContext:
		f.state, f.call, f.restart = rescheduling, e.PC, p.entry(e.PC)
		for i := len(f.pending) - 1; i >= max(0, len(f.pending)-held); i-- {
			if f.pending[i].Target == f.restart {
				f.pending = f.pending[:i+1]
				return nil
			}
		}
		return fmt.Errorf("morestack is called outside a prologue, at %v", p.place(e.PC))
	case p.allocator:
		f.state, f.call, f.callee, f.depth = inRuntime, e.PC, e.Target, 1
		f.blocks = append(f.blocks, block{size: e.Value})
	case p.typeAssert, p.interfaceSwitch:
		f.state, f.call, f.callee, f.depth, e.Value = inRuntime, e.PC, e.Target, 1, 0
	default:
		e.Value = 0
		if offset := e.Target - p.textStart; offset < uint32(len(f.visited)) {
			f.visited[offset] = true
		}
	}
	f.pending = append(f.pending, e)
	return nil
}

func (f *Filter) rename(address uint64) uint64 {
	for i, b := range f.blocks {
		if offset := address - b.start; offset < b.size {
			return 1<<63 | uint64(i)<<32 | offset
		}
	}
	return address
}

func (f *Filter) release(count int) {
	f.sink.Add(f.pending[:count])
	f.pending = f.pending[:copy(f.pending, f.pending[count:])]
}

// Close reports a trace that has not ended.
func (f *Filter) Close() error {
	if f.state != outside {
		return errors.New("the last trace has no end marker")
	}
	return nil
}

// Called returns the start of each function that was entered inside a trace.
func (f *Filter) Called() (places []Place) {
	p := f.program
	for _, function := range p.lines.Funcs {
		if offset := uint32(function.Entry) - p.textStart; offset < uint32(len(f.visited)) && f.visited[offset] {
			places = append(places, p.place(uint32(function.Entry)))
		}
	}
	return places
}
