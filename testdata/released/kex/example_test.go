package kex_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
)

func Example() {
	g := group.Default()
	alice, err := kex.GenerateKey(g, nil)
	if err != nil {
		log.Fatal(err)
	}
	bob, err := kex.GenerateKey(g, nil)
	if err != nil {
		log.Fatal(err)
	}

	// Bob sends 32 bytes, and Alice validates them.
	peer, err := kex.NewPublicKey(g, bob.PublicKey().Bytes())
	if err != nil {
		log.Fatal(err)
	}
	hers, err := alice.ECDH(peer)
	if err != nil {
		log.Fatal(err)
	}
	his, err := bob.ECDH(alice.PublicKey())
	fmt.Println(len(hers), bytes.Equal(hers, his), err)
	// Output: 32 true <nil>
}

func ExamplePublicKey_Encapsulate() {
	key, err := kex.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	sent, ciphertext := key.PublicKey().Encapsulate()
	received, err := key.Decapsulate(ciphertext)
	fmt.Println(len(ciphertext), bytes.Equal(sent, received), err)
	// Output: 32 true <nil>
}

func ExamplePrivateKey_ECDHBatch() {
	g := group.Default()
	server, err := kex.GenerateKey(g, nil)
	if err != nil {
		log.Fatal(err)
	}
	client, err := kex.GenerateKey(g, nil)
	if err != nil {
		log.Fatal(err)
	}

	// A key that does not decode is nil, and spoils only its own secret.
	peers, errs := kex.NewPublicKeys(g, [][]byte{client.PublicKey().Bytes(), make([]byte, 32)})
	secrets, _ := server.ECDHBatch(peers)
	fmt.Println(len(secrets[0]), errs[0])
	fmt.Println(len(secrets[1]), errors.Is(errs[1], kex.ErrIdentity))
	// Output:
	// 32 <nil>
	// 0 true
}

func ExamplePrivateKey_MarshalText() {
	key, err := kex.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	text, err := key.MarshalText()
	if err != nil {
		log.Fatal(err)
	}

	var loaded kex.PrivateKey
	fmt.Println(loaded.UnmarshalText(text), loaded.Equal(key), loaded)
	fmt.Println(new(kex.PublicKey).UnmarshalText(text))
	// Output:
	// <nil> true kex.PrivateKey(mestre5-p127, redacted)
	// etajac: a key for another purpose: "kex-private", not "kex-public"
}
