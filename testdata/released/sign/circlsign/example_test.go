package circlsign_test

import (
	"fmt"
	"log"

	circl "github.com/cloudflare/circl/sign"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/sign"
	"github.com/etajac/etajac/sign/circlsign"
)

func ExampleNew() {
	scheme := circlsign.New(group.Default())
	pk, sk, err := scheme.GenerateKey()
	if err != nil {
		log.Fatal(err)
	}
	message, opts := []byte("release 1.0"), &circl.SignatureOpts{Context: "releases"}
	signature := scheme.Sign(sk, message, opts)
	fmt.Println(scheme.Name(), len(signature))
	fmt.Println("same context:", scheme.Verify(pk, message, signature, opts))
	fmt.Println("no context:", scheme.Verify(pk, message, signature, nil))
	// Output:
	// etajac-Schnorr-mestre5-p127 64
	// same context: true
	// no context: false
}

// A key of package sign signs through circl's interface.
func ExampleFromPrivateKey() {
	key, err := sign.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	sk, err := circlsign.FromPrivateKey(key)
	if err != nil {
		log.Fatal(err)
	}
	message := []byte("release 1.0")
	fmt.Println(sign.Verify(key.PublicKey(), message, sk.Scheme().Sign(sk, message, nil)))
	// Output: true
}
