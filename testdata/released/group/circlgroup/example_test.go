package circlgroup_test

import (
	"crypto/rand"
	"fmt"
	"log"

	"github.com/cloudflare/circl/secretsharing"
	"github.com/cloudflare/circl/zk/dl"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/group/circlgroup"
)

// Any three of five shares give the secret back.
func Example_secretSharing() {
	g := circlgroup.New(group.Default())
	secret := g.RandomScalar(rand.Reader)

	const threshold = 2
	dealer := secretsharing.New(rand.Reader, threshold, secret)
	shares := dealer.Share(5)
	fmt.Println("share verifies:", secretsharing.Verify(threshold, shares[0], dealer.CommitSecret()))

	recovered, err := secretsharing.Recover(threshold, shares[2:])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("recovered:", recovered.IsEqual(secret))
	// Output:
	// share verifies: true
	// recovered: true
}

// The prover shows that it knows k, and reveals only [k]G.
func ExampleNew() {
	g := circlgroup.New(group.Default())
	k := g.RandomNonZeroScalar(rand.Reader)
	public := g.NewElement().MulGen(k)

	user, purpose := []byte("prover"), []byte("example")
	proof := dl.Prove(g, g.Generator(), public, k, user, purpose, rand.Reader)
	fmt.Println(g, dl.Verify(g, g.Generator(), public, proof, user, purpose))
	// Output: mestre5-p127 true
}
