package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/tools/ctcheck/internal/trace"
)

// path is a build and a CPU to run it on.
type path string

const (
	assembly path = "asm"    // the default build, on valgrind's CPU: MULX and AVX2
	portable path = "purego" // -tags purego
	avx512   path = "avx512" // the default build, stepped on the real CPU
)

// job is one traced process.
type job struct {
	set   string // a named set, or the name of a sample parameter file
	path  path
	cases int    // see the subject's -cases
	run   string // see the subject's -run
}

func (j job) String() string { return j.set + " " + string(j.path) }

func (j job) file() string {
	if slices.Contains(params.Names(), j.set) {
		return filepath.Join("testdata", "vectors", j.set+".json")
	}
	if j.set == "wide-extension" {
		return filepath.Join("tools", "ctcheck", "testdata", j.set+".json")
	}
	return filepath.Join("testdata", "params", j.set+".json")
}

// The custom sets reach the back ends that no named set uses.
var customJobs = []job{
	{set: "large-prime", path: assembly, cases: 3},
	{set: "dense-modulus", path: assembly},
	{set: "wide-extension", path: assembly, cases: 4},
	{set: "mestre-genus2", path: portable, cases: 4},
}

// extensionCases is what -all affords a named set that is not over a prime field.
const extensionCases = 6

// isOverExtension reports whether a named set's name ends in a field such as 5e37.
func isOverExtension(set string) bool { return strings.Contains(fieldOf(set), "e") }

func fieldOf(set string) string { return set[strings.LastIndex(set, "-")+1:] }

// defaultJobs has every back end once, longest first. The engine above the back
// ends is the same for all, so the cheap sets take every case.
var defaultJobs = slices.Concat([]job{
	{set: "as7-7e37", path: assembly, cases: extensionCases},
	{set: "as5-5e37", path: portable, cases: extensionCases},
	{set: "as5-5e37", path: assembly},
	{set: "cyclotomic5-p129", path: assembly},
	{set: "mestre5-k127", path: portable},
	{set: "mestre5-k127", path: assembly},
	{set: "mestre5-p127", path: portable},
	{set: "mestre5-p127", path: assembly},
}, customJobs)

// avx512Jobs has what is left for the stepper, at a size that it can afford.
var avx512Jobs = []job{
	{set: "mestre5-p127", path: avx512, cases: 3, run: "^(ScalarMult|ScalarBaseMult|ScalarMultBatch|ECDHBatch|HashToElement|sign.*)$"},
	{set: "mestre5-k127", path: avx512, cases: 3, run: "^(ECDH|ECDHBatch)$"},
	{set: "as5-5e37", path: avx512, cases: 2, run: "^ScalarBaseMult$"},
}

// confirmPath checks that the functions which ran are those of the job's back
// end. Without it a CPU that lacks a feature would pass in its place.
func (j job) confirmPath(called []trace.Place) error {
	const module = "github.com/etajac/etajac/"
	var ours []trace.Place
	for _, f := range called {
		if !strings.HasPrefix(f.Function, module) {
			continue
		}
		if j.path == portable && f.IsAssembly() {
			return fmt.Errorf("the portable build ran assembly: %v", f)
		}
		ours = append(ours, f)
	}
	for _, part := range j.backEnd() {
		if !slices.ContainsFunc(ours, func(f trace.Place) bool { return strings.Contains(f.Function, part) }) {
			return fmt.Errorf("the back end did not run: no traced function has %q in its name", part)
		}
	}
	return nil
}

// backEnd returns parts of the names of functions that must run.
func (j job) backEnd() []string {
	switch j.set {
	case "mestre5-p127", "mestre5-k127":
		return map[path][]string{assembly: {"MULX", "AVX2"}, portable: {"/p127."}, avx512: {"IFMA"}}[j.path]
	case "cyclotomic5-p129":
		return []string{"/p129."}
	case "large-prime":
		return []string{"/prime."}
	case "dense-modulus":
		return []string{"/extension.(*narrow)"}
	case "wide-extension":
		return []string{"/extension.(*wide)"}
	case "mestre-genus2":
		return []string{"/smallchar."}
	}
	if !slices.Contains(params.Names(), j.set) {
		return []string{"/internal/"}
	}
	// Each named field of small characteristic ends its set's name and is in its functions'.
	field := fieldOf(j.set)
	return map[path][]string{assembly: {field + "AVX2"}, portable: {"/smallchar.", field}, avx512: {field + "VNNI"}}[j.path]
}
