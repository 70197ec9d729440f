// Package labelled writes and reads a value's bytes behind a label that names
// its purpose and its set. docs/formats.md specifies both forms.
package labelled

import (
	"bytes"
	"errors"
	"strings"
)

// Version starts every label.
const Version = "etajac-v1"

// maxLabel bounds the label in either form, and so what an error quotes.
const maxLabel = 255

// Value is a value's bytes, with what its label says of them.
type Value struct {
	Purpose string
	Set     string // a set's ID
	Bytes   []byte
}

// Form is one of the two marshalled forms.
type Form int

const (
	Binary Form = iota // the label's length, the label, then the bytes
	Text               // the label, a colon, then the bytes in hexadecimal
)

// FormOf returns the only form that data can have.
func FormOf(data []byte) Form {
	if bytes.HasPrefix(data, []byte(Version)) {
		return Text
	}
	return Binary
}

// Encode returns v in the form f. Its time does not depend on v's bytes.
func (f Form) Encode(v Value) []byte {
	label := Version + ":" + v.Purpose + ":" + v.Set
	if f == Binary {
		return append(append([]byte{byte(len(label))}, label...), v.Bytes...)
	}
	return appendHex([]byte(label+":"), v.Bytes)
}

// Decode inverts Encode, and lets line breaks follow a text. The result shares
// no memory with data.
func (f Form) Decode(data []byte) (Value, error) {
	label, body, ok := f.split(data)
	if !ok {
		return Value{}, errors.New("it has no label")
	}
	parts := strings.Split(string(label), ":")
	if len(parts) != 3 || parts[0] != Version {
		return Value{}, errors.New("its label is not " + Version + ":PURPOSE:SET")
	}
	if f == Binary {
		body = bytes.Clone(body)
	} else if body, ok = decodeHex(trimLineBreaks(body)); !ok {
		return Value{}, errors.New("its bytes are not in lower-case hexadecimal")
	}
	return Value{parts[1], parts[2], body}, nil
}

// IsCustom reports whether v's set is one that its ID alone cannot give.
func (v Value) IsCustom() bool { return strings.HasPrefix(v.Set, "custom-") }

func (f Form) split(data []byte) (label, body []byte, ok bool) {
	if f == Binary {
		if len(data) == 0 || int(data[0]) >= len(data) {
			return nil, nil, false
		}
		return data[1:][:data[0]], data[1:][data[0]:], true
	}
	end := 0
	for range 3 {
		i := bytes.IndexByte(data[end:], ':')
		if i < 0 || end+i > maxLabel {
			return nil, nil, false
		}
		end += i + 1
	}
	return data[:end-1], data[end:], true
}

// trimLineBreaks is not bytes.TrimRight, which would index a table by a digit of a key.
func trimLineBreaks(text []byte) []byte {
	for len(text) > 0 && (text[len(text)-1] == '\n' || text[len(text)-1] == '\r') {
		text = text[:len(text)-1]
	}
	return text
}
