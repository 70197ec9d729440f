// Etajac agrees keys and signs files on Jacobians of genus 2 and 3.
//
//	etajac keygen --type kex|sign --out NAME [--set NAME|FILE.json] [--passphrase]
//	etajac derive --key NAME --peer OTHER.pub
//	etajac sign   --key NAME FILE...
//	etajac verify --key NAME.pub [--key OTHER.pub ...] FILE...
//	etajac pubkey NAME
//	etajac passphrase NAME
//	etajac inspect FILE...
//	etajac params list|show|check|search|count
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
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
)

const (
	statusOK       = 0
	statusRejected = 1
	statusError    = 2
)

// app is one run of the command.
type app struct {
	ctx            context.Context // ends at an interrupt
	stdin          io.Reader
	stderr         io.Writer
	openTerminal   func() (in, out *os.File, err error)
	typedInterrupt func() // passes on a Ctrl-C from a prompt

	args   []string
	hidden []string // what no message may repeat
	stdout io.Writer
	// out holds the results. Only flush writes them, so that one check covers
	// every write to standard output.
	out       bytes.Buffer
	terminal  *console // nil until the first prompt
	insecure  bool
	stdinUsed bool
}

func main() {
	a := &app{stdin: os.Stdin, stderr: os.Stderr, openTerminal: openTerminal}
	exit := a.catchInterrupts()
	exit(a.run(os.Args[1:], os.Stdout))
}

// run returns the exit status.
func (a *app) run(args []string, stdout io.Writer) int {
	a.args, a.hidden, a.stdout = args, bareKeys(args), stdout
	defer func() { a.terminal.close() }()
	cmd, err := a.execute()
	if writeErr := a.flush(); writeErr != nil {
		err = writeErr
	}
	if err == nil {
		return statusOK
	}
	a.say("etajac: %v", err)
	if errors.As(err, new(usageError)) {
		a.say("Run '%s --help' for usage.", cmd.CommandPath())
	}
	return statusOf(err)
}

func (a *app) execute() (*cobra.Command, error) {
	root := a.rootCommand()
	if err := refuseSecrets(a.args); err != nil {
		return root, err
	}
	root.SetArgs(append([]string{}, a.args...)) // cobra takes nil for os.Args
	cmd, err := root.ExecuteC()
	if err == nil {
		if err = checkHelpIsAlone(cmd); err != nil {
			a.out.Reset()
		}
	}
	return cmd, err
}

func statusOf(err error) int {
	if failed, ok := errors.AsType[failures](err); ok {
		return failed.status
	}
	if errors.Is(err, sign.ErrSignature) || errors.Is(err, params.ErrUnsound) || errors.Is(err, params.ErrWeak) {
		return statusRejected
	}
	return statusError
}

// failures sums up the errors of several files, which have been reported.
type failures struct {
	error
	status int // the highest
}

// forEach goes on to the next file after one fails. done is what happens to a
// file, as in "signed".
func (a *app) forEach(paths []string, done string, do func(path string) error) error {
	if len(paths) == 1 {
		return do(paths[0])
	}
	failed, status := 0, statusOK
	for _, path := range paths {
		switch err := do(path); {
		case errors.Is(err, errInterrupted):
			return err
		case err != nil:
			a.say("etajac: %v", err)
			failed, status = failed+1, max(status, statusOf(err))
		}
		if err := a.flush(); err != nil {
			return err
		}
	}
	if failed == 0 {
		return nil
	}
	return failures{fmt.Errorf("%d of %d files could not be %s", failed, len(paths), done), status}
}

// flush writes the results so far to standard output.
func (a *app) flush() error {
	if a.out.Len() == 0 {
		return nil
	}
	text := bytes.Clone(a.out.Bytes())
	a.out.Reset()
	if _, err := await(a.ctx, func() (int, error) { return a.stdout.Write(text) }); err != nil {
		return fmt.Errorf("writing to standard output: %w", cause(err))
	}
	return nil
}

// say writes a line to standard error.
func (a *app) say(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	for _, word := range a.hidden {
		text = strings.ReplaceAll(text, word, "(not shown, as it may be a key)")
	}
	_, _ = fmt.Fprintln(a.stderr, printable(text))
}

func (a *app) warn(format string, args ...any) { a.say("etajac: warning: "+format, args...) }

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
