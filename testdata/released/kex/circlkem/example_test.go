package circlkem_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/cloudflare/circl/kem"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/kex/circlkem"
)

// The sender uses circl's interface, and the recipient package kex.
func ExampleFromPublicKey() {
	key, err := kex.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	pk, err := circlkem.FromPublicKey(key.PublicKey())
	if err != nil {
		log.Fatal(err)
	}
	ciphertext, sent, err := pk.Scheme().Encapsulate(pk)
	if err != nil {
		log.Fatal(err)
	}
	received, err := key.Decapsulate(ciphertext)
	fmt.Println(len(ciphertext), bytes.Equal(sent, received), err)
	// Output: 32 true <nil>
}

// In the authenticated mode, the secret depends on the sender's key too.
func ExampleNew() {
	scheme := circlkem.New(group.Default()).(kem.AuthScheme)
	senderPublic, sender, err := scheme.GenerateKeyPair()
	if err != nil {
		log.Fatal(err)
	}
	recipientPublic, recipient, err := scheme.GenerateKeyPair()
	if err != nil {
		log.Fatal(err)
	}
	ciphertext, sent, err := scheme.AuthEncapsulate(recipientPublic, sender)
	if err != nil {
		log.Fatal(err)
	}
	received, err := scheme.AuthDecapsulate(recipient, ciphertext, senderPublic)
	fmt.Println(scheme.Name(), bytes.Equal(sent, received), err)
	// Output: etajac-DHKEM-mestre5-p127 true <nil>
}
