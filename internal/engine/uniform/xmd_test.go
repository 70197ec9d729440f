package uniform

import (
	"bytes"
	"crypto"
	"testing"

	"github.com/cloudflare/circl/expander"
)

func TestAgainstCircl(t *testing.T) {
	text := bytes.Repeat([]byte("0123456789abc"), 40)
	for _, tagSize := range []int{0, 1, 254, 255, 256, 500} {
		for _, size := range []int{1, 48, 64, 65, 664, MaxExpand} {
			msg, tag, got := text[:size%300], text[:tagSize], make([]byte, size)
			Expand(got, msg, tag[:tagSize/3], tag[tagSize/3:])
			if want := expander.NewExpanderMD(crypto.SHA512, tag).Expand(msg, uint(size)); !bytes.Equal(got, want) {
				t.Errorf("a tag of %d bytes and an output of %d: differs from circl", tagSize, size)
			}
		}
	}
}
