//go:build !linux

package atomicfile

import (
	"errors"
	"io/fs"
)

func createUnnamed(string, []byte, fs.FileMode) error { return errors.ErrUnsupported }
