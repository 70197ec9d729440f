package uniform

import "crypto/sha512"

// MaxExpand is the longest output of Expand.
const MaxExpand = 255 * sha512.Size

// Expand is RFC 9380's expand_message_xmd with SHA-512. It fills out, of at most MaxExpand bytes,
// from msg. The domain separation tag is prefix followed by dst, and may have any length.
func Expand(out, msg, prefix, dst []byte) {
	if len(out) > MaxExpand {
		panic("uniform: output too long")
	}
	h := sha512.New()
	var tagBuffer [256]byte
	tag := tagBuffer[:0]
	if len(prefix)+len(dst) > 255 {
		h.Write([]byte("H2C-OVERSIZE-DST-"))
		h.Write(prefix)
		h.Write(dst)
		tag = h.Sum(tag)
		h.Reset()
	} else {
		tag = append(append(tag, prefix...), dst...)
	}
	tag = append(tag, byte(len(tag)))

	var padding [sha512.BlockSize]byte
	var first, block [sha512.Size]byte
	h.Write(padding[:])
	h.Write(msg)
	h.Write([]byte{byte(len(out) >> 8), byte(len(out)), 0})
	h.Write(tag)
	h.Sum(first[:0])
	for counter := byte(1); len(out) > 0; counter++ {
		for i := range block {
			block[i] ^= first[i]
		}
		h.Reset()
		h.Write(block[:])
		h.Write([]byte{counter})
		h.Write(tag)
		h.Sum(block[:0])
		out = out[copy(out, block[:]):]
	}
}
