package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/etajac/etajac/cmd/etajac/internal/atomicfile"
	"github.com/etajac/etajac/internal/protocol/keyfile"
	"github.com/etajac/etajac/internal/protocol/textfile"
)

const (
	privateMode fs.FileMode = 0o600
	publicMode  fs.FileMode = 0o644
)

// checkNew reports, before any long work, why a file could not be created.
func checkNew(path string) error {
	dir, name := filepath.Split(path)
	switch info, err := os.Lstat(path); {
	case name == "", err == nil && info.IsDir():
		return about(path, errors.New("it is a folder; give a file name"))
	case err == nil:
		return about(path, errors.New("it already exists, and is left as it is"))
	case !errors.Is(err, fs.ErrNotExist):
		return about(path, err)
	}
	probe, err := os.CreateTemp(dir+".", ".tmp-")
	if err != nil {
		return about(path, fmt.Errorf("cannot create it: %w", cause(err)))
	}
	return about(path, errors.Join(probe.Close(), os.Remove(probe.Name())))
}

// create writes a new file, whole or not at all.
func create(path string, data []byte, mode fs.FileMode) error {
	return about(path, atomicfile.Create(path, data, mode))
}

// signatureTarget reports whether writing a signature to path replaces a file.
// Force replaces an old signature or an empty file, and never anything else.
func (a *app) signatureTarget(path string, force bool) (replace bool, err error) {
	info, err := os.Lstat(path)
	if err != nil || info.IsDir() {
		return false, checkNew(path)
	}
	if !info.Mode().IsRegular() {
		return false, about(path, errors.New("it exists and is not a regular file; use --out - for standard output"))
	}
	what := "not just a signature"
	if info.Size() <= keyfile.MaxSize {
		data, err := a.readSmall(path)
		if err != nil {
			return false, err
		}
		switch f, err := keyfile.Parse(data); {
		case err == nil && f.Kind != keyfile.Signature:
			what = f.String()
		case len(data) == 0, err == nil && holdsOnly(data, f):
			if !force {
				return false, about(path, errors.New("it already exists; add --force to replace it"))
			}
			return true, nil
		}
	}
	return false, about(path, fmt.Errorf("it already exists and is %s, so it is never overwritten", what))
}

// holdsOnly reports whether data has no text beside f, where a key could be.
func holdsOnly(data []byte, f *keyfile.File) bool {
	text, err := textfile.Decode(data)
	return err == nil && len(bytes.Join(bytes.Fields(text), nil)) == len(bytes.Join(bytes.Fields(f.Marshal()), nil))
}
