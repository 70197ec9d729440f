//go:build !unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
)

func prepareSignals() []os.Signal { return []os.Signal{os.Interrupt} }

func interruptIsIgnored() bool { return false }

func interruptJob() {}

// dieBy returns the status that stands for Ctrl-C.
func dieBy(os.Signal) (status int) {
	if runtime.GOOS == "windows" {
		return -0x3FFFFEC6 // STATUS_CONTROL_C_EXIT, 0xC000013A
	}
	return statusError
}

// Windows has access lists, of which a file's mode says nothing.
func readableByOthers(fs.FileInfo) bool { return false }

func keepOwner(string, fs.FileInfo) error { return nil }

func hasOtherLinks(fs.FileInfo) bool { return false }

func openTerminal() (in, out *os.File, err error) {
	if runtime.GOOS != "windows" {
		return nil, nil, errors.ErrUnsupported
	}
	if in, err = os.OpenFile("CONIN$", os.O_RDWR, 0); err != nil {
		return nil, nil, err
	}
	if out, err = os.OpenFile("CONOUT$", os.O_WRONLY, 0); err != nil {
		_ = in.Close()
		return nil, nil, err
	}
	return in, out, nil
}
