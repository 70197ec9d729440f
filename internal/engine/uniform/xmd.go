package uniform

import (
	"crypto/sha512"
	"crypto/subtle"
	"encoding"
	"sync"
)

// MaxExpand is the longest output of Expand.
const MaxExpand = 255 * sha512.Size

// afterPadding returns SHA-512's state after the block of zeros that precedes every message.
var afterPadding = sync.OnceValue(func() []byte {
	h := sha512.New()
	h.Write(make([]byte, sha512.BlockSize))
	state, err := h.(encoding.BinaryMarshaler).MarshalBinary()
	if err != nil {
		panic(err)
	}
	return state
})

// Expand is RFC 9380's expand_message_xmd with SHA-512. It fills out, of at most MaxExpand bytes,
// from msg. The domain separation tag is prefix followed by dst, and may have any length.
func Expand(out, msg, prefix, dst []byte) {
	if len(out) > MaxExpand {
		panic("uniform: output too long")
	}
	h := sha512.New()
	// Each hash of the chain takes this message: a block, a counter and the tag.
	const tagStart = sha512.Size + 1
	var buffer [tagStart + 256]byte
	message := buffer[:tagStart]
	if len(prefix)+len(dst) > 255 {
		h.Write([]byte("H2C-OVERSIZE-DST-"))
		h.Write(prefix)
		h.Write(dst)
		message = h.Sum(message)
	} else {
		message = append(append(message, prefix...), dst...)
	}
	message = append(message, byte(len(message)-tagStart))

	var first [sha512.Size]byte
	if err := h.(encoding.BinaryUnmarshaler).UnmarshalBinary(afterPadding()); err != nil {
		panic(err)
	}
	h.Write(msg)
	// The first hash has the length in place of a block, and the counter 0.
	message[sha512.Size-2], message[sha512.Size-1] = byte(len(out)>>8), byte(len(out))
	h.Write(message[sha512.Size-2:])
	h.Sum(first[:0])

	block := message[:sha512.Size]
	copy(block, first[:])
	for len(out) > 0 {
		message[sha512.Size]++
		h.Reset()
		h.Write(message)
		h.Sum(block[:0])
		out = out[copy(out, block):]
		subtle.XORBytes(block, block, first[:])
	}
}
