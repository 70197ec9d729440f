package keyformat

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// flattened is a text without its gaps, which are what mail and chat add, drop
// and move: white space, quotation marks (>), and all that is not ASCII. Any
// dash becomes a hyphen.
type flattened struct {
	flat   string
	source string
	spans  []span // of each byte of flat
	origin int32  // what the spans call the start of source
}

type span struct{ start, end int32 }

func flatten(source string) flattened {
	var flat strings.Builder
	var spans []span
	for i, r := range source {
		switch {
		case r == '−' || unicode.Is(unicode.Pd, r):
			flat.WriteByte('-')
		case r == '>' || r >= utf8.RuneSelf || unicode.IsSpace(r):
			continue
		default:
			flat.WriteByte(byte(r))
		}
		spans = append(spans, span{int32(i), int32(i + utf8.RuneLen(r))})
	}
	return flattened{flat: flat.String(), source: source, spans: spans}
}

// index returns the first place in flat, from start on, that has s, or the end.
func (t flattened) index(start int, s string) int {
	if i := strings.Index(t.flat[start:], s); i >= 0 {
		return start + i
	}
	return len(t.flat)
}

// offset turns a place in flat into one in source.
func (t flattened) offset(i int) int {
	if i == len(t.flat) {
		return len(t.source)
	}
	return int(t.spans[i].start - t.origin)
}

// place turns an offset in source into the next place in flat.
func (t flattened) place(offset int) int {
	i, _ := slices.BinarySearchFunc(t.spans, offset, func(s span, offset int) int { return int(s.start-t.origin) - offset })
	return i
}

// slice returns flat[start:end], with the gaps on both sides.
func (t flattened) slice(start, end int) flattened {
	origin := t.origin
	if start > 0 {
		origin = t.spans[start-1].end
	}
	return flattened{t.flat[start:end], t.source[origin-t.origin : t.offset(end)], t.spans[start:end], origin}
}

// wordEnd returns the first place after start that follows a gap, or the end.
func (t flattened) wordEnd(start int) int {
	end := start + 1
	for end < len(t.flat) && t.spans[end].start == t.spans[end-1].end {
		end++
	}
	return min(end, len(t.flat))
}

// words splits flat where the gaps were.
func (t flattened) words() []string {
	var words []string
	for start := 0; start < len(t.flat); {
		end := t.wordEnd(start)
		words, start = append(words, t.flat[start:end]), end
	}
	return words
}
