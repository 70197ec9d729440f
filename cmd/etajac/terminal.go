package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/etajac/etajac/cmd/etajac/internal/keystrokes"
)

var errNoTerminal = errors.New("a passphrase is needed and there is no terminal to type it at")

// console is the terminal itself, since standard input may be data. It stays
// open, so that what is typed ahead reaches the next prompt.
type console struct {
	in, out *os.File
	keys    *keystrokes.Reader
}

// promptFunc shows a prompt, and reads a line without echo.
type promptFunc func(prompt string) (keystrokes.Line, error)

// ask runs a dialogue. Echo is off before the first prompt shows, and in raw
// mode Ctrl-C arrives as input, so every path restores the terminal.
func (a *app) ask(dialogue func(promptFunc) error) error {
	if a.terminal == nil {
		in, out, err := a.openTerminal()
		if err != nil {
			return errNoTerminal
		}
		a.terminal = &console{in, out, keystrokes.NewReader(in, !interruptIsIgnored())}
	}
	c := a.terminal
	fd := int(c.in.Fd())
	state, err := term.MakeRaw(fd)
	if err != nil {
		return fmt.Errorf("turning off the terminal's echo: %w", err)
	}
	err = dialogue(func(prompt string) (keystrokes.Line, error) {
		_, _ = c.out.WriteString(printable(prompt))
		defer func() { _, _ = c.out.WriteString("\r\n") }()
		line, err := await(a.ctx, c.keys.ReadLine)
		if err != nil && !errors.Is(err, errInterrupted) {
			err = fmt.Errorf("reading the passphrase: %w", err)
		}
		return line, err
	})
	_ = term.Restore(fd, state)
	switch {
	case errors.Is(err, keystrokes.ErrInterrupt):
		a.typedInterrupt()
		return errInterrupted
	case errors.Is(err, io.EOF):
		return errInterrupted
	}
	return err
}

// tell writes a line to the person at the prompt, wherever standard error goes.
func (c *console) tell(text string) { _, _ = c.out.WriteString(printable(text) + "\n") }

func (c *console) close() {
	if c != nil {
		_, _ = c.in.Close(), c.out.Close()
	}
}
