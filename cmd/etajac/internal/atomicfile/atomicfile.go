// Package atomicfile creates a file whole or not at all.
//
// The data goes to a temporary file in the same folder, which takes the final
// name once it is on disk. On Linux that file has no name until then, so even
// a killed process leaves nothing. Elsewhere, and for the instant before a
// replacement, it is a hidden file, which every error path removes. A command
// that catches interrupts (signal.NotifyContext) therefore leaves nothing on
// any system.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Create writes a new file with the given permissions, less the umask. If path
// exists, even as a dangling link, the error matches fs.ErrExist.
func Create(path string, data []byte, mode fs.FileMode) error {
	err := createUnnamed(path, data, mode)
	if errors.Is(err, errors.ErrUnsupported) {
		err = createNamed(path, data, mode)
	}
	return finish(path, err)
}

// Replace is Create, except that it replaces a regular file at path. After an
// error that file is as it was.
func Replace(path string, data []byte, mode fs.FileMode) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return finish(path, errors.New("not a regular file"))
	}
	temp := tempName(path)
	err := createUnnamed(temp, data, mode)
	if errors.Is(err, errors.ErrUnsupported) {
		err = writeNew(temp, data, mode)
	}
	if err == nil {
		err = rename(temp, path)
	}
	return finish(path, err)
}

func createNamed(path string, data []byte, mode fs.FileMode) error {
	temp := tempName(path)
	if err := writeNew(temp, data, mode); err != nil {
		return err
	}
	defer func() { _ = os.Remove(temp) }()
	if err := os.Link(temp, path); err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	// FAT has no links: claim the name, then move the data over the claim.
	if err := writeNew(path, nil, mode); err != nil {
		return err
	}
	if err := os.Rename(temp, path); err != nil {
		_ = os.Remove(path)
		return err
	}
	return nil
}

// tempName keeps path's folder as written, since cleaning "link/.." moves it.
func tempName(path string) string { return folder(path) + ".tmp-" + rand.Text() }

func folder(path string) string {
	dir, _ := filepath.Split(path)
	return dir
}

func rename(temp, path string) error {
	err := os.Rename(temp, path)
	if err != nil {
		_ = os.Remove(temp)
	}
	return err
}

func writeNew(path string, data []byte, mode fs.FileMode) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	err = fill(f, data)
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		_ = os.Remove(path)
	}
	return err
}

func fill(f *os.File, data []byte) error {
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Sync()
}

// finish makes the new name durable, or words err in terms of path rather than
// of the temporary file.
func finish(path string, err error) error {
	if err != nil {
		if cause := errors.Unwrap(err); cause != nil {
			err = cause
		}
		return &fs.PathError{Op: "write", Path: path, Err: err}
	}
	// Not every system can sync a folder, and the file is whole either way.
	if dir, err := os.Open(folder(path) + "."); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return nil
}
