package main

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/etajac/etajac/internal/protocol/keyfile"
	"github.com/etajac/etajac/internal/protocol/textfile"
)

func passphraseFileFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "passphrase-file", "", "take the private key's passphrase from the first line of `FILE`")
}

// lock puts a new key under a passphrase.
func (a *app) lock(path string, f *keyfile.File, passphraseFile string) (*keyfile.File, error) {
	passphrase, err := a.passphrase(passphraseFile, "New passphrase for "+path+": ", "The same again: ")
	if err != nil {
		return nil, err
	}
	return await(a.ctx, func() (*keyfile.File, error) { return f.Lock(passphrase, a.costs) })
}

// unlock returns a private key in the clear, and asks only if it is locked.
func (a *app) unlock(path string, f *keyfile.File, passphraseFile string) (*keyfile.File, error) {
	if !f.Locked() {
		return f, nil
	}
	passphrase, err := a.passphrase(passphraseFile, "Passphrase for "+displayName(path)+": ")
	if err != nil {
		return nil, err
	}
	unlocked, err := await(a.ctx, func() (*keyfile.File, error) { return f.Unlock(passphrase) })
	if errors.Is(err, keyfile.ErrPassphrase) && strings.TrimSpace(passphrase) != passphrase {
		err = fmt.Errorf("%w (the passphrase given starts or ends with a space, which counts)", err)
	}
	return unlocked, about(path, err)
}

// passphrase reads the file, or asks at the terminal if there is none.
func (a *app) passphrase(file string, prompts ...string) (string, error) {
	if file == "" {
		return a.ask(prompts)
	}
	data, err := a.readSmall(file)
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return "", about(file, err)
	}
	line, _, _ := strings.Cut(string(text), "\n")
	switch {
	case line == "":
		err = errors.New("the passphrase, on its first line, is empty")
	case strings.ContainsRune(line, utf8.RuneError):
		// Every bad byte decodes alike, which would weaken the passphrase.
		err = errors.New("the passphrase is not Unicode text; save the file as UTF-8")
	case strings.HasPrefix(line, "-----BEGIN "):
		err = errors.New("it is a PEM file, not a passphrase")
	}
	return line, about(file, err)
}

// ask reads the same passphrase at each prompt. It uses the terminal itself,
// since standard input may be data. Echo is off before the first prompt shows,
// and in raw mode Ctrl-C arrives as input, so every path restores the terminal.
func (a *app) ask(prompts []string) (string, error) {
	in, out, err := a.openTerminal()
	if err != nil {
		return "", errors.New("a passphrase is needed and there is no terminal to type it at; use --passphrase-file")
	}
	defer func() { _, _ = in.Close(), out.Close() }()
	fd := int(in.Fd())
	state, err := term.MakeRaw(fd)
	if err != nil {
		return "", fmt.Errorf("turning off the terminal's echo: %w", err)
	}
	defer func() { _ = term.Restore(fd, state) }()
	terminal := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{in, out}, "")

	var passphrase string
	for i, prompt := range prompts {
		typed, err := await(a.ctx, func() (string, error) { return terminal.ReadPassword(printable(prompt)) })
		switch {
		case errors.Is(err, io.EOF), errors.Is(err, errInterrupted):
			_, _ = out.WriteString("\r\n")
			return "", errInterrupted
		case err != nil && !errors.Is(err, term.ErrPasteIndicator):
			return "", fmt.Errorf("reading the passphrase: %w", err)
		case i > 0 && typed != passphrase:
			return "", errors.New("the passphrases differ")
		case typed == "":
			return "", errors.New("the passphrase is empty")
		}
		passphrase = typed
	}
	return passphrase, nil
}
