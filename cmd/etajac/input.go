package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/etajac/etajac/internal/protocol/keyformat"
)

// stream is the name of standard input or output.
const stream = "-"

// input is a file that is open for reading.
type input struct {
	io.Reader
	size  int64       // the bytes to come, or -1 if it is not a regular file
	info  fs.FileInfo // nil if it is not a file of the system
	close func()
}

// open opens a file, a pipe or standard input. It refuses a device such as
// /dev/zero, which never ends.
func (a *app) open(path string) (*input, error) {
	in := &input{Reader: a.stdin, size: -1, close: func() {}}
	if isStdin(path) {
		if a.stdinUsed {
			return nil, usagef("only one file can be standard input")
		}
		a.stdinUsed = true
	} else {
		// Opening a named pipe waits for its writer.
		file, err := await(a.ctx, func() (*os.File, error) { return os.Open(path) })
		if err != nil {
			return nil, about(path, err)
		}
		in.Reader, in.close = file, func() { _ = file.Close() }
	}
	file, ok := in.Reader.(*os.File)
	if !ok {
		return in, nil
	}
	info, err := file.Stat()
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("it is a folder, not a file")
	case info.Mode().IsRegular():
		offset, _ := file.Seek(0, io.SeekCurrent)
		in.size = max(info.Size()-offset, 0)
	case info.Mode()&fs.ModeCharDevice != 0 && in.Reader != a.stdin && path != os.DevNull && !isTerminal(file):
		err = errors.New("it is a device, not a file")
	}
	if err != nil {
		in.close()
		return nil, about(path, err)
	}
	in.info = info
	return in, nil
}

func isStdin(path string) bool { return path == stream || path == "/dev/stdin" }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// announce explains the wait if in has to be typed, and reports whether it does.
func (a *app) announce(in *input) bool {
	typed := isTerminal(in.Reader)
	if typed {
		a.say("Reading from the terminal until the end of input.")
	}
	return typed
}

// readSmall reads a key, signature, passphrase or parameter file.
func (a *app) readSmall(path string) ([]byte, error) {
	in, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer in.close()
	a.announce(in)
	data, err := await(a.ctx, func() ([]byte, error) { return io.ReadAll(io.LimitReader(in, keyformat.MaxSize+1)) })
	if err == nil && len(data) > keyformat.MaxSize {
		err = fmt.Errorf("it is larger than %s, too large for a key, signature, passphrase or parameter file", byteCount(keyformat.MaxSize))
	}
	if err == nil && in.info != nil && readableByOthers(in.info) {
		if f, err := keyformat.Parse(data); err == nil && f.Kind == keyformat.PrivateKey {
			a.warnReadable(path, in.info)
		}
	}
	return data, about(path, err)
}

func (a *app) warnReadable(path string, info fs.FileInfo) {
	a.warn("the private key in %s is readable by others (permissions %04o); 'chmod 600' keeps it to you", displayName(path), info.Mode().Perm())
}

// isTerminal reports whether a reader or writer is a terminal.
func isTerminal[T any](stream T) bool {
	file, ok := any(stream).(*os.File)
	if !ok {
		return false
	}
	// Fd would make the file blocking, and Close could then not end a read.
	raw, err := file.SyscallConn()
	return err == nil && raw.Control(func(fd uintptr) { ok = term.IsTerminal(int(fd)) }) == nil && ok
}

// fileError is an error with the name of the file that it is about.
type fileError struct {
	path string
	err  error
}

func (e fileError) Error() string { return displayName(e.path) + ": " + plain(e.err) }
func (e fileError) Unwrap() error { return e.err }

// about adds a file's name to err, which may be nil.
func about(path string, err error) error {
	if err == nil || errors.Is(err, errInterrupted) {
		return err
	}
	return fileError{path, cause(err)}
}

// cause drops the system call's name from an error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// plain is err's text without the names of Go packages.
func plain(err error) string {
	parts := strings.Split(err.Error(), ": ")
	kept := parts[:0]
	for _, part := range parts {
		switch part {
		case "params", "group", "encoding", "hec", "endo", "field", "kex", "sign", "keyfile", "etajac":
		default:
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, ": ")
}

func displayName(path string) string {
	if path == stream {
		return "standard input"
	}
	return path
}
