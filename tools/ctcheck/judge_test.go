package main

import (
	"strings"
	"testing"

	"github.com/etajac/etajac/tools/ctcheck/internal/trace"
)

// outcome is a comparer's answer for one trace.
type outcome struct {
	events int
	d      *trace.Difference
}

func (outcome) Reset()                             {}
func (outcome) Add([]trace.Event)                  {}
func (o outcome) Finish() (int, *trace.Difference) { return o.events, o.d }

func TestJudge(t *testing.T) {
	differsIn := func(function string) outcome {
		return outcome{100, &trace.Difference{At: trace.Place{Function: function, File: "f.go", Line: 7}}}
	}
	same, planted, cases := outcome{events: 100}, differsIn("main.leak"), []string{"a", "b"}
	for want, outcomes := range map[string][]outcome{
		"":                       {same, planted, same, same},
		"engine.walk (f.go:7)":   {same, planted, same, differsIn("engine.walk")},
		"the leak was missed":    {same, same, same, same},
		"but the traces differ":  {same, differsIn("runtime.noise"), same, same},
		"is empty":               {same, planted, {events: 4}, {events: 4}},
		"Add: a trace is miss":   {same, planted, same},
		"plant: a trace is miss": {},
		"more traces":            {same, planted, same, same, same},
	} {
		j := &judge{log: t.Logf, todo: []trace.Comparison{{Name: "plant", Cases: cases, Leak: "main.leak"}, {Name: "Add", Cases: cases}}}
		var err error
		for _, o := range outcomes {
			if j.comparer = o; err == nil {
				if err = j.Start(); err == nil {
					err = j.Finish()
				}
			}
		}
		if err == nil {
			err = j.verdict()
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if new(judge).verdict() == nil {
		t.Error("an empty plan passes")
	}
}
