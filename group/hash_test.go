package group

import (
	"fmt"
	"testing"
)

// The known answers of HashToElement are in internal/testkit/formats.
func TestVarTimeHashIsHash(t *testing.T) {
	onEverySet(t, func(t *testing.T, g *Group) {
		count := 2
		if g.Equal(Default()) || g.Equal(K127()) {
			count = 300 // about one in a hundred needs a third block of candidates
		}
		for i := range count {
			msg := fmt.Append(nil, i)
			expect(t, string(msg), g.VarTimeHashToElement(msg, []byte("dst")), g.HashToElement(msg, []byte("dst")).BytesUncompressed())
		}
	})
}
