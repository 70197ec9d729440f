package labelled

import (
	"bytes"
	"encoding/hex"
	"testing"
)

func TestHexMatchesTheStandardLibrary(t *testing.T) {
	for i := range 1 << 16 {
		pair := []byte{byte(i >> 8), byte(i)}
		if got := appendHex(nil, pair); string(got) != hex.EncodeToString(pair) {
			t.Fatalf("%x is written as %s", pair, got)
		}
		want, err := hex.DecodeString(string(pair))
		valid := err == nil && hex.EncodeToString(want) == string(pair)
		if got, ok := decodeHex(pair); ok != valid || ok && !bytes.Equal(got, want) {
			t.Fatalf("%q is read as %x, %v", pair, got, ok)
		}
	}
}
