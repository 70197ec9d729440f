package labelled

// encoding/hex indexes a table by each digit, which a private key must not do.

// appendHex appends b in lower-case hexadecimal, in constant time.
func appendHex(text, b []byte) []byte {
	for _, x := range b {
		text = append(text, hexDigit(x>>4), hexDigit(x&15))
	}
	return text
}

func hexDigit(nibble byte) byte { return '0' + nibble + between(nibble, 10, 15)&('a'-'0'-10) }

// decodeHex inverts appendHex. Its time shows only whether text is valid.
func decodeHex(text []byte) ([]byte, bool) {
	if len(text)%2 != 0 {
		return nil, false
	}
	b, valid := make([]byte, len(text)/2), byte(0xff)
	for i, c := range text {
		digit, letter := between(c, '0', '9'), between(c, 'a', 'f')
		valid &= digit | letter
		b[i/2] = b[i/2]<<4 | digit&(c-'0') | letter&(c-'a'+10)
	}
	return b, valid != 0
}

// between returns 0xff if low <= c <= high, else 0.
func between(c, low, high byte) byte {
	return ^byte(((int32(c) - int32(low)) | (int32(high) - int32(c))) >> 8)
}
