// Package keyformat is the format of key and signature files, which
// docs/key-files.md specifies. The public package of this name adds the policy.
//
// [Parse] is cheap on any input. What can be costly is a step of its own:
// validating a custom set in [File.Set], and Argon2id in [File.Unlock].
package keyformat

import (
	"bytes"
	"encoding/pem"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/etajac/etajac/params"
)

// Errors, for errors.Is. The messages that wrap them name the cause.
var (
	ErrFormat     = errors.New("damaged file")
	ErrVersion    = errors.New("a newer etajac may be needed")
	ErrKind       = errors.New("wrong kind of file")
	ErrLimit      = errors.New("past a limit")
	ErrPassphrase = errors.New("wrong passphrase, or the file was altered")
)

// ErrNoParameters is a key whose set must come from elsewhere.
var ErrNoParameters = fmt.Errorf("%w: a one-line key does not carry its custom set's parameters, as a key file does", ErrKind)

// MaxSize is the most bytes that a file may have.
const MaxSize = params.MaxFileSize

// Kind is what a file holds.
type Kind string

// The kinds.
const (
	PrivateKey Kind = "private key"
	PublicKey  Kind = "public key"
	Signature  Kind = "signature"
)

// Purpose is the protocol that a key belongs to.
type Purpose string

// The purposes.
const (
	Kex  Purpose = "kex"
	Sign Purpose = "sign"
)

// Valid reports whether p is Kex or Sign.
func (p Purpose) Valid() bool { return p == Kex || p == Sign }

const (
	version      = "1"
	labelPrefix  = "ETAJAC "
	lockedLabel  = labelPrefix + "ENCRYPTED PRIVATE KEY"
	customPrefix = "custom-"

	probablyMistyped = "a character is probably wrong or missing"
)

// File is a well-formed key or signature, not yet known to be valid.
type File struct {
	Kind    Kind
	Purpose Purpose
	SetID   string // a set's name, or "custom-" and a digest
	KeyID   string // of the key pair, or of the signer; empty for a one-line private key of a custom set
	Comment string // which nothing authenticates

	parameters []byte // a custom key's parameter file and a line feed
	costs      *Costs // nil unless the payload is encrypted
	payload    []byte
}

func (f *File) setBody(body []byte) error {
	f.payload = body
	if f.Kind != Signature && strings.HasPrefix(f.SetID, customPrefix) {
		end := bytes.IndexByte(body, '\n') + 1
		if end == 0 {
			return fmt.Errorf("%w: the custom set's parameters are missing", ErrFormat)
		}
		f.parameters, f.payload = body[:end], body[end:]
	}
	switch {
	case len(body) == 0:
		return fmt.Errorf("%w: the body is missing", ErrFormat)
	case f.Locked() && len(f.payload) <= lockOverhead:
		return fmt.Errorf("%w: the encrypted key is cut short", ErrFormat)
	}
	return nil
}

func (f *File) readHeaders(block *pem.Block) error {
	h := block.Headers
	if v, ok := h["Version"]; ok && v != version {
		return fmt.Errorf("the file has format version %s; %w", quote(v), ErrVersion)
	}
	f.Purpose, f.SetID, f.KeyID = Purpose(h["Purpose"]), h["Set"], h["Key-ID"]
	switch block.Type {
	case lockedLabel:
		f.Kind, f.costs = PrivateKey, new(Costs)
	case PrivateKey.label():
		f.Kind = PrivateKey
	case PublicKey.label():
		f.Kind = PublicKey
	default:
		f.Kind = Signature
	}
	expected := f.block().Headers
	for _, name := range slices.Sorted(maps.Keys(h)) {
		if _, ok := expected[name]; !ok {
			return fmt.Errorf("%w: the header %s does not belong in it", ErrFormat, quote(name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(expected)) {
		if h[name] == "" {
			return fmt.Errorf("%w: the %s header is missing", ErrFormat, name)
		}
	}
	switch {
	case !f.Purpose.Valid(), f.Kind == Signature && f.Purpose != Sign:
		return fmt.Errorf("%w: a %s cannot have the purpose %s", ErrFormat, f.Kind, quote(string(f.Purpose)))
	case !isHex(f.KeyID, keyIDSize):
		return fmt.Errorf("%w: the Key-ID is not %d hexadecimal digits", ErrFormat, 2*keyIDSize)
	}
	if err := checkSetID(f.SetID); err != nil || !f.Locked() {
		return err
	}
	return f.costs.parse(h["Argon2id"])
}

func checkSetID(id string) error {
	switch digest, custom := strings.CutPrefix(id, customPrefix); {
	case custom && !isHex(digest, 32):
		return fmt.Errorf("%w: the custom set's digest is not 64 hexadecimal digits", ErrFormat)
	case !custom && !slices.Contains(params.Names(), id):
		return fmt.Errorf("the set %s is unknown; %w", quote(id), ErrVersion)
	}
	return nil
}

func (k Kind) label() string { return labelPrefix + strings.ToUpper(string(k)) }

// block is f without its comment.
func (f *File) block() *pem.Block {
	block := &pem.Block{
		Type:    f.Kind.label(),
		Headers: map[string]string{"Version": version, "Purpose": string(f.Purpose), "Set": f.SetID, "Key-ID": f.KeyID},
		Bytes:   slices.Concat(f.parameters, f.payload),
	}
	if f.Locked() {
		block.Type, block.Headers["Argon2id"] = lockedLabel, f.costs.String()
	}
	return block
}

// Marshal returns the file's text.
func (f *File) Marshal() []byte {
	block := f.block()
	if f.Comment != "" {
		block.Headers[commentHeader] = f.Comment
	}
	return pem.EncodeToMemory(block)
}

// String says what the file is, as in "a kex public key".
func (f *File) String() string { return describe(f.Kind, f.Purpose) }

func describe(kind Kind, purpose Purpose) string {
	if kind == Signature || purpose == "" {
		return "a " + string(kind)
	}
	return fmt.Sprintf("a %s %s", purpose, kind)
}

// Expect returns an [ErrKind] unless f has that kind and purpose. An empty
// purpose matches either.
func (f *File) Expect(kind Kind, purpose Purpose) error {
	if f.Kind == kind && (purpose == "" || f.Purpose == purpose) {
		return nil
	}
	return fmt.Errorf("%w: it is %v, and %s is needed", ErrKind, f, describe(kind, purpose))
}

// Set returns a key's parameter set. A custom one is validated, which can take
// seconds, but its strength is the caller's to judge.
func (f *File) Set() (*params.Set, error) {
	if !strings.HasPrefix(f.SetID, customPrefix) {
		return params.ByName(f.SetID)
	}
	if f.parameters == nil {
		return nil, ErrNoParameters
	}
	set, err := params.Parse(f.parameters)
	if err != nil {
		return nil, err
	}
	if set.ID() != f.SetID {
		return nil, fmt.Errorf("%w: it carries the parameters of another set than it names", ErrFormat)
	}
	return set, nil
}

func isHex(s string, size int) bool {
	return len(s) == 2*size && strings.Trim(s, "0123456789abcdef") == ""
}

// quote makes a word from a file safe to print. A long one is left out: in a
// damaged file it may be the private key.
func quote(s string) string {
	if len(s) > 24 {
		return "(too long to show)"
	}
	return fmt.Sprintf("%+q", s)
}
