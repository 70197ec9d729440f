package keyfile_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/keyfile"
	"github.com/etajac/etajac/sign"
)

// This does what "etajac verify --key default-sign.pub --sig default.sig
// --context sample message.txt" does.
func ExampleVerify() {
	read := func(name string) []byte {
		data, err := os.ReadFile("../testdata/keys/" + name)
		if err != nil {
			log.Fatal(err)
		}
		return data
	}
	parsed, err := keyfile.ParsePublicKey(read("default-sign.pub"), nil)
	if err != nil {
		log.Fatal(err)
	}
	key, ok := parsed.(*sign.PublicKey)
	if !ok {
		log.Fatal("not a signing key")
	}
	data := strings.NewReader(string(read("message.txt"))) // or an *os.File of any size
	fmt.Println(keyfile.Verify(key, data, read("default.sig"), &keyfile.Options{Context: "sample"}))
	// Output: <nil>
}

func ExampleMarshalPrivateKey() {
	key, err := sign.GenerateKey(group.Default(), nil)
	if err != nil {
		log.Fatal(err)
	}
	o := &keyfile.Options{Passphrase: []byte("correct horse"), Comment: "releases"}
	file, err := keyfile.MarshalPrivateKey(key, o)
	if err != nil {
		log.Fatal(err)
	}

	info, err := keyfile.Inspect(file)
	if err != nil {
		log.Fatal(err)
	}
	opened, err := keyfile.ParsePrivateKey(file, o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(info.Comment, info.Locked, key.Equal(opened))
	// Output: releases true true
}
