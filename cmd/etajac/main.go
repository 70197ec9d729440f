// Etajac agrees keys and signs files on Jacobians of genus 2 and 3.
//
//	etajac keygen --type kex|sign --out NAME [--set NAME|FILE.json] [--passphrase]
//	etajac derive --key NAME --peer OTHER.pub
//	etajac sign   --key NAME --out FILE.sig FILE
//	etajac verify --key NAME.pub --sig FILE.sig FILE
//	etajac pubkey NAME
//	etajac inspect FILE
//	etajac params list|show|check|search
//
// The exit status is 0 for success, 1 for a signature or parameter set that
// does not verify, and 2 for any other error. docs/command.md is the manual.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"unicode"

	"github.com/etajac/etajac/internal/protocol/keyfile"
	"github.com/etajac/etajac/params"
)

const (
	statusOK       = 0
	statusRejected = 1
	statusError    = 2
)

var errInterrupted = errors.New("interrupted")

// app is one run of the command.
type app struct {
	ctx          context.Context // ends at an interrupt
	stdin        io.Reader
	stderr       io.Writer
	openTerminal func() (in, out *os.File, err error)
	costs        keyfile.Costs

	// out holds the results. run writes them at once, so that one check covers
	// every write to standard output.
	out       bytes.Buffer
	insecure  bool
	stdinUsed bool
}

func main() {
	ignoreBrokenPipe()
	ctx, stop := signal.NotifyContext(context.Background(), interrupts()...)
	a := &app{ctx: ctx, stdin: os.Stdin, stderr: os.Stderr, openTerminal: openTerminal, costs: keyfile.DefaultCosts()}
	status := a.run(os.Args[1:], os.Stdout)
	stop()
	os.Exit(status)
}

// run returns the exit status.
func (a *app) run(args []string, stdout io.Writer) int {
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for os.Args
	cmd, err := root.ExecuteC()
	if a.out.Len() > 0 {
		if _, writeErr := await(a.ctx, func() (int64, error) { return a.out.WriteTo(stdout) }); writeErr != nil {
			err = fmt.Errorf("writing to standard output: %w", cause(writeErr))
		}
	}
	if err == nil {
		return statusOK
	}
	a.say("etajac: %v", err)
	if errors.As(err, new(usageError)) {
		a.say("Run '%s --help' for usage.", cmd.CommandPath())
	}
	if errors.Is(err, keyfile.ErrSignature) || errors.Is(err, params.ErrUnsound) || errors.Is(err, params.ErrWeak) {
		return statusRejected
	}
	return statusError
}

// say writes a line to standard error.
func (a *app) say(format string, args ...any) {
	_, _ = fmt.Fprintln(a.stderr, printable(fmt.Sprintf(format, args...)))
}

// result adds a line to standard output.
func (a *app) result(format string, args ...any) {
	a.out.WriteString(printable(fmt.Sprintf(format, args...)) + "\n")
}

// printable keeps a file's name from driving the terminal or forging a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return '?'
		}
		return r
	}, text)
}

// await runs work that may block or take long, and abandons it at an interrupt.
// Files are never written this way, so an interrupt cannot cut a write short.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		if ctx.Err() == nil {
			return o.value, o.err
		}
	case <-ctx.Done():
	}
	var none T
	return none, errInterrupted
}
