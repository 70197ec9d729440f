// Package xwing is the half of the hybrid KEM that is not ML-KEM: key agreement
// in a group, and X-Wing's combiner. docs/formats.md specifies it.
package xwing

import (
	"crypto/sha3"

	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/kex"
)

// Encapsulate completes an ML-KEM encapsulation, whose secret it wipes.
func Encapsulate(mlkemSecret, mlkemCiphertext []byte, ephemeral *kex.PrivateKey, recipient *kex.PublicKey) (secret, ciphertext []byte, err error) {
	defer clear(mlkemSecret)
	dh, err := ephemeral.ECDH(recipient)
	if err != nil {
		return nil, nil, err
	}
	defer clear(dh)
	share := ephemeral.PublicKey()
	return combine(mlkemSecret, dh, share, recipient), append(mlkemCiphertext, share.Bytes()...), nil
}

// Decapsulate completes an ML-KEM decapsulation, whose secret it wipes.
func Decapsulate(mlkemSecret []byte, share *kex.PublicKey, recipient *kex.PrivateKey) ([]byte, error) {
	defer clear(mlkemSecret)
	dh, err := recipient.ECDH(share)
	if err != nil {
		return nil, err
	}
	defer clear(dh)
	return combine(mlkemSecret, dh, share, recipient.PublicKey()), nil
}

// combine leaves out ML-KEM's ciphertext and key, as X-Wing does: ML-KEM's
// secret already binds them.
func combine(mlkemSecret, dh []byte, share, recipient *kex.PublicKey) []byte {
	label := domain.HybridKEM.AppendLabel(nil, recipient.Group())
	h := sha3.New256()
	for _, part := range [][]byte{mlkemSecret, dh, share.Bytes(), recipient.Bytes(), label, {byte(len(label))}} {
		_, _ = h.Write(part)
	}
	return h.Sum(nil)
}
