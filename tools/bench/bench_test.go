package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/testkit/stopwatch"
)

// BenchmarkPeers is the command's tables, for benchstat.
func BenchmarkPeers(b *testing.B) {
	for _, c := range slices.Concat(targets(), others()) {
		b.Run(c.name+" against "+c.peerName, func(b *testing.B) {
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

// Each operation panics if it fails, so this shows that the rows time successes.
func TestEveryRowRunsAndIsDrawn(t *testing.T) {
	results := measure(0, slices.Concat(targets(), []comparison{puregoTarget()})...)
	measure(0, others()...)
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
	if bars != len(results) {
		t.Errorf("%d bars for %d rows", bars, len(results))
	}
}
