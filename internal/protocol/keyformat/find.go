package keyformat

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/etajac/etajac/internal/protocol/textfile"
)

// maxCopies bounds the work on a hostile text.
const maxCopies = 64

var (
	errSeveral = fmt.Errorf("%w: it holds several keys or signatures, and each needs a file of its own", ErrKind)
	errNoBegin = fmt.Errorf("%w: the BEGIN line is missing", ErrFormat)
	errNothing = fmt.Errorf("%w: it holds no etajac key or signature", ErrKind)
)

// Parse reads the one key or signature in data. It is lenient, as the key ID or
// the signature itself will show whether the reading was right.
func Parse(data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, fmt.Errorf("%w: the file has more than %d bytes", ErrLimit, MaxSize)
	}
	decoded, err := textfile.Decode(data)
	if err != nil {
		return nil, notOurs(data)
	}
	text := string(decoded)
	f, err := read(text)
	for _, undo := range undoings {
		if err == nil || errors.Is(err, errSeveral) {
			break
		}
		if undone := undo(text); undone != text {
			// The first error stands, unless it only says that the text is escaped.
			other, otherErr := read(undone)
			if otherErr == nil || errors.Is(err, errStray) || errors.Is(err, errNothing) {
				f, err = other, otherErr
			}
		}
	}
	if errors.Is(err, errNothing) {
		return nil, notOurs(data)
	}
	return f, err
}

func read(source string) (*File, error) {
	switch text := flatten(source); {
	case strings.Contains(text.flat, beginMark):
		return readBlocks(text)
	case strings.Contains(text.flat, endMark):
		return nil, errNoBegin
	default:
		return readLines(text)
	}
}

// only returns the file that all the files are copies of.
func only(files []*File) (*File, error) {
	bare := func(f File) []byte {
		f.Comment = ""
		return f.Marshal()
	}
	for _, f := range files[1:] {
		if !bytes.Equal(bare(*f), bare(*files[0])) {
			return nil, errSeveral
		}
	}
	return files[0], nil
}

func notOurs(data []byte) error {
	if what := Identify(data); what != "" {
		return fmt.Errorf("%w: it is %s, not an etajac key or signature file", ErrKind, what)
	}
	return errNothing
}

var (
	secretPattern = regexp.MustCompile(`BEGIN.{0,40}PRIVATE.{0,6}KEY.{40}|PRIVATEKEY(BLOCK)?--|(kex|sign|hybrid)-private(:|%3A)|` +
		`AGE-SECRET-KEY-1|AGE-PLUGIN-.{40}|untrustedcomment:.*secretkey|PuTTY-User-Key-File-`)
	textPattern = regexp.MustCompile(`^["']?` + lineMark + `(kex|sign)-public:|BEGIN.{0,6}ETAJAC.*Key-ID`)
)

// HoldsSecret reports whether text looks like a private key, ours or another
// program's, even a damaged one.
func HoldsSecret(text string) bool { return secretPattern.MatchString(flatten(text).flat) }

// IsText reports whether s is meant as the text of a public key, not as a file's name.
func IsText(s string) bool { return textPattern.MatchString(flatten(s).flat) }
