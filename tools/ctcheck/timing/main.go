// Command timing looks for a difference in time between a fixed secret and
// random ones, on this CPU's own path. The method is that of Reparaz, Balasch
// and Verbauwhede, "Dude, is my code constant time?" (2017). It is statistical,
// so it stays out of CI.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

const (
	roundSize = 500
	// threshold is the |t| past which the classes count as different.
	threshold = 4.5
)

func main() {
	log.SetFlags(0)
	sets := flag.String("sets", "mestre5-k127,mestre5-p127,as5-5e37", "named sets, separated by commas")
	only := flag.String("run", "", "time only the operations that match this regular expression, and the control")
	duration := flag.Duration("time", 20*time.Second, "how long to sample each operation")
	flag.Parse()
	selected, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	runtime.LockOSThread()
	debug.SetGCPercent(-1)

	const columns = "%-18v %-15v %9v %8v %16v  %v\n"
	fmt.Println("CPU features:", cpufeature.Available())
	fmt.Printf(columns, "set", "operation", "samples", "max |t|", "fixed - random", "verdict")
	passed := true
	for name := range strings.SplitSeq(*sets, ",") {
		g, err := group.ByName(name)
		if err != nil {
			log.Fatal(err)
		}
		for _, target := range targets(g) {
			if !target.leaks && !selected.MatchString(target.name) {
				continue
			}
			e, samples := measure(target, *duration)
			t, difference := e.worst()
			verdict := "FAIL"
			if target.leaks && t > threshold || !target.leaks && t <= threshold {
				verdict = "ok"
			}
			passed = passed && verdict == "ok"
			fmt.Printf(columns, name, target.name, samples, fmt.Sprintf("%.1f", t), fmt.Sprintf("%.2f ns", difference), verdict)
		}
	}
	if !passed {
		log.Fatalf("timing: |t| must be above %v for the control, and not for the rest", threshold)
	}
}

// measure times rounds of calls, each of a class drawn at random. It drops the
// first round, which warms up.
func measure(target target, duration time.Duration) (e *experiment, samples int) {
	e = new(experiment)
	calls, classes, times := make([]func(), roundSize), make([]int, roundSize), make([]float64, roundSize)
	for round, start := 0, time.Now(); round < 2 || time.Since(start) < duration; round++ {
		runtime.GC()
		for i := range calls {
			classes[i] = rand.IntN(2)
			calls[i] = target.prepare(classes[i] == 0)
		}
		for i, call := range calls {
			before := time.Now()
			call()
			times[i] = float64(time.Since(before))
		}
		if round > 0 {
			e.add(times, classes)
			samples += roundSize
		}
	}
	return e, samples
}
