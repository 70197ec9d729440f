// Package keystrokes reads a passphrase from a terminal in raw mode, and drops
// no character in silence.
package keystrokes

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	ctrlC     = 0x03
	ctrlD     = 0x04
	ctrlH     = 0x08
	ctrlU     = 0x15
	ctrlW     = 0x17
	backspace = 0x7f

	maxLineSize = 1 << 20
)

// ErrInterrupt is Ctrl-C.
var ErrInterrupt = errors.New("interrupted")

// Reader splits keystrokes into lines.
type Reader struct {
	in            *bufio.Reader
	interruptible bool
}

// NewReader returns a reader of in. If it is not interruptible, Ctrl-C only
// discards the line so far, as it does at a terminal where SIGINT is ignored.
func NewReader(in io.Reader, interruptible bool) *Reader {
	return &Reader{bufio.NewReader(in), interruptible}
}

// Line is the keystrokes before Enter.
type Line []byte

// ReadLine returns [io.EOF] for Ctrl-D on an empty line.
func (r *Reader) ReadLine() (Line, error) {
	var line Line
	for len(line) <= maxLineSize {
		switch key, err := r.in.ReadByte(); {
		case err != nil:
			return nil, err
		case key == ctrlC && r.interruptible:
			return nil, ErrInterrupt
		case key == ctrlC:
			line = nil
		case key == ctrlD && len(line.edited()) == 0:
			return nil, io.EOF
		case key == '\r', key == '\n':
			if next, _ := r.in.Peek(min(1, r.in.Buffered())); key == '\r' && string(next) == "\n" {
				_, _ = r.in.Discard(1) // a pasted line ends in both
			}
			return line, nil
		default:
			line = append(line, key)
		}
	}
	return nil, errors.New("the line is too long")
}

// edited applies Backspace, Ctrl-W and Ctrl-U, and removes the brackets that a
// terminal may put around pasted text.
func (l Line) edited() []byte {
	var text []byte
	for _, key := range []byte(strings.NewReplacer("\x1b[200~", "", "\x1b[201~", "").Replace(string(l))) {
		switch key {
		case backspace, ctrlH:
			_, size := utf8.DecodeLastRune(text)
			text = text[:len(text)-size]
		case ctrlW:
			text = text[:bytes.LastIndexByte(bytes.TrimRight(text, " "), ' ')+1]
		case ctrlU:
			text = text[:0]
		default:
			text = append(text, key)
		}
	}
	return text
}

// Text returns what was typed, or an error if a file could not hold the same.
func (l Line) Text() (string, error) {
	switch text := string(l.edited()); {
	case strings.ContainsRune(text, utf8.RuneError):
		return "", errors.New("what was typed is not Unicode text; set the terminal to UTF-8")
	case strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\t' }):
		return "", errors.New("what was typed holds a control key, such as an arrow or Escape")
	default:
		return text, nil
	}
}

// Shortened returns what [term.Terminal] makes of the line, which is what the
// first release locked keys with. It drops tabs, bytes that are not UTF-8 and
// all past 4096 characters, and it moves the cursor at an arrow.
func (l Line) Shortened() string {
	// After a bad byte it waits for another key, so Enter comes more than once.
	keys := replay(append(bytes.Clone(l), bytes.Repeat([]byte("\r"), utf8.UTFMax+1)...))
	text, _ := term.NewTerminal(&keys, "").ReadPassword("")
	return text
}

// replay is a terminal that gives one byte at a time, and shows nothing.
type replay []byte

func (r *replay) Read(b []byte) (int, error) {
	if len(*r) == 0 || len(b) == 0 {
		return 0, io.EOF
	}
	b[0], *r = (*r)[0], (*r)[1:]
	return 1, nil
}

func (*replay) Write(b []byte) (int, error) { return len(b), nil }
