package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/etajac/etajac/tools/ctcheck/internal/trace"
)

// minEvents is more than the markers and an empty call make, and less than any operation.
const minEvents = 16

// comparer is a trace.Comparer.
type comparer interface {
	Reset()
	Add([]trace.Event)
	Finish() (events int, d *trace.Difference)
}

// judge is the trace.Sink that holds each trace to its place in a plan.
type judge struct {
	comparer
	todo []trace.Comparison
	next int // the case of todo[0]
	log  func(format string, args ...any)

	traces, events, leaksFound int
	failures                   []error
	failed                     bool // todo[0] has been reported
}

func (j *judge) Start() error {
	if len(j.todo) == 0 {
		return errors.New("more traces than the plan has")
	}
	if j.next == 0 {
		j.Reset()
		j.failed = false
	}
	return nil
}

func (j *judge) Finish() error {
	events, d := j.comparer.Finish()
	j.traces++
	j.events += events
	c := j.todo[0]
	switch {
	case len(c.Cases) < 2:
		j.fail("it has nothing to compare")
	case events < minEvents:
		j.fail("the trace of %q is empty", c.Cases[j.next])
	case j.next == 0:
	case c.Leak == "" && d != nil:
		j.fail("%q differs from %q at %v", c.Cases[j.next], c.Cases[0], d)
	case c.Leak == "":
	case d == nil:
		j.fail("the leak was missed")
	case !strings.Contains(d.String(), c.Leak):
		j.fail("the leak is in %s, but the traces differ at %v", c.Leak, d)
	default:
		j.leaksFound++
		j.log("%s: found at %v", c.Name, d)
	}
	if j.next++; j.next >= len(c.Cases) {
		if c.Leak == "" && !j.failed {
			j.log("%s: %d equal traces of %d events", c.Name, len(c.Cases), events)
		}
		j.todo, j.next = j.todo[1:], 0
	}
	return nil
}

func (j *judge) fail(format string, args ...any) {
	if !j.failed {
		j.failures = append(j.failures, fmt.Errorf("%s: %s", j.todo[0].Name, fmt.Sprintf(format, args...)))
	}
	j.failed = true
}

// verdict returns nil only if the whole plan was traced and held.
func (j *judge) verdict() error {
	switch {
	case len(j.todo) > 0:
		return errors.Join(append(j.failures, fmt.Errorf("%s: a trace is missing", j.todo[0].Name))...)
	case j.leaksFound == 0:
		return errors.Join(append(j.failures, errors.New("no planted leak was found"))...)
	}
	return errors.Join(j.failures...)
}
