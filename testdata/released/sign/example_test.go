package sign_test

import (
	"crypto/rand"
	"crypto/sha512"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/sign"
)

func Example() {
	key, err := sign.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	sig := sign.Sign(key, []byte("pay 10"))

	fmt.Println(len(sig))
	fmt.Println(sign.Verify(key.PublicKey(), []byte("pay 10"), sig))
	fmt.Println(sign.Verify(key.PublicKey(), []byte("pay 99"), sig))
	// Output:
	// 64
	// true
	// false
}

// A stream is signed through its SHA-512 digest.
func ExampleOptions() {
	key, err := sign.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	h := sha512.New()
	if _, err := io.Copy(h, strings.NewReader("a large file")); err != nil {
		log.Fatal(err)
	}
	digest, opts := h.Sum(nil), &sign.Options{Context: "example.com release", Prehashed: true}
	sig, err := key.Sign(rand.Reader, digest, opts)
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println(sign.VerifyWithOptions(key.PublicKey(), digest, sig, opts))
	fmt.Println(sign.VerifyWithOptions(key.PublicKey(), digest, sig, &sign.Options{Prehashed: true}))
	// Output:
	// <nil>
	// sign: the signature does not verify
}

func ExampleVerifyBatch() {
	key, err := sign.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	var items []sign.BatchItem
	for _, msg := range [][]byte{[]byte("one"), []byte("two"), []byte("three")} {
		items = append(items, sign.BatchItem{Key: key.PublicKey(), Message: msg, Signature: sign.Sign(key, msg)})
	}
	items[1].Message = []byte("forged")

	for i, err := range sign.VerifyBatch(items) {
		fmt.Println(i, err)
	}
	// Output:
	// 0 <nil>
	// 1 sign: the signature does not verify
	// 2 <nil>
}
