package main

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestWelch(t *testing.T) {
	// The means are 2.5 and 6 and the variances 5/3 and 16, so t = -3.5 / sqrt(5/12 + 16/3).
	var a, b moments
	for _, x := range []float64{1, 2, 3, 4} {
		a.add(x)
	}
	for _, x := range []float64{2, 6, 10} {
		b.add(x)
	}
	if got, want := welch(a, b), -3.5/math.Sqrt(5.75); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, _ := new(experiment).worst(); !math.IsNaN(got) {
		t.Errorf("no samples gave t = %v", got)
	}
}

func TestShiftUnderDriftAndOutliers(t *testing.T) {
	for _, shift := range []float64{0, 2} {
		random := rand.New(rand.NewPCG(1, 2))
		var e experiment
		times, classes := make([]float64, roundSize), make([]int, roundSize)
		for range 100 {
			speed := 1000 + 500*random.Float64()
			for i := range times {
				classes[i] = random.IntN(2)
				if times[i] = speed + 10*random.NormFloat64() + shift*float64(classes[i]); random.IntN(50) == 0 {
					times[i] += 1e6 * random.Float64()
				}
			}
			e.add(times, classes)
		}
		if got, _ := e.worst(); got > threshold != (shift > 0) {
			t.Errorf("a shift of %v gave t = %v", shift, got)
		}
	}
}
