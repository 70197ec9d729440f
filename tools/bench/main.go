// Command bench times etajac against other Go libraries and prints the ratios
// as Markdown. Run it from the module with
//
//	go run ./tools/bench [-run REGEXP] [-time 2s] [-chart FILE.svg]
//
// -run selects rows by their label, "SET: OPERATION / PEER", such as
// "mestre5-k127: Decode a key and ECDH / circl X25519". ETAJAC_CPU_OFF=ifma,vnni
// gives the tables without AVX-512.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"time"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/testkit/stopwatch"
)

// result is a comparison measured, in microseconds an item.
type result struct {
	title
	Ours, Theirs float64
}

func (r result) ratio() float64 { return r.Ours / r.Theirs }

func (c comparison) result(watch *stopwatch.Watch) result {
	ns := watch.Medians()
	return result{c.title, ns[0] / 1000 / float64(c.items), ns[1] / 1000}
}

// measureHere times a row in this process.
func measureHere(c comparison, duration time.Duration) result {
	watch := stopwatch.New(c.ours, c.peer)
	watch.Round()
	for start := time.Now(); time.Since(start) < duration; {
		watch.Round()
	}
	return c.result(watch)
}

// measure times a row. For a purego row it builds this command again without
// assembly, for both sides.
func measure(c comparison, duration time.Duration) (r result, err error) {
	if !c.needsPurego() {
		return measureHere(c, duration), nil
	}
	cmd := exec.Command("go", "run", "-tags", "purego", "github.com/etajac/etajac/tools/bench", "-child", c.label(), "-time", duration.String())
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return r, fmt.Errorf("%s: %w", c.label(), err)
	}
	return r, json.Unmarshal(out, &r)
}

// report prints the rows that match, and returns those for the chart.
func report(out io.Writer, all []table, selected *regexp.Regexp, measure func(comparison) (result, error)) (charted []result, err error) {
	matched := false
	for _, t := range all {
		header := "\n" + t.heading + "\n\n| Set | Operation | Peer | Ours, µs | Peer, µs | Ratio |\n|---|---|---|--:|--:|--:|\n"
		for _, c := range t.rows {
			if !selected.MatchString(c.label()) {
				continue
			}
			r, err := measure(c)
			if err != nil {
				return nil, err
			}
			if _, err := fmt.Fprintf(out, "%s| `%s` | %s | %s | %.2f | %.2f | %.2f |\n", header, r.Set, r.Operation, r.Peer, r.Ours, r.Theirs, r.ratio()); err != nil {
				return nil, err
			}
			if header, matched = "", true; t.charted {
				charted = append(charted, r)
			}
		}
	}
	if !matched {
		return nil, fmt.Errorf("no row matches %q", selected)
	}
	return charted, nil
}

// serveParent prints one row as JSON, for measure.
func serveParent(label string, duration time.Duration) error {
	for _, t := range tables() {
		for _, c := range t.rows {
			if c.label() == label {
				return json.NewEncoder(os.Stdout).Encode(measureHere(c, duration))
			}
		}
	}
	return fmt.Errorf("no row is labelled %q", label)
}

func run() error {
	pattern := flag.String("run", "", "measure only the rows whose \"SET: OPERATION / PEER\" matches this `regexp`")
	duration := flag.Duration("time", 2*time.Second, "how long to measure each row")
	chart := flag.String("chart", "", "write a chart of the protocols' rows to this SVG `file`, replacing it")
	child := flag.String("child", "", "print the row with this `label` as JSON (used by the command itself)")
	flag.Parse()
	if flag.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; select rows with -run", flag.Arg(0))
	}
	if *child != "" {
		return serveParent(*child, *duration)
	}
	selected, err := regexp.Compile(*pattern)
	if err != nil {
		return fmt.Errorf("-run: %w", err)
	}
	fmt.Printf("%s, %s, CPU path %v\n", runtime.Version(), runtime.GOARCH, cpufeature.Available())
	charted, err := report(os.Stdout, tables(), selected, func(c comparison) (result, error) { return measure(c, *duration) })
	if err != nil || *chart == "" {
		return err
	}
	return writeChart(*chart, charted)
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}
