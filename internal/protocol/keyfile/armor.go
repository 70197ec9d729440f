package keyfile

import (
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"strings"
	"unicode"

	"github.com/etajac/etajac/internal/protocol/textfile"
)

const (
	dashes     = "-----"
	beginMark  = dashes + "BEGIN "
	endMark    = dashes + "END "
	maxHeaders = 16
)

// findBlock returns the one etajac block in data. It reads words where
// pem.Decode reads lines, so it survives indentation, quoting and reflowing,
// and it says what is wrong with a damaged block where pem.Decode skips it.
func findBlock(data []byte) (*pem.Block, error) {
	decoded, err := textfile.Decode(data)
	if err != nil {
		return nil, notOurs(data)
	}
	text := squeeze(string(decoded))
	switch n := strings.Count(text, beginMark+labelPrefix); {
	case n == 0 && strings.Contains(text, endMark+labelPrefix):
		return nil, fmt.Errorf("%w: the BEGIN line is missing", ErrFormat)
	case n == 0:
		return nil, notOurs(data)
	case n > 1:
		return nil, fmt.Errorf("%w: it holds %d keys or signatures, and each needs a file of its own", ErrKind, n)
	}
	text = text[strings.Index(text, beginMark+labelPrefix)+len(beginMark):]
	label, text, _ := strings.Cut(text, dashes)
	text, _, ok := strings.Cut(text, endMark+label+dashes)
	if !ok {
		return nil, fmt.Errorf("%w: no END line matches the BEGIN line; it may be cut short", ErrFormat)
	}

	block := &pem.Block{Type: label, Headers: make(map[string]string)}
	for strings.Contains(text, ":") {
		name, rest, _ := strings.Cut(text, ":")
		name = strings.TrimSpace(name)
		if _, ok := block.Headers[name]; ok {
			return nil, fmt.Errorf("%w: the header %s appears twice", ErrFormat, quote(name))
		}
		if strings.Contains(name, " ") || len(block.Headers) == maxHeaders {
			return nil, fmt.Errorf("%w: there is stray text among the headers", ErrFormat)
		}
		block.Headers[name], text, _ = strings.Cut(strings.TrimPrefix(rest, " "), " ")
	}
	if block.Bytes, err = base64.StdEncoding.Strict().DecodeString(strings.ReplaceAll(text, " ", "")); err != nil {
		return nil, fmt.Errorf("%w: the body is not base64", ErrFormat)
	}
	return block, nil
}

// squeeze turns each run of white space, invisible characters and mail's
// quotation marks into one space.
func squeeze(text string) string {
	isGap := func(r rune) bool { return r == '>' || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }
	var b strings.Builder
	for word := range strings.FieldsFuncSeq(text, isGap) {
		b.WriteString(word)
		b.WriteByte(' ')
	}
	return b.String()
}

func notOurs(data []byte) error {
	if what := Identify(data); what != "" {
		return fmt.Errorf("%w: it is %s, not an etajac key or signature file", ErrKind, what)
	}
	return fmt.Errorf("%w: it holds no etajac key or signature", ErrKind)
}
