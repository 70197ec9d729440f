package keyformat

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/sign"
)

const lineMark = domain.Version + ":"

var (
	lineLabel  = regexp.MustCompile(lineMark + `(kex|sign)-(public|private):`)
	lineDigits = regexp.MustCompile(`^[[:alnum:]]*`)
)

// readLines reads the keys that MarshalText wrote in a text. Copies count as one.
func readLines(text flattened) (*File, error) {
	var files []*File
	for _, m := range lineLabel.FindAllStringSubmatchIndex(text.flat, maxCopies+1) {
		f := &File{Kind: Kind(text.flat[m[4]:m[5]] + " key"), Purpose: Purpose(text.flat[m[2]:m[3]])}
		if err := f.readLine(text.slice(m[1], len(text.flat))); err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	switch {
	case files == nil:
		return nil, errNothing
	case len(files) > maxCopies:
		return nil, errSeveral
	}
	return only(files)
}

// readLine reads "SET:HEX". Such a key has no ID to check, so gaps in its
// digits are closed only up to the exact length that its set gives.
func (f *File) readLine(text flattened) error {
	var ok bool
	if f.SetID, _, ok = strings.Cut(text.flat, ":"); !ok {
		return fmt.Errorf("%w: the one-line key is cut short", ErrFormat)
	}
	if err := checkSetID(f.SetID); err != nil {
		return err
	}
	g, _ := group.ByName(f.SetID) // nil for a custom set
	start := len(f.SetID) + 1
	end := text.wordEnd(start)
	for g != nil && end < min(start+2*f.keySize(g), len(text.flat)) {
		end = text.wordEnd(end)
	}
	var err error
	if f.payload, err = hex.DecodeString(lineDigits.FindString(text.flat[start:end])); err != nil || len(f.payload) == 0 {
		return fmt.Errorf("%w: the one-line key is not hexadecimal; %s", ErrFormat, probablyMistyped)
	}
	switch {
	case g != nil && len(f.payload) != f.keySize(g):
		return fmt.Errorf("%w: the one-line key has %d digits, not %d; %s", ErrFormat, 2*len(f.payload), 2*f.keySize(g), probablyMistyped)
	case f.Kind == PublicKey:
		f.KeyID = keyID(f.Purpose, f.SetID, f.payload)
	case g != nil:
		key, err := f.PrivateKey(g)
		if err != nil {
			return err
		}
		whole, err := FromPrivateKey(key)
		if err != nil {
			return err
		}
		f.KeyID = whole.KeyID
	}
	return nil
}

func (f *File) keySize(g *group.Group) int {
	switch {
	case f.Kind == PublicKey:
		return g.ElementSize()
	case f.Purpose == Kex:
		return g.ScalarSize()
	}
	return sign.SeedSize
}
