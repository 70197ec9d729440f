package memory

import (
	"strings"
	"testing"
)

func TestFit(t *testing.T) {
	for _, c := range []struct {
		each         Bytes
		wanted, want int
	}{{GiB, 8, 3}, {GiB, 2, 2}, {3 * GiB, 8, 1}} {
		if got, err := (3 * GiB).Fit(c.each, c.wanted); got != c.want || err != nil {
			t.Errorf("%+v: got %d, %v", c, got, err)
		}
	}
	if _, err := (300 * MiB).Fit(GiB+1, 1); err == nil || !strings.Contains(err.Error(), "1.1 GiB of memory, and this machine can spare 300 MiB") {
		t.Errorf("got %v", err)
	}
}
