package keys

import (
	"errors"
	"fmt"

	"github.com/etajac/etajac/group"
)

// The errors that kex and sign both export, and document.
var (
	ErrNoGroup       = errors.New("etajac: the group is nil or the zero value")
	ErrNoKey         = errors.New("etajac: the key is nil or the zero value")
	ErrIdentity      = errors.New("etajac: the identity is not a public key")
	ErrGroupMismatch = errors.New("etajac: a key of another parameter set")
	ErrPurpose       = errors.New("etajac: a key for another purpose")
	ErrFormat        = errors.New("etajac: not a marshalled key")
)

// ErrJSON is what MarshalJSON returns for a private key.
var ErrJSON = errors.New("etajac: a private key is not written as JSON; call MarshalText to store it")

// ErrAdapter is what MarshalText returns for a value behind circl's interfaces.
// Otherwise JSON, YAML, TOML and XML would write it as an empty object.
var ErrAdapter = errors.New("etajac: a value behind circl's interfaces cannot be read back from text; store its MarshalBinary")

// CheckGroup returns ErrNoGroup unless g can be used.
func CheckGroup(g *group.Group) error {
	if g == nil || g.ID() == "" {
		return ErrNoGroup
	}
	return nil
}

// Mismatch returns the ErrGroupMismatch that names two sets.
func Mismatch(got, want string) error {
	return fmt.Errorf("%w: %q, not %q", ErrGroupMismatch, got, want)
}

// Errors is the outcome of a batch: nil until an item fails, and then one
// entry for each item.
type Errors []error

// Set records the error, if any, of item i of count.
func (e *Errors) Set(i, count int, err error) {
	if err == nil {
		return
	}
	if *e == nil {
		*e = make(Errors, count)
	}
	(*e)[i] = err
}
