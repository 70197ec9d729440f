// Package keyfile reads and writes the keys and signatures of the etajac
// command, which docs/key-files.md specifies.
//
// It reads a file as mail, chat and .env files deliver it, and also the
// one-line keys of MarshalText. A key of a custom set carries its parameters,
// and validating them can take seconds; [Options.Group] avoids that.
//
// Every function but [Inspect] refuses a set rated below 100 bits, with an error
// that matches [params.ErrWeak], unless [Options.Insecure] is set.
//
// Reading and writing the text of a private key is not constant-time. A key
// under a passphrase is text only as ciphertext. Under GODEBUG=fips140=only,
// using a passphrase fails with [errors.ErrUnsupported].
package keyfile

import (
	"fmt"
	"io"
	"log/slog"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// The causes of an error, for errors.Is. A key's parameters can also fail with
// the errors of package params.
var (
	ErrFormat     = keyformat.ErrFormat     // a damaged or mistyped file
	ErrVersion    = keyformat.ErrVersion    // a format or a named set that this release does not know
	ErrKind       = keyformat.ErrKind       // another kind of file, or a key of another set than Options.Group
	ErrLimit      = keyformat.ErrLimit      // a file, its passphrase's costs or a comment past a limit
	ErrPassphrase = keyformat.ErrPassphrase // a locked key, and no passphrase or a wrong one
)

// Options is what the command takes as flags. Each function uses the fields
// that concern it. A nil *Options is the same as the zero value. Printing or
// logging it does not show the passphrase.
type Options struct {
	// Passphrase opens a locked private key, and locks one that is written. It
	// is one line of UTF-8. Nil means none. To write with an empty one is an
	// error, so that an unset variable cannot leave a key in the clear.
	Passphrase []byte
	// Comment is written in a key, where anyone can read or change it. It is one
	// line of up to 1024 bytes. [Inspect] reads it back.
	Comment string
	// Context binds a signature to one use, in up to 255 bytes. The file does
	// not record it, so the verifier must give the same.
	Context string
	// Group, unless nil, is the only group whose keys are parsed, and parameters
	// in the file are then not used. A one-line key of a custom set needs it.
	Group *group.Group
	// Insecure accepts a weak set, though never an unsound one.
	Insecure bool
}

// Format prints the fields, whatever the verb, and of the passphrase only whether there is one.
func (o Options) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, o.LogValue().String()) }

// LogValue gives log/slog what Format prints.
func (o Options) LogValue() slog.Value {
	passphrase := "none"
	if o.Passphrase != nil {
		passphrase = "redacted"
	}
	return slog.StringValue(fmt.Sprintf("keyfile.Options{Passphrase:%s Comment:%q Context:%q Group:%v Insecure:%t}",
		passphrase, o.Comment, o.Context, o.Group, o.Insecure))
}

// minBits is the lowest rating that is accepted unasked.
const minBits = 100

func (o *Options) value() Options {
	if o == nil {
		return Options{}
	}
	return *o
}

// allow returns an error unless keys of g may be used.
func (o *Options) allow(g *group.Group) error {
	if g == nil {
		return keys.ErrNoKey
	}
	if o.value().Insecure {
		return nil
	}
	if err := g.Params().RequireBits(minBits); err != nil {
		return fmt.Errorf("%w; Options.Insecure accepts it", err)
	}
	return nil
}

// Info is what a file says of itself.
type Info struct {
	Kind    string // "public key", "private key" or "signature"
	Purpose string // "kex" or "sign"
	SetID   string // as from [group.Group.ID]
	KeyID   string // of the key pair or the signer; empty for a one-line private key of a custom set
	Comment string
	Locked  bool // it is a private key under a passphrase
}

// Inspect describes a key or a signature. It is cheap and needs no passphrase,
// and it proves nothing: the other functions check what a file claims.
func Inspect(data []byte) (_ *Info, err error) {
	defer prefix(&err)
	f, err := keyformat.Parse(data)
	if err != nil {
		return nil, err
	}
	return &Info{string(f.Kind), string(f.Purpose), f.SetID, f.KeyID, f.Comment, f.Locked()}, nil
}

// parse reads a file of that kind.
func parse(data []byte, kind keyformat.Kind) (*keyformat.File, error) {
	f, err := keyformat.Parse(data)
	if err != nil {
		return nil, err
	}
	return f, f.Expect(kind, "")
}

// prefix names this package in an error.
func prefix(err *error) {
	if *err != nil {
		*err = fmt.Errorf("keyfile: %w", *err)
	}
}
