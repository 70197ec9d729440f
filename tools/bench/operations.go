package main

import (
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/cloudflare/circl/dh/curve4q"
	"github.com/cloudflare/circl/dh/x25519"
	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

const (
	batch    = 64
	summands = 1000
)

var message = []byte("thirty-two bytes of message text")

func must[T any](v T, err error) T {
	check(err == nil)
	return v
}

func check(ok bool) {
	if !ok {
		panic("an operation under measurement failed")
	}
}

// agree decodes a peer's key and agrees a secret with it.
func agree(g *group.Group) func() {
	key, peer := must(kex.GenerateKey(g, nil)), must(kex.GenerateKey(g, nil)).PublicKey().Bytes()
	return func() { must(key.ECDH(must(kex.NewPublicKey(g, peer)))) }
}

func agreeStd(curve ecdh.Curve) func() {
	key, peer := must(curve.GenerateKey(rand.Reader)), must(curve.GenerateKey(rand.Reader)).PublicKey().Bytes()
	return func() { must(key.ECDH(must(curve.NewPublicKey(peer)))) }
}

func agreeCircl() func() {
	var secret, public, shared x25519.Key
	rand.Read(secret[:])
	x25519.KeyGen(&public, &secret)
	return func() { check(x25519.Shared(&shared, &secret, &public)) }
}

func agreeBatch(g *group.Group) func() {
	key, encodings := must(kex.GenerateKey(g, nil)), make([][]byte, batch)
	for i := range encodings {
		encodings[i] = must(kex.GenerateKey(g, nil)).PublicKey().Bytes()
	}
	return func() {
		peers, _ := kex.NewPublicKeys(g, encodings)
		_, errs := key.ECDHBatch(peers)
		check(errs == nil)
	}
}

func verifyBatch(g *group.Group) func() {
	encodings, items := make([][]byte, batch), make([]sign.BatchItem, batch)
	for i := range items {
		key := must(sign.GenerateKey(g, nil))
		encodings[i], items[i] = key.PublicKey().Bytes(), sign.BatchItem{Message: message, Signature: sign.Sign(key, message)}
	}
	return func() {
		keys, _ := sign.NewPublicKeys(g, encodings)
		for i, key := range keys {
			items[i].Key = key
		}
		check(sign.VerifyBatch(items) == nil)
	}
}

func generate(g *group.Group) func() {
	return func() { must(kex.GenerateKey(g, nil)).PublicKey().Bytes() }
}

func sum(g *group.Group) func() {
	elements, v := make([]*group.Element, summands), g.NewIdentity()
	for i := range elements {
		elements[i] = new(group.Element).Add(v, g.NewGenerator())
		v.Set(elements[i])
	}
	return func() { v.Sum(elements) }
}

// onMessages hashes another message each time, since the time depends on it.
func onMessages(hash func(msg, dst []byte) *group.Element) func() {
	msg, counter := slices.Clone(message), uint64(0)
	return func() {
		counter++
		binary.LittleEndian.PutUint64(msg, counter)
		hash(msg, nil)
	}
}

func signing(g *group.Group) (signOnce, verify func()) {
	key := must(sign.GenerateKey(g, nil))
	public, signature := key.PublicKey().Bytes(), sign.Sign(key, message)
	return func() { sign.Sign(key, message) }, func() { check(sign.Verify(must(sign.NewPublicKey(g, public)), message, signature)) }
}

func agreeFourQ() func() {
	var secret, public, shared curve4q.Key
	rand.Read(secret[:])
	curve4q.KeyGen(&public, &secret)
	return func() { check(curve4q.Shared(&shared, &secret, &public)) }
}

func generateFourQ() {
	var secret, public curve4q.Key
	rand.Read(secret[:])
	curve4q.KeyGen(&public, &secret)
}

func generateP256() { must(ecdh.P256().GenerateKey(rand.Reader)).PublicKey().Bytes() }

func signingEd25519() (signOnce, verify func()) {
	key := ed25519.NewKeyFromSeed(message)
	public, signature := key.Public().(ed25519.PublicKey), ed25519.Sign(key, message)
	return func() { ed25519.Sign(key, message) }, func() { check(ed25519.Verify(public, message, signature)) }
}

func signingP256() (signOnce, verify func()) {
	key, digest := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)), sha256.Sum256(message)
	signature := must(ecdsa.SignASN1(rand.Reader, key, digest[:]))
	return func() { must(ecdsa.SignASN1(rand.Reader, key, digest[:])) }, func() { check(ecdsa.VerifyASN1(&key.PublicKey, digest[:], signature)) }
}
