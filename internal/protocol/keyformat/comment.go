package keyformat

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	commentHeader  = "Comment"
	maxCommentSize = 1024
	bodyLineSize   = 64
)

// SetComment gives f a comment, unless it would not read back the same.
func (f *File) SetComment(comment string) error {
	commented := *f
	commented.Comment = comment
	switch {
	case len(comment) > maxCommentSize:
		return fmt.Errorf("%w: the comment has %d bytes, and the most is %d", ErrLimit, len(comment), maxCommentSize)
	case HoldsSecret(comment):
		return errors.New("the comment holds a private key")
	case !utf8.ValidString(comment) || tidyComment(comment) != comment:
		return errors.New("a comment is one line of UTF-8, with no control character and no space at either end")
	}
	if again, err := Parse(commented.Marshal()); err != nil || again.Comment != comment {
		return errors.New("the comment would be taken for a part of the key")
	}
	f.Comment = comment
	return nil
}

// commentEnds returns where a comment at the start of text.source may end,
// likeliest first. Its line may have been wrapped, or joined to the next.
func commentEnds(text flattened) []int {
	var ends []int
	if line, rest, ok := strings.Cut(text.source, "\n"); ok {
		if next := nextHeader(text, text.place(len(line))); next < len(text.flat) {
			ends = append(ends, text.offset(next))
		}
		end := len(line) + 1
		for line := range strings.Lines(rest) {
			if strings.TrimFunc(line, isMargin) == "" {
				ends = append(ends, end)
				break
			}
			end += len(line)
		}
		ends = append(ends, len(line))
	}
	if next := nextHeader(text, 0); next < len(text.flat) {
		return append(ends, text.offset(next))
	}
	// The body is the last word, and the full lines before it.
	body, words := len(text.flat), text.words()
	for i := len(words) - 1; i >= 0 && (i == len(words)-1 || len(words[i]) == bodyLineSize); i-- {
		body -= len(words[i])
	}
	return append(ends, text.offset(body))
}

func isMargin(r rune) bool { return r == '>' || unicode.IsSpace(r) }

// tidyComment joins a comment's lines, and makes it safe to print.
func tidyComment(text string) string {
	lines := strings.Split(text, "\n")
	for i := 1; i < len(lines); i++ {
		lines[i] = strings.TrimLeftFunc(lines[i], isMargin)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, strings.Join(lines, " ")))
}
