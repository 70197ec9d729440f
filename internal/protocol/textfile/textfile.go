// Package textfile reads text as editors and shells save it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrNotText is returned for binary data, and for text cut inside a character.
var ErrNotText = errors.New("not a text file")

// Decode returns data as UTF-8 with no byte-order mark and with "\n" ending its
// lines. It reads UTF-8, UTF-16 and UTF-32; without a mark, the last two must
// start with an ASCII character. Invalid characters, such as a legacy code
// page leaves in a comment, become U+FFFD. The result is a fresh slice of at
// most three times the length.
func Decode(data []byte) ([]byte, error) {
	enc, unit := detect(data)
	if len(data)%unit != 0 {
		return nil, fmt.Errorf("%w: it starts as UTF-%d and ends inside a character", ErrNotText, 8*unit)
	}
	text, err := enc.NewDecoder().Bytes(data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNotText, err)
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, fmt.Errorf("%w: it holds a zero byte", ErrNotText)
	}
	text = bytes.TrimLeft(text, "\ufeff")
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), nil
}

// detect returns data's encoding and the bytes in its code unit.
func detect(data []byte) (encoding.Encoding, int) {
	has := func(offset int, s string) bool {
		return len(data) >= offset && bytes.HasPrefix(data[offset:], []byte(s))
	}
	switch {
	case has(0, "\xff\xfe\x00\x00"), has(1, "\x00\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case has(0, "\x00\x00"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case has(0, "\xff\xfe"), has(1, "\x00"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case has(0, "\xfe\xff"), has(0, "\x00"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return unicode.UTF8, 1
}
