// Package stopwatch times operations against each other. It runs them in turn
// in short bursts, so that a drifting clock or a busy machine affects all alike.
package stopwatch

import (
	"slices"
	"time"
)

// burst is long enough to warm the caches, and short enough that most bursts
// are not preempted.
const burst = 400 * time.Microsecond

// Watch holds the samples of some operations.
type Watch struct {
	operations []func()
	calls      []int
	samples    [][]float64
}

// New warms the operations up, and finds how many calls of each fill a burst.
func New(operations ...func()) *Watch {
	w := &Watch{operations, make([]int, len(operations)), make([][]float64, len(operations))}
	for i, operation := range operations {
		operation()
		for range 3 {
			calls := 0
			for start := time.Now(); time.Since(start) < burst; calls++ {
				operation()
			}
			w.calls[i] = max(w.calls[i], calls, 1)
		}
	}
	return w
}

// Round takes one sample of each operation.
func (w *Watch) Round() {
	for i, operation := range w.operations {
		start := time.Now()
		for range w.calls[i] {
			operation()
		}
		w.samples[i] = append(w.samples[i], float64(time.Since(start))/float64(w.calls[i]))
	}
}

// Medians returns the median nanoseconds a call of each operation.
func (w *Watch) Medians() []float64 {
	medians := make([]float64, len(w.samples))
	for i, samples := range w.samples {
		slices.Sort(samples)
		medians[i] = samples[len(samples)/2]
	}
	return medians
}
