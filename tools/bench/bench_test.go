package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/etajac/etajac/internal/testkit/stopwatch"
)

var allTables = sync.OnceValue(tables)

// BenchmarkPeers is the command's tables, for benchstat.
func BenchmarkPeers(b *testing.B) {
	for _, t := range allTables() {
		for _, c := range t.rows {
			if c.needsPurego() {
				continue
			}
			b.Run(c.label(), func(b *testing.B) {
				watch := stopwatch.New(c.ours, c.peer)
				for b.Loop() {
					watch.Round()
				}
				r := c.result(watch)
				b.ReportMetric(1000*r.Ours, "ns/op")
				b.ReportMetric(r.ratio(), "ratio")
			})
		}
	}
}

func quickly(c comparison) (result, error) { return measureHere(c, 0), nil }

// Each operation panics if it fails, so this shows that the rows time successes.
func TestEveryRowRunsAndIsDrawn(t *testing.T) {
	results := must(report(new(strings.Builder), allTables(), regexp.MustCompile(""), quickly))
	path := filepath.Join(t.TempDir(), "chart.svg")
	if err := writeChart(path, results); err != nil {
		t.Fatal(err)
	}
	var chart struct {
		Bars []struct {
			Height string `xml:"height,attr"`
		} `xml:"rect"`
	}
	if err := xml.Unmarshal(must(os.ReadFile(path)), &chart); err != nil {
		t.Fatal(err)
	}
	bars := 0
	for _, rect := range chart.Bars {
		if rect.Height == "14" {
			bars++
		}
	}
	if bars == 0 || bars != len(results) {
		t.Errorf("%d bars for %d rows", bars, len(results))
	}
}

func TestRowsAreSelectedByLabel(t *testing.T) {
	for pattern, want := range map[string]int{"k127.*ECDH / circl": 2, "^as5-5e37": 1, "no such row": 0} {
		var out strings.Builder
		_, err := report(&out, allTables(), regexp.MustCompile(pattern), quickly)
		if got := strings.Count(out.String(), "\n| `"); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q selects %d rows with error %v, want %d", pattern, got, err, want)
		}
	}
}

func TestFailedChartLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	taken := filepath.Join(dir, "chart.svg")
	if err := os.Mkdir(taken, 0o755); err != nil {
		t.Fatal(err)
	}
	if writeChart(taken, []result{{Ours: 1, Theirs: 2}}) == nil {
		t.Error("a chart replaced a directory")
	}
	if left := must(os.ReadDir(dir)); len(left) != 1 {
		t.Errorf("the directory holds %v", left)
	}
}
