// Package memory fits counts of points to the machine's memory.
package memory

import (
	"fmt"
	"math"
)

// Bytes is an amount of memory.
type Bytes int64

// Units.
const (
	MiB Bytes = 1 << 20
	GiB Bytes = 1 << 30
)

// String rounds up.
func (b Bytes) String() string {
	if b < GiB {
		return fmt.Sprintf("%d MiB", (b+MiB-1)/MiB)
	}
	return fmt.Sprintf("%.1f GiB", math.Ceil(10*float64(b)/float64(GiB))/10)
}

// assumed stands in where the system does not say what it has.
const assumed = 4 * GiB

// Budget returns what counts may take now: three quarters of the available
// memory, but always enough for a small count.
func Budget() Bytes {
	b := available()
	if math.MaxInt == math.MaxInt32 {
		b = min(b, 2*GiB)
	}
	return max(b/4*3, 256*MiB)
}

// Fit returns how many jobs fit in b, up to wanted. It is an error if none does.
func (b Bytes) Fit(each Bytes, wanted int) (int, error) {
	if each > b {
		return 0, fmt.Errorf("one count may need %v of memory, and this machine can spare %v", each, b)
	}
	return int(min(int64(wanted), int64(b/each))), nil
}
