// Command subject is the program that ctcheck traces. It runs each operation on
// each of its secrets between the markers begin and end, and then prints the
// plan of what it ran.
package main

import (
	"crypto/rand"
	"encoding/json"
	"flag"
	"log"
	mathrand "math/rand/v2"
	"os"
	"regexp"
	"runtime"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/tools/ctcheck/internal/trace"
)

// comparison is a trace.Comparison with its code. Each case's load copies its
// secrets to the same variables, so run sees them at the same addresses.
type comparison struct {
	name, leak string
	run        func()
	cases      []secret
}

type secret struct {
	name string
	load func()
}

// The tracers follow the first thread.
func init() { runtime.LockOSThread() }

func main() {
	log.SetFlags(0)
	file := flag.String("file", "", "a vector file or a parameter file")
	only := flag.String("run", "", "a regular expression for the names of the comparisons; the planted leaks always run")
	limit := flag.Int("cases", 0, "the most cases in a comparison that multiplies or hashes; 0 for all")
	list := flag.Bool("list", false, "print the plan and run nothing")
	off := flag.String("off", "", "the value of ETAJAC_CPU_OFF")
	flag.Parse()
	if err := os.Setenv("ETAJAC_CPU_OFF", *off); err != nil {
		log.Fatal(err)
	}

	// Fixed masks make a run repeatable, even on a field so small that they can fail.
	rand.Reader = mathrand.NewChaCha8([32]byte{})
	runtime.MemProfileRate = 0
	growStack(1 << 10)

	s, selected := newSuite(*file, *limit), must(regexp.Compile(*only))
	done := trace.Plan{Features: cpufeature.Available().String()}
	for _, c := range s.comparisons() {
		if c.leak == "" && !selected.MatchString(c.name) {
			continue
		}
		entry := trace.Comparison{Name: c.name, Leak: c.leak}
		for _, secret := range c.cases {
			entry.Cases = append(entry.Cases, secret.name)
		}
		done.Comparisons = append(done.Comparisons, entry)
		if !*list {
			c.trace()
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(done); err != nil {
		log.Fatal(err)
	}
}

func (c *comparison) trace() {
	// The first call builds tables, programs, masks and pooled memory.
	c.cases[0].load()
	c.run()
	for _, secret := range c.cases {
		secret.load()
		begin()
		c.run()
		end()
	}
}

//go:noinline
func begin() {}

//go:noinline
func end() {}

// growStack makes the stack so large that it never moves again. Only the
// collector would shrink it, and that is off.
//
//go:noinline
func growStack(kilobytes int) byte {
	var frame [1024]byte
	if kilobytes > 0 {
		frame[kilobytes%len(frame)] = growStack(kilobytes - 1)
	}
	return frame[kilobytes/2%len(frame)]
}

func must[T any](x T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return x
}
