// Command bench times etajac against other Go libraries and prints the ratios
// as Markdown. Run it from the module with
//
//	go run ./tools/bench [-time 2s] [-chart FILE.svg]
//
// ETAJAC_CPU_OFF=ifma,vnni gives the table without AVX-512.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/testkit/stopwatch"
)

// result is a comparison measured, in microseconds an item.
type result struct {
	Name, PeerName     string
	Target, Ours, Peer float64
}

func (r result) ratio() float64 { return r.Ours / r.Peer }

func (c comparison) result(watch *stopwatch.Watch) result {
	ns := watch.Medians()
	return result{c.name, c.peerName, c.target, ns[0] / 1000 / float64(c.items), ns[1] / 1000}
}

func measure(duration time.Duration, rows ...comparison) (results []result) {
	for _, c := range rows {
		watch := stopwatch.New(c.ours, c.peer)
		watch.Round()
		for start := time.Now(); time.Since(start) < duration; {
			watch.Round()
		}
		results = append(results, c.result(watch))
	}
	return results
}

// measurePurego builds this command again without assembly, for both sides.
func measurePurego(duration time.Duration) (results []result, err error) {
	cmd := exec.Command("go", "run", "-tags", "purego", "github.com/etajac/etajac/tools/bench", "-purego-row", "-time", duration.String())
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, err
	}
	return results, json.Unmarshal(out, &results)
}

func main() {
	log.SetFlags(0)
	duration := flag.Duration("time", 2*time.Second, "how long to measure each row")
	chart := flag.String("chart", "", "write a chart of the first table to this SVG `file`, replacing it")
	puregoRow := flag.Bool("purego-row", false, "print only the purego row, as JSON (used by the command itself)")
	flag.Parse()
	if *puregoRow {
		if err := json.NewEncoder(os.Stdout).Encode(measure(*duration, puregoTarget())); err != nil {
			log.Fatal(err)
		}
		return
	}

	purego, err := measurePurego(*duration)
	if err != nil {
		log.Fatalf("the purego row: %v", err)
	}
	results := append(measure(*duration, targets()...), purego...)
	fmt.Printf("%s, %s, CPU path %v\n\n", runtime.Version(), runtime.GOARCH, cpufeature.Available())
	fmt.Println("| Operation | Peer | Ours, µs | Peer, µs | Ratio | Target |\n|---|---|--:|--:|--:|--:|")
	for _, r := range results {
		verdict := ""
		if r.ratio() > r.Target {
			verdict = ", missed"
		}
		fmt.Printf("| %s | %s | %.1f | %.1f | %.2f | %g%s |\n", r.Name, r.PeerName, r.Ours, r.Peer, r.ratio(), r.Target, verdict)
	}
	fmt.Println("\n| Operation | Peer | Ours, µs | Peer, µs | Ratio |\n|---|---|--:|--:|--:|")
	for _, r := range measure(*duration, others()...) {
		fmt.Printf("| %s | %s | %.2f | %.2f | %.2f |\n", r.Name, r.PeerName, r.Ours, r.Peer, r.ratio())
	}
	if *chart != "" {
		if err := writeChart(*chart, results); err != nil {
			log.Fatal(err)
		}
	}
}
