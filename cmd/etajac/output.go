package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/etajac/etajac/cmd/etajac/internal/atomicfile"
	"github.com/etajac/etajac/internal/protocol/keyformat"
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

// checkPrivateName refuses a name under which a private key would be handed out.
// Windows drops the dots and spaces at a name's end.
func checkPrivateName(path string) error {
	if strings.EqualFold(filepath.Ext(strings.TrimRight(path, ". ")), publicSuffix) {
		return about(path, fmt.Errorf("a private key's name cannot end in %s, which marks a public key", publicSuffix))
	}
	return nil
}

// checkWritten warns of a file system that ignored a private key's mode.
func (a *app) checkWritten(path string) {
	if info, err := os.Stat(path); err == nil && readableByOthers(info) {
		a.warnReadable(path, info)
	}
}

// hasSiblings reports whether a name can be made up beside path. It cannot for
// standard input, nor under /dev and /proc, but for the plain folder /dev/shm.
func hasSiblings(path string) bool {
	under := func(folder string) bool { return strings.HasPrefix(resolveFolder(path), folder) }
	return !isStdin(path) && (under("/dev/shm/") || !under("/dev/") && !under("/proc/"))
}

// resolveFolder returns path from the root, with no link but its last name.
func resolveFolder(path string) string {
	dir, name := filepath.Split(path)
	if !filepath.IsAbs(dir) {
		wd, _ := os.Getwd()
		dir = wd + string(filepath.Separator) + dir
	}
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		dir = resolved
	}
	return filepath.Join(dir, name)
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
	if info.Size() <= keyformat.MaxSize {
		data, err := a.readSmall(path)
		if err != nil {
			return false, err
		}
		switch f, err := keyformat.Parse(data); {
		case err == nil && f.Kind != keyformat.Signature:
			what = f.String()
		case len(data) == 0, err == nil && f.Comment == "" && holdsOnly(data, f):
			if !force {
				return false, about(path, errors.New("it already exists; add --force to replace it"))
			}
			return true, nil
		}
	}
	return false, about(path, fmt.Errorf("it already exists and is %s, so it is never overwritten", what))
}

// holdsOnly reports whether data has no text beside f, where a key could be.
func holdsOnly(data []byte, f *keyformat.File) bool {
	text, err := textfile.Decode(data)
	if err != nil {
		return false
	}
	words := bytes.Fields(text)
	return len(words) == 1 && oneLineKey.Match(words[0]) ||
		len(bytes.Join(words, nil)) == len(bytes.Join(bytes.Fields(f.Marshal()), nil))
}

var oneLineKey = regexp.MustCompile(`^etajac-v1(:[[:alnum:]-]+){3}$`)
