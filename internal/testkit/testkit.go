// Package testkit and the packages below it are for tests alone.
package testkit

import (
	"os"
	"testing"
)

// Long reports whether ETAJAC_LONG is set, as it is in CI. Slow tests run, and
// sampled ones take their full size, only then.
func Long() bool { return os.Getenv("ETAJAC_LONG") != "" && !testing.Short() }

// SkipUnlessLong skips a slow test unless [Long].
func SkipUnlessLong(tb testing.TB) {
	tb.Helper()
	if !Long() {
		tb.Skip("slow: set ETAJAC_LONG=1")
	}
}
