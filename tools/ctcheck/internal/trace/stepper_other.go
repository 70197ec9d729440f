//go:build !linux || !amd64

package trace

import (
	"errors"
	"os"
)

// Stepper works on linux/amd64 only.
type Stepper struct{}

// Run implements Tracer.
func (Stepper) Run(*Program, []string, func([]Event) error) ([]byte, error) {
	return nil, errors.New("single-stepping needs linux/amd64")
}

func widen(*os.File) {}
