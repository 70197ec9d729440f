package main

import (
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"

	"filippo.io/edwards25519"
	"github.com/cloudflare/circl/dh/curve4q"
	"github.com/cloudflare/circl/dh/x25519"
	"github.com/cloudflare/circl/ecc/fourq"
	circl "github.com/cloudflare/circl/group"
	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

// comparison is one row: our operation against a peer's.
type comparison struct {
	name, peerName string
	target         float64 // the most that our time over the peer's may be; 0 for none
	items          int     // how many of the peer's operations one of ours does
	ours, peer     func()
}

const batch = 64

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

func signing(g *group.Group) (signOnce, verify func()) {
	key := must(sign.GenerateKey(g, nil))
	public, signature := key.PublicKey().Bytes(), sign.Sign(key, message)
	return func() { sign.Sign(key, message) }, func() { check(sign.Verify(must(sign.NewPublicKey(g, public)), message, signature)) }
}

const stdX25519 = "`crypto/ecdh` X25519"

func puregoTarget() comparison {
	return comparison{"Key agreement, `-tags purego`", "X25519, `-tags purego`", 1, 1, agree(group.Default()), agreeStd(ecdh.X25519())}
}

// targets returns the rows that have a target, but for the purego one.
func targets() []comparison {
	const circlX25519, stdEd25519 = "circl `x25519.Shared`", "`crypto/ed25519`"
	g := group.Default()
	signOnce, verify := signing(g)
	edKey := ed25519.NewKeyFromSeed(message)
	edPublic, edSignature := edKey.Public().(ed25519.PublicKey), ed25519.Sign(edKey, message)
	edVerify := func() { check(ed25519.Verify(edPublic, message, edSignature)) }

	rows := []comparison{
		{"Decode a key and `ECDH`", circlX25519, 0.85, 1, agree(g), agreeCircl()},
		{"Decode a key and `ECDH`", stdX25519, 1, 1, agree(g), agreeStd(ecdh.X25519())},
		{"Generate a key and encode it", "`crypto/ecdh` P-256", 0.7, 1, generate(g), func() { must(ecdh.P256().GenerateKey(rand.Reader)).PublicKey().Bytes() }},
		{"`Sign`", stdEd25519, 0.5, 1, signOnce, func() { ed25519.Sign(edKey, message) }},
		{"Decode a key and `Verify`", stdEd25519, 0.6, 1, verify, edVerify},
		{"Batch of 64 key agreements, each", circlX25519, 0.25, batch, agreeBatch(g), agreeCircl()},
		{"Batch of 64 verifications, each", stdEd25519, 0.2, batch, verifyBatch(g), edVerify},
	}
	for _, set := range []struct {
		name   string
		target float64
	}{{"as5-5e37", 4}, {"as5-5e59", 12}, {"cyclotomic5-p129", 3}, {"as7-7e37", 25}, {"cyclotomic7-13e29", 25}, {"mestre7-7e37", 25}} {
		rows = append(rows, comparison{"Key agreement, `" + set.name + "`", stdX25519, set.target, 1, agree(must(group.ByName(set.name))), agreeStd(ecdh.X25519())})
	}
	return rows
}

// others returns the default set against the peers that set no target.
func others() []comparison {
	g := group.Default()
	k, p, v := g.HashToScalar(message, nil), g.HashToElement(message, nil), g.NewIdentity()
	mult, baseMult, add := func() { v.ScalarMult(k, p) }, func() { v.ScalarBaseMult(k) }, func() { v.Add(v, p) }
	signOnce, verify := signing(g)

	var secret, public, shared curve4q.Key
	rand.Read(secret[:])
	curve4q.KeyGen(&public, &secret)
	var fourP, fourV fourq.Point
	fourP.SetGenerator()

	edK := must(edwards25519.NewScalar().SetBytesWithClamping(secret[:]))
	edP, edV := new(edwards25519.Point).ScalarBaseMult(edK), edwards25519.NewIdentityPoint()

	r := circl.Ristretto255
	rK, rP, rV := r.HashToScalar(message, nil), r.HashToElement(message, nil), r.NewElement()

	ecKey, digest := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)), sha256.Sum256(message)
	ecSignature := must(ecdsa.SignASN1(rand.Reader, ecKey, digest[:]))

	const fourQ, edwards, ristretto, p256 = "circl FourQ", "`filippo.io/edwards25519`", "circl ristretto255", "`crypto/ecdsa` P-256"
	return []comparison{
		{"Decode a key and `ECDH`", fourQ, 0, 1, agree(g), func() { check(curve4q.Shared(&shared, &secret, &public)) }},
		{"Generate a key and encode it", fourQ, 0, 1, generate(g), func() { var key, out curve4q.Key; rand.Read(key[:]); curve4q.KeyGen(&out, &key) }},
		{"`Sign`", p256, 0, 1, signOnce, func() { must(ecdsa.SignASN1(rand.Reader, ecKey, digest[:])) }},
		{"Decode a key and `Verify`", p256, 0, 1, verify, func() { check(ecdsa.VerifyASN1(&ecKey.PublicKey, digest[:], ecSignature)) }},
		{"`ScalarMult`", fourQ, 0, 1, mult, func() { fourV.ScalarMult((*[32]byte)(&secret), &fourP) }},
		{"`ScalarMult`", edwards, 0, 1, mult, func() { edV.ScalarMult(edK, edP) }},
		{"`ScalarMult`", ristretto, 0, 1, mult, func() { rV.Mul(rP, rK) }},
		{"`ScalarBaseMult`", fourQ, 0, 1, baseMult, func() { fourV.ScalarBaseMult((*[32]byte)(&secret)) }},
		{"`ScalarBaseMult`", edwards, 0, 1, baseMult, func() { edV.ScalarBaseMult(edK) }},
		{"`ScalarBaseMult`", ristretto, 0, 1, baseMult, func() { rV.MulGen(rK) }},
		{"`Add`", edwards, 0, 1, add, func() { edV.Add(edV, edP) }},
		{"`Add`", ristretto, 0, 1, add, func() { rV.Add(rV, rP) }},
		{"`HashToElement`", ristretto, 0, 1, func() { g.HashToElement(message, nil) }, func() { r.HashToElement(message, nil) }},
	}
}
