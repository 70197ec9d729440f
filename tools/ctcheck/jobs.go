package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/etajac/etajac/params"
)

// path is a build and a CPU to run it on.
type path string

const (
	assembly path = "asm"    // the default build, on valgrind's CPU: MULX and AVX2
	mulx     path = "mulx"   // the same with AVX2 switched off
	lanes    path = "lanes"  // as asm, but taking its lanes wherever AVX-512 would
	portable path = "purego" // -tags purego
	avx512   path = "avx512" // the default build, stepped on the real CPU
)

// switchedOff is the path's ETAJAC_CPU_OFF.
func (p path) switchedOff() string {
	if p == mulx {
		return "avx2"
	}
	return ""
}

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
	{set: "cyclotomic5-p129", path: portable},
	{set: "cyclotomic5-p129", path: assembly},
	{set: "mestre5-k127", path: portable},
	{set: "mestre5-k127", path: mulx},
	{set: "mestre5-k127", path: assembly},
	{set: "mestre5-p127", path: portable},
	{set: "mestre5-p127", path: mulx},
	{set: "mestre5-p127", path: assembly},
	{set: "mestre5-k127", path: lanes, run: "Batch|Base|GenerateKey|Sign"},
}, customJobs)

// avx512Jobs has what is left for the stepper, at a size that it can afford.
var avx512Jobs = []job{
	{set: "mestre5-p127", path: avx512, cases: 3, run: "^(ScalarMult|ScalarBaseMult|ScalarMultBatch|ECDHBatch|Sum|HashToElement|sign.*)$"},
	{set: "mestre5-k127", path: avx512, cases: 3, run: "^(ScalarMult|ScalarMultBatch|ECDH|ECDHBatch)$"},
	{set: "as5-5e37", path: avx512, cases: 2, run: "^ScalarBaseMult$"},
}
