package main

import (
	"math"
	"slices"
)

// crops are the shares of the quickest samples that are tested. Interruptions
// make a long tail, which hides a small difference.
var crops = [...]float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99, 1}

// moments is a running mean and variance, by Welford's method.
type moments struct{ count, mean, squares float64 }

func (m *moments) add(x float64) {
	m.count++
	step := x - m.mean
	m.mean += step / m.count
	m.squares += step * (x - m.mean)
}

func (m *moments) varianceOfMean() float64 { return m.squares / (m.count - 1) / m.count }

// welch returns Welch's t, or NaN if a class has under two samples.
func welch(a, b moments) float64 {
	if a.count < 2 || b.count < 2 {
		return math.NaN()
	}
	return (a.mean - b.mean) / math.Sqrt(a.varianceOfMean()+b.varianceOfMean())
}

// experiment holds the moments of both classes under each crop.
type experiment [len(crops)][2]moments

// add takes one round of samples. It crops and centres them by that round's own
// percentiles, over both classes, which removes drift in the machine's speed.
func (e *experiment) add(times []float64, classes []int) {
	sorted := slices.Sorted(slices.Values(times))
	for c, share := range crops {
		kept := sorted[:int(math.Ceil(share*float64(len(sorted))))]
		limit, centre := kept[len(kept)-1], kept[len(kept)/2]
		for i, t := range times {
			if t <= limit {
				e[c][classes[i]].add(t - centre)
			}
		}
	}
}

// worst returns the largest |t| of any crop, and class 0's mean less class 1's
// there. t is NaN if no crop has one.
func (e *experiment) worst() (t, difference float64) {
	t = math.NaN()
	for _, classes := range e {
		if u := math.Abs(welch(classes[0], classes[1])); u > t || math.IsNaN(t) {
			t, difference = u, classes[0].mean-classes[1].mean
		}
	}
	return t, difference
}
