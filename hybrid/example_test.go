package hybrid_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
)

func Example() {
	key, err := hybrid.GenerateKey(group.K127(), nil)
	if err != nil {
		log.Fatal(err)
	}
	sent, ciphertext := key.PublicKey().Encapsulate()
	received, err := key.Decapsulate(ciphertext)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(key.PublicKey().Bytes()), len(ciphertext), bytes.Equal(sent, received))
	// Output: 1216 1120 true
}
