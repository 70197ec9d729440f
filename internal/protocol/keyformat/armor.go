package keyformat

import (
	"cmp"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"slices"
	"strings"
)

// The marks, as they are in a flattened text.
const (
	beginMark = "BEGINETAJAC"
	endMark   = "ENDETAJAC"
)

const maxHeaders = 16

var errStray = fmt.Errorf("%w: there is stray text among the headers", ErrFormat)

// readBlocks reads the blocks of a text. Unlike pem.Decode it needs no line
// breaks, and it says what is wrong with a damaged block. Copies count as one,
// and beside a whole block a damaged one is ignored unless it names another key.
func readBlocks(text flattened) (*File, error) {
	var (
		files   []*File
		damaged []flattened
		first   error
	)
	if strings.Count(text.flat, beginMark) > maxCopies {
		return nil, errSeveral
	}
	for start := text.index(0, beginMark); start < len(text.flat); {
		next := text.index(start+len(beginMark), beginMark)
		piece := text.slice(start+len(beginMark), next)
		if f, err := readBlock(piece); err == nil {
			files = append(files, f)
		} else {
			damaged, first = append(damaged, piece), cmp.Or(first, err)
		}
		start = next
	}
	if files == nil {
		return nil, first
	}
	for _, piece := range damaged {
		_, id, named := strings.Cut(piece.flat, "ID:")
		if named && !strings.HasPrefix(id, files[0].KeyID) {
			return nil, errSeveral
		}
	}
	return only(files)
}

// readBlock reads what follows a beginMark.
func readBlock(text flattened) (*File, error) {
	end := strings.Index(text.flat, endMark)
	if end < 0 {
		return nil, errNoEnd
	}
	labels := []string{lockedLabel, PrivateKey.label(), PublicKey.label(), Signature.label()}
	for _, label := range labels {
		name := strings.ReplaceAll(strings.TrimPrefix(label, labelPrefix), " ", "")
		if !strings.HasPrefix(text.flat, name) {
			continue
		}
		if end < len(name) || !strings.HasPrefix(text.flat[end:], endMark+name) {
			return nil, errNoEnd
		}
		inside := text.flat[len(name):end]
		start := end - len(strings.TrimLeft(inside, "-"))
		return readContents(label, text.slice(start, start+len(strings.Trim(inside, "-"))))
	}
	label, _, _ := strings.Cut(text.flat, "-")
	return nil, fmt.Errorf("the label %s is unknown; %w", quote(label), ErrVersion)
}

var errNoEnd = fmt.Errorf("%w: no END line matches the BEGIN line; it may be cut short", ErrFormat)

// readContents reads the headers and the body.
func readContents(label string, text flattened) (*File, error) {
	start := strings.Index(text.flat, commentHeader+":")
	if start < 0 {
		return readWords(label, text)
	}
	before, rest := text.source[:text.offset(start)], text.slice(start+len(commentHeader+":"), len(text.flat))
	var first error
	for _, end := range commentEnds(rest) {
		f, err := readWords(label, flatten(before+rest.source[end:]))
		if err == nil {
			f.Comment = tidyComment(rest.source[:end])
			return f, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// readWords is readContents for a text with no comment.
func readWords(label string, contents flattened) (*File, error) {
	block, text := &pem.Block{Type: label, Headers: make(map[string]string)}, rejoinHeaders(contents)
	for strings.Contains(text, ":") {
		name, rest, _ := strings.Cut(text, ":")
		name = strings.TrimSpace(name)
		if _, ok := block.Headers[name]; ok {
			return nil, fmt.Errorf("%w: the header %s appears twice", ErrFormat, quote(name))
		}
		if !isName(name) || len(block.Headers) == maxHeaders {
			return nil, errStray
		}
		block.Headers[name], text, _ = strings.Cut(strings.TrimLeft(rest, " "), " ")
	}
	f := new(File)
	if err := f.readHeaders(block); err != nil {
		return nil, err
	}
	body, err := base64.RawStdEncoding.Strict().DecodeString(strings.TrimRight(strings.ReplaceAll(text, " ", ""), "="))
	if err != nil {
		return nil, fmt.Errorf("%w: the body is not base64; %s", ErrFormat, probablyMistyped)
	}
	return f, f.setBody(body)
}

func isName(s string) bool {
	return s != "" && 'A' <= s[0] && s[0] <= 'Z' && !strings.ContainsAny(s, " \\<%&=")
}

// rejoinHeaders returns the words of a text, with the known headers mended
// where lines were wrapped or joined. A value runs to the next header, and the
// last one is a word.
func rejoinHeaders(text flattened) string {
	start := nextHeader(text, 0)
	words := text.slice(0, start).words()
	for count := 0; start < len(text.flat); count++ {
		colon := text.index(start, ":") + 1
		next := len(text.flat)
		if count < maxHeaders {
			next = nextHeader(text, colon)
		}
		name, value := text.flat[start:colon], text.slice(colon, next)
		words = append(words, name)
		rest := value.words()
		switch {
		case next < len(text.flat) && !strings.Contains(value.flat, ":"):
			rest = []string{value.flat}
		case name == "Version:" && strings.HasPrefix(value.flat, version) && strings.Trim(rest[0], "0123456789.") != "":
			rest = slices.Replace(rest, 0, 1, version, rest[0][len(version):]) // the body follows with no gap
		}
		words, start = append(words, rest...), next
	}
	return strings.Join(words, " ")
}

// nextHeader returns the first place from start on where a known header other
// than the comment begins, or the end.
func nextHeader(text flattened, start int) int {
	next := len(text.flat)
	for _, name := range []string{"Argon2id:", "Key-ID:", "Purpose:", "Set:", "Version:"} {
		next = min(next, text.index(start, name))
	}
	return next
}
