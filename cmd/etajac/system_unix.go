//go:build unix

package main

import (
	"io/fs"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"
)

// prepareSignals returns the signals to catch. SIGINT is ignored in a script's
// background job, and SIGHUP under nohup.
func prepareSignals() []os.Signal {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is an error like any other
	if interruptIsIgnored() {
		// A shell ignores the two together, but Go's runtime forgets this one.
		signal.Ignore(syscall.SIGQUIT)
	}
	return slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}, signal.Ignored)
}

func interruptIsIgnored() bool { return signal.Ignored(os.Interrupt) }

// interruptJob does what the terminal does at Ctrl-C, when it is not in raw mode.
func interruptJob() { _ = syscall.Kill(0, syscall.SIGINT) }

// dieBy ends the process by a signal that is no longer caught. A container's
// first process survives that, and gets the status that a shell would report.
func dieBy(s os.Signal) (status int) {
	number := s.(syscall.Signal)
	if os.Getpid() != 1 && syscall.Kill(os.Getpid(), number) == nil {
		time.Sleep(time.Second) // another thread may take it
	}
	return 128 + int(number)
}

func openTerminal() (in, out *os.File, err error) {
	tty, err := os.OpenFile("/dev/tty", os.O_RDWR, 0)
	return tty, tty, err
}

func readableByOthers(info fs.FileInfo) bool {
	return info.Mode().IsRegular() && info.Mode()&0o044 != 0
}

// keepOwner gives path the owner of the file that it replaced.
func keepOwner(path string, old fs.FileInfo) error {
	if owner := int(old.Sys().(*syscall.Stat_t).Uid); owner != os.Geteuid() {
		return os.Lchown(path, owner, -1)
	}
	return nil
}

func hasOtherLinks(info fs.FileInfo) bool { return info.Sys().(*syscall.Stat_t).Nlink > 1 }
