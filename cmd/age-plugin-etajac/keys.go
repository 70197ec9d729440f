package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/etajac/etajac/hybrid/agehybrid"
	"github.com/etajac/etajac/internal/protocol/textfile"
)

const (
	stream          = "-" // the name of standard input or output
	maxIdentityFile = 1 << 20
)

// streams is where a run reads and writes.
type streams struct {
	stdin          io.Reader
	stdout, stderr io.Writer
}

// keygen writes a new identity to out.
func (s streams) keygen(out string) error {
	// Windows drops the dots and spaces at a name's end.
	if strings.EqualFold(filepath.Ext(strings.TrimRight(out, ". ")), ".pub") {
		return errors.New("an identity's name cannot end in .pub, which marks a public key")
	}
	identity, err := agehybrid.GenerateIdentity()
	if err != nil {
		return err
	}
	secret, err := identity.MarshalText()
	if err != nil {
		return err
	}
	return s.emit(out, 0o600, func(w io.Writer) error {
		s.warnIfReadable(w)
		_, err := fmt.Fprintf(w, "# public key: %s\n%s\n", identity.Recipient(), secret)
		return err
	})
}

// recipients writes to out the recipient of each identity in the file at path.
func (s streams) recipients(path, out string) error {
	text, err := s.readIdentities(path)
	if err != nil {
		return err
	}
	var recipients []byte
	for i, line := range strings.Split(string(text), "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		identity, err := agehybrid.ParseIdentity(line)
		if err != nil {
			return fmt.Errorf("line %d of KEY: %w", i+1, err)
		}
		recipients = fmt.Appendln(recipients, identity.Recipient())
	}
	if recipients == nil {
		return errors.New("KEY holds no identity")
	}
	return s.emit(out, 0o644, func(w io.Writer) error {
		_, err := w.Write(recipients)
		return err
	})
}

func (s streams) readIdentities(path string) ([]byte, error) {
	input := s.stdin
	if path != stream {
		f, err := os.Open(path)
		if err != nil { // the name may be a secret, given in the wrong place
			return nil, fmt.Errorf("opening KEY: %w", errors.Unwrap(err))
		}
		defer func() { _ = f.Close() }()
		input = f
	}
	s.warnIfReadable(input)
	data, err := io.ReadAll(io.LimitReader(input, maxIdentityFile+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxIdentityFile {
		return nil, fmt.Errorf("an identity file has at most %d bytes", maxIdentityFile)
	}
	return textfile.Decode(data)
}

// emit has write fill standard output or a new file, which an error removes.
func (s streams) emit(path string, mode os.FileMode, write func(io.Writer) error) error {
	if path == stream {
		return write(s.stdout)
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if err = errors.Join(write(f), f.Sync(), f.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

// warnIfReadable takes the reader or writer of an identity. Windows has no permission bits.
func (s streams) warnIfReadable(readerOrWriter any) {
	f, ok := readerOrWriter.(*os.File)
	if !ok || runtime.GOOS == "windows" {
		return
	}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() && info.Mode().Perm()&0o044 != 0 {
		_, _ = io.WriteString(s.stderr, "age-plugin-etajac: warning: others can read the identity's file; 'chmod 600' keeps it to you\n")
	}
}
