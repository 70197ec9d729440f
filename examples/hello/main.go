// Hello agrees a key and signs a message. It is the README's example.
package main

import (
	"bytes"
	"fmt"
	"log"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

func main() {
	g := group.K127()
	alice, bob := must(kex.GenerateKey(g, nil)), must(kex.GenerateKey(g, nil))
	fromBob := must(kex.NewPublicKey(g, bob.PublicKey().Bytes())) // 32 bytes on the wire
	fmt.Println("agreed:", bytes.Equal(must(alice.ECDH(fromBob)), must(bob.ECDH(alice.PublicKey()))))

	signer := must(sign.GenerateKey(g, nil))
	signature := sign.Sign(signer, []byte("hello")) // 64 bytes
	fmt.Println("verified:", sign.Verify(signer.PublicKey(), []byte("hello"), signature))
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
