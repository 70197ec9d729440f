//go:build !amd64 || purego

package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

// Scans returns the scan for single-lane fields; this build has no others.
func Scans(cpufeature.Set) (single, vector Scan) { return scanPortable, nil }
