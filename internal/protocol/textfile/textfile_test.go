package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func TestEverySavedFormReadsTheSame(t *testing.T) {
	const want = "{\n  \"é\": \"𝜂\"\n}\n"
	wide := func(order binary.AppendByteOrder, bits int) func(string) []byte {
		return func(s string) (b []byte) {
			if bits == 16 {
				for _, unit := range utf16.Encode([]rune(s)) {
					b = order.AppendUint16(b, unit)
				}
				return b
			}
			for _, r := range s {
				b = order.AppendUint32(b, uint32(r))
			}
			return b
		}
	}
	for name, encode := range map[string]func(string) []byte{
		"UTF-8":    func(s string) []byte { return []byte(s) },
		"UTF-16LE": wide(binary.LittleEndian, 16), "UTF-16BE": wide(binary.BigEndian, 16),
		"UTF-32LE": wide(binary.LittleEndian, 32), "UTF-32BE": wide(binary.BigEndian, 32),
	} {
		for _, mark := range []string{"", "\ufeff", "\ufeff\ufeff"} {
			for _, ending := range []string{"\n", "\r\n", "\r"} {
				saved := mark + string(bytes.ReplaceAll([]byte(want), []byte("\n"), []byte(ending)))
				if got, err := Decode(encode(saved)); err != nil || string(got) != want {
					t.Errorf("%s, mark %q, ending %q: got %q, %v", name, mark, ending, got, err)
				}
			}
		}
	}
}

func TestLegacyBytesAreReplaced(t *testing.T) {
	if got, err := Decode([]byte("caf\xe9\nkey")); err != nil || string(got) != "caf\ufffd\nkey" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, data := range []string{"\xff\xfea\x00b", "abc\x00", "\x00\x00\x00\x00", "a\x00\x00\x00b"} {
		if _, err := Decode([]byte(data)); !errors.Is(err, ErrNotText) {
			t.Errorf("%q: got %v", data, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"", "a\r\n", "\xff\xfea\x00", "\x00\x00\xfe\xff\x00\x00\x00a"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := Decode(data)
		if err != nil {
			return
		}
		if again, err := Decode(text); err != nil || !bytes.Equal(again, text) || !utf8.Valid(text) || len(text) > 3*len(data) {
			t.Errorf("%q gave %q, and that gave %q, %v", data, text, again, err)
		}
	})
}
