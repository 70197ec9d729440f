// Package agehybrid encrypts files with filippo.io/age to keys of package hybrid
// on mestre5-k127. The command age-plugin-etajac gives the same keys to the age
// command.
//
// A recipient has age's "postquantum" label, so [age.Encrypt] refuses to mix it
// with one that a quantum computer breaks. docs/formats.md specifies the stanza.
package agehybrid

import (
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"

	"filippo.io/age"
	"golang.org/x/crypto/chacha20poly1305"

	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/internal/protocol/keys"
)

const (
	stanzaType  = "etajac/mlkem768k127"
	fileKeySize = 16
	bodySize    = fileKeySize + chacha20poly1305.Overhead
)

var (
	_ age.Recipient           = (*Recipient)(nil)
	_ age.RecipientWithLabels = (*Recipient)(nil)
	_ age.Identity            = (*Identity)(nil)
)

// Each wrapping key is used once.
var nonce [chacha20poly1305.NonceSize]byte

// Wrap implements [age.Recipient].
func (r *Recipient) Wrap(fileKey []byte) ([]*age.Stanza, error) {
	if r == nil || r.IsZero() {
		return nil, keys.ErrNoKey
	}
	if len(fileKey) != fileKeySize {
		return nil, fmt.Errorf("agehybrid: a file key of %d bytes, not %d", len(fileKey), fileKeySize)
	}
	secret, ciphertext := r.key.Encapsulate()
	aead, err := wrapper(secret, ciphertext, &r.key)
	if err != nil {
		return nil, err
	}
	return []*age.Stanza{{
		Type: stanzaType,
		Args: []string{base64.RawStdEncoding.EncodeToString(ciphertext)},
		Body: aead.Seal(nil, nonce[:], fileKey, nil),
	}}, nil
}

// WrapWithLabels implements [age.RecipientWithLabels]. The label is "postquantum".
func (r *Recipient) WrapWithLabels(fileKey []byte) ([]*age.Stanza, []string, error) {
	stanzas, err := r.Wrap(fileKey)
	return stanzas, []string{"postquantum"}, err
}

// Unwrap implements [age.Identity]. It skips stanzas of other types and for other
// keys, and returns [age.ErrIncorrectIdentity] if none is left. A malformed
// stanza of its own type is an error.
func (i *Identity) Unwrap(stanzas []*age.Stanza) ([]byte, error) {
	if i == nil || i.IsZero() {
		return nil, keys.ErrNoKey
	}
	for _, s := range stanzas {
		if s.Type != stanzaType {
			continue
		}
		secret, ciphertext, err := i.decapsulate(s)
		if err != nil {
			return nil, fmt.Errorf("malformed %s stanza: %w", stanzaType, err)
		}
		aead, err := wrapper(secret, ciphertext, i.key.PublicKey())
		if err != nil {
			return nil, err
		}
		if fileKey, err := aead.Open(nil, nonce[:], s.Body, nil); err == nil {
			return fileKey, nil
		}
	}
	return nil, age.ErrIncorrectIdentity
}

func (i *Identity) decapsulate(s *age.Stanza) (secret, ciphertext []byte, err error) {
	if len(s.Args) != 1 {
		return nil, nil, fmt.Errorf("it has %d arguments after its type, not 1", len(s.Args))
	}
	// A longer body could be made to open under many keys.
	if len(s.Body) != bodySize {
		return nil, nil, fmt.Errorf("its body has %d bytes, not %d", len(s.Body), bodySize)
	}
	ciphertext, err = base64.RawStdEncoding.DecodeString(s.Args[0])
	if err != nil || base64.RawStdEncoding.EncodeToString(ciphertext) != s.Args[0] {
		return nil, nil, errors.New("its ciphertext is not canonical base64")
	}
	secret, err = i.key.Decapsulate(ciphertext)
	return secret, ciphertext, err
}

// wrapper derives the wrapping key as age's X25519 stanza does, and wipes secret.
func wrapper(secret, ciphertext []byte, recipient *hybrid.PublicKey) (cipher.AEAD, error) {
	defer clear(secret)
	key, err := hkdf.Key(sha256.New, secret, slices.Concat(ciphertext, recipient.Bytes()), stanzaType, chacha20poly1305.KeySize)
	if err != nil {
		return nil, err
	}
	defer clear(key)
	return chacha20poly1305.New(key)
}
