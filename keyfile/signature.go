package keyfile

import (
	"crypto/sha512"
	"errors"
	"fmt"
	"io"

	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/sign"
)

// Sign reads data to its end, in constant memory, and returns the file of k's
// signature, which is the same every time. The signature is prehashed: it is on
// the SHA-512 digest, as with [sign.Options.Prehashed].
func Sign(k *sign.PrivateKey, data io.Reader, o *Options) (_ []byte, err error) {
	defer prefix(&err)
	if err := o.allow(k.Group()); err != nil {
		return nil, err
	}
	digest, err := hash(data, o)
	if err != nil {
		return nil, err
	}
	f, err := keyformat.NewSignature(k, digest, o.value().Context)
	if err != nil {
		return nil, err
	}
	return f.Marshal(), nil
}

// Verify returns nil if signature is the file of k's signature on data. If it
// is a signature that does not verify, the error matches [sign.ErrSignature].
//
// To trust several keys, call Verify once, with the key whose [Info.KeyID] is
// the signature's.
func Verify(k *sign.PublicKey, data io.Reader, signature []byte, o *Options) (err error) {
	defer prefix(&err)
	if err := o.allow(k.Group()); err != nil {
		return err
	}
	f, err := parse(signature, keyformat.Signature)
	if err != nil {
		return err
	}
	if err := f.ClaimsKey(k); err != nil {
		return err
	}
	digest, err := hash(data, o)
	if err != nil {
		return err
	}
	return f.Verify(k, digest, o.value().Context)
}

// hash refuses bad options first, since a stream can be read only once.
func hash(data io.Reader, o *Options) (digest keyformat.Digest, err error) {
	if size := len(o.value().Context); size > sign.MaxContextSize {
		return digest, fmt.Errorf("%w: a context of %d bytes, above %d", sign.ErrOptions, size, sign.MaxContextSize)
	}
	if data == nil {
		return digest, errors.New("the data's reader is nil")
	}
	h := sha512.New()
	_, err = io.Copy(h, data)
	return keyformat.Digest(h.Sum(nil)), err
}
