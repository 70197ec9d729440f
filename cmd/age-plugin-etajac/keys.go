package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/etajac/etajac/hybrid/agehybrid"
)

const maxIdentityFile = 1 << 20

func identityFile() ([]byte, error) {
	identity, err := agehybrid.GenerateIdentity()
	if err != nil {
		return nil, err
	}
	secret, err := identity.MarshalText()
	if err != nil {
		return nil, err
	}
	return fmt.Appendf(nil, "# public key: %s\n%s\n", identity.Recipient(), secret), nil
}

func recipientFile(path string, input io.Reader) ([]byte, error) {
	if path != "" && path != "-" {
		f, err := os.Open(path)
		if err != nil && strings.Contains(strings.ToUpper(path), "AGE-") {
			return nil, errors.New("KEY cannot be opened, and is not shown as it may be a secret; it must name a file")
		} else if err != nil {
			return nil, err
		}
		defer func() { _ = f.Close() }()
		input = f
	}
	data, err := io.ReadAll(io.LimitReader(input, maxIdentityFile+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxIdentityFile {
		return nil, fmt.Errorf("an identity file has at most %d bytes", maxIdentityFile)
	}
	identity, err := agehybrid.ParseIdentity(string(data))
	if err != nil {
		return nil, err
	}
	return fmt.Appendln(nil, identity.Recipient()), nil
}

// emit writes the result of produce to a new file, or to stdout if path is "" or "-".
func emit(stdout io.Writer, path string, produce func() ([]byte, error)) error {
	data, err := produce()
	if err != nil {
		return err
	}
	if path == "" || path == "-" {
		_, err = stdout.Write(data)
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Sync(), f.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

// othersCanRead reports whether w is a file with loose permissions. Windows has no such bits.
func othersCanRead(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok || runtime.GOOS == "windows" {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode().IsRegular() && info.Mode().Perm()&0o044 != 0
}
