package keystest

import (
	"encoding/binary"
	"fmt"
	"io"
	"testing"
)

// formatted hides its bytes only where fmt can call its methods.
type formatted struct{ secret [8]byte }

func (formatted) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, "redacted") }

func TestFind(t *testing.T) {
	secret := []byte{0x9c, 0x3e, 0xd1, 0x57, 0xa8, 0x6b, 0xf2, 0x44}
	pointer := &formatted{[8]byte(secret)}
	for name, leaks := range map[string][]string{
		"bytes":        FindLeaks(&struct{ b []byte }{secret}, secret),
		"a limb":       FindLeaks(&struct{ limb uint64 }{binary.LittleEndian.Uint64(secret)}, secret),
		"Format alone": FindLeaks(pointer, secret),
	} {
		if leaks == nil {
			t.Errorf("%s: the leak is missed", name)
		}
	}
	if leaks := FindLeaks(&struct{ hidden **formatted }{&pointer}, secret); leaks != nil {
		t.Errorf("a secret behind two pointers shows in %q", leaks)
	}
}
