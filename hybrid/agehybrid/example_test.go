package agehybrid_test

import (
	"io"
	"log"
	"os"
	"strings"

	"filippo.io/age"

	"github.com/etajac/etajac/hybrid/agehybrid"
)

func Example() {
	identity, err := agehybrid.GenerateIdentity()
	if err != nil {
		log.Fatal(err)
	}
	recipient, err := agehybrid.ParseRecipient(identity.Recipient().String()) // age1etajac1...
	if err != nil {
		log.Fatal(err)
	}
	encrypted, err := age.EncryptReader(strings.NewReader("hello"), recipient)
	if err != nil {
		log.Fatal(err)
	}
	decrypted, err := age.Decrypt(encrypted, identity)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, decrypted); err != nil {
		log.Fatal(err)
	}
	// Output: hello
}
