package main

import (
	"crypto"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/keyfile"
)

// keyInput is a key or a signature, with what it says of itself. The command
// looks at that to word its messages, and leaves the rest to package keyfile.
type keyInput struct {
	*keyformat.File
	name string // for messages
	data []byte
}

const inlineName = "the key on the command line"

// readArgument reads the file that arg names, unless arg is itself a public key.
// The text wins, so that a file of that name cannot stand in for the key.
func (a *app) readArgument(arg string, inline bool) (name string, data []byte, err error) {
	if inline && keyformat.IsText(arg) {
		return inlineName, []byte(arg), nil
	}
	data, err = a.readSmall(arg)
	return arg, data, err
}

// readKey reads a key or signature of any kind. inline allows a key's text.
func (a *app) readKey(arg string, inline bool) (*keyInput, error) {
	name, data, err := a.readArgument(arg, inline)
	if err != nil {
		return nil, err
	}
	f, err := keyformat.Parse(data)
	if err != nil {
		return nil, about(name, err)
	}
	return &keyInput{f, name, data}, nil
}

// readKind reads a key or signature, and names any other kind as what it is.
func (a *app) readKind(arg string, kind keyformat.Kind, purpose keyformat.Purpose) (*keyInput, error) {
	in, err := a.readKey(arg, kind == keyformat.PublicKey)
	if err != nil {
		return nil, err
	}
	if err = in.Expect(kind, purpose); err == nil {
		return in, nil
	}
	switch {
	case in.Kind == keyformat.Signature || kind == keyformat.Signature:
	case purpose != "" && in.Purpose != purpose:
		err = fmt.Errorf("%w; 'etajac keygen --type %s' makes one", err, purpose)
	case kind == keyformat.PublicKey:
		err = fmt.Errorf("%w; 'etajac pubkey' prints it", err)
	}
	return nil, about(in.name, err)
}

// groupOfKey returns a key's group, if its set may be used.
func (a *app) groupOfKey(in *keyInput) (*group.Group, error) {
	set, err := await(a.ctx, in.Set)
	if err != nil {
		return nil, about(in.name, err)
	}
	return a.groupOf(in.name, set)
}

// judged is the options for a group that the command has judged by its own rule,
// which lets a named set through with a warning.
func judged(g *group.Group) *keyfile.Options { return &keyfile.Options{Group: g, Insecure: true} }

func (a *app) publicKey(in *keyInput, g *group.Group) (crypto.PublicKey, error) {
	key, err := await(a.ctx, func() (crypto.PublicKey, error) { return keyfile.ParsePublicKey(in.data, judged(g)) })
	return key, about(in.name, err)
}

// privateKey asks for a passphrase only if the key is locked.
func (a *app) privateKey(in *keyInput, g *group.Group, passphraseFile string) (key crypto.PrivateKey, err error) {
	open := func(passphrase string) (err error) {
		o := judged(g)
		o.Passphrase = []byte(passphrase)
		key, err = await(a.ctx, func() (crypto.PrivateKey, error) { return keyfile.ParsePrivateKey(in.data, o) })
		return about(in.name, err)
	}
	if in.Locked() {
		err = a.unlock(in.name, passphraseFile, open)
	} else {
		err = open("")
	}
	return key, err
}

// publicOf returns the public key of a kex or sign private key.
func publicOf(key crypto.PrivateKey) crypto.PublicKey {
	return key.(interface{ Public() crypto.PublicKey }).Public()
}

// publicPart returns the public key of a key of either kind.
func (a *app) publicPart(in *keyInput, g *group.Group, passphraseFile string) (crypto.PublicKey, error) {
	if in.Kind == keyformat.PublicKey {
		return a.publicKey(in, g)
	}
	key, err := a.privateKey(in, g, passphraseFile)
	if err != nil {
		return nil, err
	}
	return publicOf(key), nil
}
