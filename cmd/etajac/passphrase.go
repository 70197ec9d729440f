package main

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/cmd/etajac/internal/keystrokes"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/internal/protocol/textfile"
	"github.com/etajac/etajac/keyfile"
)

// tries is how often a passphrase may be typed.
const tries = 3

var errDiffer = errors.New("the passphrases differ")

func passphraseFileFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "passphrase-file", "", "take the private key's passphrase from the first line of `FILE`")
}

// newPassphrase reads the file, or asks twice at the terminal if there is none.
func (a *app) newPassphrase(keyName, file, fileFlag string) ([]byte, error) {
	if err := keyformat.CheckCipher(); err != nil {
		return nil, err
	}
	if file != "" {
		passphrase, err := a.readPassphrase(file)
		return []byte(passphrase), err
	}
	var passphrase string
	err := a.retry(errDiffer, func() error {
		return a.ask(func(prompt promptFunc) (err error) {
			passphrase, err = askTwice(prompt, keyName)
			return err
		})
	})
	if errors.Is(err, errNoTerminal) {
		err = fmt.Errorf("%w; use %s", err, fileFlag)
	}
	return []byte(passphrase), err
}

func askTwice(prompt promptFunc, keyName string) (string, error) {
	typed, err := prompt("New passphrase for " + keyName + ": ")
	if err != nil {
		return "", err
	}
	passphrase, err := typed.Text()
	if err != nil {
		return "", err
	}
	if err := keyformat.CheckPassphrase(passphrase); err != nil {
		return "", err
	}
	if typed, err = prompt("The same again: "); err != nil {
		return "", err
	}
	if again, err := typed.Text(); err != nil || again != passphrase {
		return "", errDiffer
	}
	return passphrase, nil
}

// unlock calls open with the passphrase from the file, or from the terminal if
// there is none.
func (a *app) unlock(keyName, file string, open func(passphrase string) error) error {
	if err := keyformat.CheckCipher(); err != nil {
		return about(keyName, err)
	}
	if file != "" {
		passphrase, err := a.readPassphrase(file)
		if err != nil {
			return err
		}
		return noteSpaces(open(passphrase), passphrase)
	}
	err := a.retry(keyfile.ErrPassphrase, func() error { return a.unlockByTyping(keyName, open) })
	if errors.Is(err, errNoTerminal) {
		err = fmt.Errorf("%w; use --passphrase-file", err)
	}
	return err
}

func (a *app) unlockByTyping(keyName string, open func(passphrase string) error) error {
	var typed keystrokes.Line
	if err := a.ask(func(prompt promptFunc) (err error) {
		typed, err = prompt("Passphrase for " + displayName(keyName) + ": ")
		return err
	}); err != nil {
		return err
	}
	passphrase, err := typed.Text()
	switch {
	case err != nil:
		err = about(keyName, fmt.Errorf("%w (%w)", keyfile.ErrPassphrase, err))
	case passphrase == "":
		return keyformat.CheckPassphrase(passphrase)
	default:
		err = noteSpaces(open(passphrase), passphrase)
	}
	shortened := typed.Shortened()
	if !errors.Is(err, keyfile.ErrPassphrase) || shortened == passphrase || shortened == "" {
		return err
	}
	if shortErr := open(shortened); !errors.Is(shortErr, keyfile.ErrPassphrase) {
		if err = shortErr; err == nil {
			a.warn("%s is locked with a shortened passphrase: an earlier etajac dropped some of the characters typed; "+
				"set a new one with 'etajac passphrase'", displayName(keyName))
		}
	}
	return err
}

// retry makes another attempt after that mistake.
func (a *app) retry(mistake error, attempt func() error) error {
	for try := 1; ; try++ {
		err := attempt()
		if try == tries || !errors.Is(err, mistake) {
			return err
		}
		a.terminal.tell(fmt.Sprintf("%v; try again.", err))
	}
}

func noteSpaces(err error, passphrase string) error {
	if errors.Is(err, keyfile.ErrPassphrase) && strings.TrimSpace(passphrase) != passphrase {
		return fmt.Errorf("%w (the passphrase given starts or ends with a space, which counts)", err)
	}
	return err
}

// readPassphrase returns a file's first line.
func (a *app) readPassphrase(file string) (string, error) {
	data, err := a.readSmall(file)
	if unread, ok := errors.AsType[fileError](err); ok && file != stream && !exists(file) {
		// It may be the passphrase itself, in place of a file's name.
		return "", about("the passphrase's file", unread.err)
	}
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return "", about(file, err)
	}
	line, _, _ := strings.Cut(string(text), "\n")
	switch err = keyformat.CheckPassphrase(line); {
	case line == "":
		err = errors.New("the passphrase, on its first line, is empty")
	case strings.ContainsRune(line, utf8.RuneError):
		err = errors.New("the passphrase is not Unicode text; save the file as UTF-8")
	}
	return line, about(file, err)
}
