// Package cpufeature says which assembly back ends may run.
//
// The environment variable ETAJAC_CPU_OFF switches features off: it is "all",
// or a comma-separated list of mulx, avx2, vnni, ifma and arm64. Every back
// end gives the same answers, so the variable changes speed alone.
package cpufeature

import (
	"os"
	"runtime"
	"strings"
	"sync"

	"golang.org/x/sys/cpu"
)

// Set is a set of features.
type Set uint

// Each feature stands for everything that its back end needs.
const (
	MULX  Set = 1 << iota // BMI2
	AVX2                  // AVX2
	VNNI                  // AVX-512 F, BW, DQ, VL, VBMI and VNNI
	IFMA                  // AVX-512 F, DQ, VL and IFMA
	ARM64                 // the base arm64 instruction set
)

var names = [...]string{"mulx", "avx2", "vnni", "ifma", "arm64"}

// Has reports whether s holds every feature of t.
func (s Set) Has(t Set) bool { return s&t == t }

// String joins the names of the features with "+", or is "portable".
func (s Set) String() string {
	var on []string
	for i, name := range names {
		if s.Has(1 << i) {
			on = append(on, name)
		}
	}
	if on == nil {
		return "portable"
	}
	return strings.Join(on, "+")
}

// Available returns the features of this CPU and build that are not switched off.
func Available() Set { return available() }

// tools/emulate replaces available, in the tests that it builds.
var available = sync.OnceValue(func() Set { return detect() &^ switchedOff() })

func switchedOff() Set { return parse(os.Getenv("ETAJAC_CPU_OFF")) }

// Paths returns the sets that tests run on: the available features, then the
// same without AVX-512, without AVX2 as well, and none. It omits repeats.
func Paths() []Set {
	paths := []Set{Available()}
	for _, off := range []Set{VNNI | IFMA, AVX2, MULX | ARM64} {
		if last := paths[len(paths)-1]; last&off != 0 {
			paths = append(paths, last&^off)
		}
	}
	return paths
}

func parse(list string) (s Set) {
	for word := range strings.SplitSeq(strings.ToLower(list), ",") {
		word = strings.TrimSpace(word)
		for i, name := range names {
			if word == name || word == "all" {
				s |= 1 << i
			}
		}
	}
	return s
}

func detect() (s Set) {
	if !assembly {
		return 0
	}
	if runtime.GOARCH == "arm64" {
		return ARM64
	}
	if runtime.GOARCH != "amd64" {
		return 0
	}
	x := &cpu.X86
	avx512 := x.HasAVX2 && x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL
	if x.HasBMI2 {
		s |= MULX
	}
	if x.HasAVX2 {
		s |= AVX2
	}
	if avx512 && x.HasAVX512BW && x.HasAVX512VBMI && x.HasAVX512VNNI {
		s |= VNNI
	}
	if avx512 && x.HasAVX512IFMA {
		s |= IFMA
	}
	return s
}
