package keyfile

import (
	"crypto"
	"errors"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// ParsePublicKey returns the *kex.PublicKey or *sign.PublicKey in data.
func ParsePublicKey(data []byte, o *Options) (_ crypto.PublicKey, err error) {
	defer prefix(&err)
	f, g, err := parseKey(data, keyformat.PublicKey, o)
	if err != nil {
		return nil, err
	}
	return f.PublicKey(g)
}

// ParsePrivateKey returns the *kex.PrivateKey or *sign.PrivateKey in data. If
// the key is locked and o has no passphrase or a wrong one, the error matches
// [ErrPassphrase].
func ParsePrivateKey(data []byte, o *Options) (_ crypto.PrivateKey, err error) {
	defer prefix(&err)
	f, g, err := parseKey(data, keyformat.PrivateKey, o)
	if err != nil {
		return nil, err
	}
	if f.Locked() {
		passphrase := o.value().Passphrase
		if len(passphrase) == 0 {
			return nil, lockedError{}
		}
		if f, err = f.Unlock(string(passphrase)); err != nil {
			return nil, err
		}
	}
	return f.PrivateKey(g)
}

// lockedError is an ErrPassphrase that does not call a missing passphrase wrong.
type lockedError struct{}

func (lockedError) Error() string { return "the key is locked, and Options.Passphrase is empty" }
func (lockedError) Unwrap() error { return ErrPassphrase }

// parseKey returns a key's file and its group, if that may be used.
func parseKey(data []byte, kind keyformat.Kind, o *Options) (*keyformat.File, *group.Group, error) {
	f, err := parse(data, kind)
	if err != nil {
		return nil, nil, err
	}
	g, err := groupOf(f, o.value().Group)
	if err != nil {
		return nil, nil, err
	}
	return f, g, o.allow(g)
}

func groupOf(f *keyformat.File, given *group.Group) (*group.Group, error) {
	if given != nil {
		if err := keys.CheckGroup(given); err != nil {
			return nil, err
		}
		return given, f.ExpectGroup(given)
	}
	set, err := f.Set()
	if errors.Is(err, keyformat.ErrNoParameters) {
		err = fmt.Errorf("%w; give its group as Options.Group", err)
	}
	if err != nil {
		return nil, err
	}
	return group.FromParams(set)
}

// MarshalPublicKey returns the file of a *kex.PublicKey or *sign.PublicKey.
func MarshalPublicKey(k crypto.PublicKey, o *Options) (_ []byte, err error) {
	defer prefix(&err)
	f, err := keyformat.FromPublicKey(k)
	if err != nil {
		return nil, err
	}
	return marshal(f, k.(keyformat.Key).Group(), o)
}

// MarshalPrivateKey returns the file of a *kex.PrivateKey or *sign.PrivateKey,
// which is in the clear unless o has a passphrase. Store it with mode 0600.
func MarshalPrivateKey(k crypto.PrivateKey, o *Options) (_ []byte, err error) {
	defer prefix(&err)
	f, err := keyformat.FromPrivateKey(k)
	if err != nil {
		return nil, err
	}
	return marshal(f, k.(keyformat.Key).Group(), o)
}

func marshal(f *keyformat.File, g *group.Group, o *Options) (_ []byte, err error) {
	if err := o.allow(g); err != nil {
		return nil, err
	}
	if err := f.SetComment(o.value().Comment); err != nil {
		return nil, err
	}
	if passphrase := o.value().Passphrase; passphrase != nil && f.Kind == keyformat.PrivateKey {
		if f, err = f.Lock(string(passphrase), keyformat.WrittenCosts); err != nil {
			return nil, err
		}
	}
	return f.Marshal(), nil
}
