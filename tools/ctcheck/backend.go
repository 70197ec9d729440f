package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/tools/ctcheck/internal/trace"
)

// witness is a part of the name of a function that an operation must run.
type witness struct{ operation, part string }

// anyOperation is for a function that all work on the curve runs.
const anyOperation = ""

// confirmPath checks that the functions which ran are those of the job's back
// end. Without it a CPU that lacks a feature would pass in its place.
func (j job) confirmPath(plan []trace.Comparison, called []trace.Place) error {
	const module = "github.com/etajac/etajac/"
	var ours []trace.Place
	for _, f := range called {
		switch {
		case !strings.HasPrefix(f.Function, module):
			continue
		case j.path == portable && f.IsAssembly():
			return fmt.Errorf("the portable build ran assembly: %v", f)
		case j.path == mulx && strings.Contains(f.Function, "AVX2"):
			return fmt.Errorf("AVX2 is off, but ran: %v", f)
		}
		ours = append(ours, f)
	}
	for _, w := range j.backEnd() {
		due := w.operation == anyOperation || slices.ContainsFunc(plan, func(c trace.Comparison) bool { return c.Name == w.operation })
		if due && !slices.ContainsFunc(ours, func(f trace.Place) bool { return strings.Contains(f.Function, w.part) }) {
			return fmt.Errorf("the back end did not run: no traced function has %q in its name", w.part)
		}
	}
	return nil
}

// witnesses is for the sets over prime fields that have compiled kernels.
var witnesses = map[string]map[path][]witness{
	"mestre5-k127": {
		assembly: {{anyOperation, "MULX"}, {"ScalarMult", "chainAVX2"}, {"ECDH", "chainAVX2"}, {"ECDHBatch", "chainsAVX2"}, {"HashToElement", "threeInvSqrtsAVX2"}},
		mulx:     {{anyOperation, "MULX"}, {"ScalarMult", "mestre5k127StepMULX"}, {"ECDH", "mestre5k127StepMULX"}},
		lanes:    {{"ScalarMultBatch", "chainsAVX2"}, {"ECDHBatch", "chainsAVX2"}, {"ScalarBaseMult", "addWindowsInLanes"}},
		portable: {{anyOperation, "/p127."}, {"ScalarMult", "mestre5k127StepGo"}, {"ECDH", "mestre5k127StepGo"}},
		avx512:   {{anyOperation, "IFMA"}, {"ECDH", "chainIFMA"}, {"ScalarMultBatch", "chainsIFMA"}, {"ECDHBatch", "chainsIFMA"}},
	},
	"mestre5-p127": {
		assembly: {{anyOperation, "MULX"}, {"ScalarMultBatch", "AddEntryAVX2"}, {"ECDHBatch", "AddEntryAVX2"}, {"HashToElement", "threeInvSqrtsAVX2"}},
		mulx:     {{anyOperation, "MULX"}},
		portable: {{anyOperation, "/p127."}, {"ScalarMult", "mestre5p127DoubleGo"}},
		avx512:   {{anyOperation, "IFMA"}, {"ScalarMultBatch", "AddEntryIFMA"}, {"ScalarBaseMult", "addWindowsInLanes"}},
	},
	"cyclotomic5-p129": {
		assembly: {{anyOperation, "/p129."}, {"ScalarMult", "p129DoubleMULX"}},
		mulx:     {{anyOperation, "/p129."}, {"ScalarMult", "p129DoubleMULX"}},
		portable: {{anyOperation, "/p129."}, {"ScalarMult", "p129DoubleGo"}},
		avx512:   {{anyOperation, "/p129."}},
	},
}

// customFields has the field's code for each of customJobs.
var customFields = map[string]string{
	"large-prime":    "/prime.",
	"dense-modulus":  "/extension.(*narrow)",
	"wide-extension": "/extension.(*wide)",
	"mestre-genus2":  "/smallchar.",
}

func (j job) backEnd() []witness {
	byPath, compiled := witnesses[j.set]
	if j.path == lanes && byPath[lanes] == nil {
		j.path = assembly
	}
	if compiled {
		return byPath[j.path]
	}
	if !slices.Contains(params.Names(), j.set) {
		return []witness{{anyOperation, cmp.Or(customFields[j.set], "/internal/")}}
	}
	// Each named field of small characteristic ends its set's name and is in its functions'.
	field := fieldOf(j.set)
	if suffix, ok := map[path]string{assembly: "AVX2", avx512: "VNNI"}[j.path]; ok {
		return []witness{{anyOperation, field + suffix}, {"ScalarMult", "sum" + field + suffix}}
	}
	return []witness{{anyOperation, "portableField" + field}, {"ScalarMult", field + ").RunSums"}}
}
