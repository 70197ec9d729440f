package keystrokes

import (
	"errors"
	"io"
	"strings"
	"testing"
)

// The shortened texts are what the first release locked a key with.
func TestLine(t *testing.T) {
	const refused = "(refused)"
	long := strings.Repeat("x", 5000)
	for _, c := range []struct{ keys, text, shortened string }{
		{" caf\u00e9 ", " caf\u00e9 ", " caf\u00e9 "},
		{"a\tb", "a\tb", "ab"},
		{"a\tb\x7f\x7fc", "ac", "c"},
		{"a\u00e9\x7f\x08\x7fb", "b", "b"},
		{"one two \x17three", "one three", "one three"},
		{"\xff\x1b[D\x15b", "b", "b"},
		{"\x1b[200~a\tb\x1b[201~", "a\tb", "a\tb"},
		{long, long, long[:4096]},
		{"\xd0\xc1\xd2\xcf\xcc\xd81", refused, "1"},
		{"caf\xe9", refused, "caf"},
		{"1\xf0\xd2\xc9\xd7\xc5\xf4", refused, "1"},
		{"a\ufffdb", refused, "ab"},
		{"ac\x1b[Db", refused, "abc"},
		{"a\x1bbc", refused, "ac"},
		{"a\x00\x1ab", refused, "ab"},
		{"a\x1b" + strings.Repeat("1", 300), refused, ""},
	} {
		line, err := NewReader(strings.NewReader(c.keys+"\r"), true).ReadLine()
		if err != nil {
			t.Fatal(err)
		}
		text, err := line.Text()
		if err != nil {
			text = refused
		}
		if shortened := line.Shortened(); text != c.text || shortened != c.shortened {
			t.Errorf("%.40q: got %.40q and %.40q, want %.40q and %.40q", c.keys, text, shortened, c.text, c.shortened)
		}
	}
}

func TestReader(t *testing.T) {
	r := NewReader(strings.NewReader("a\r\nb\nc\x03d\r\r"), false)
	for _, want := range []string{"a", "b", "d", ""} {
		if line, err := r.ReadLine(); err != nil || string(line) != want {
			t.Errorf("got %q, %v, want %q", line, err, want)
		}
	}
	for keys, want := range map[string]error{"a\x03\r": ErrInterrupt, "\x04\r": io.EOF, "a\x7f\x04\r": io.EOF, "a": io.EOF} {
		if _, err := NewReader(strings.NewReader(keys), true).ReadLine(); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", keys, err, want)
		}
	}
}
