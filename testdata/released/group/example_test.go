package group_test

import (
	"fmt"
	"log"

	"github.com/etajac/etajac/group"
)

// Pedersen commitments [value]G + [blind]H add up.
func Example() {
	g := group.Default()
	h := g.HashToElement([]byte("H"), []byte("example.com commitments"))
	commit := func(value uint64, blind *group.Scalar) *group.Element {
		return new(group.Element).MultiScalarMult(
			[]*group.Scalar{g.NewScalar().SetUint64(value), blind},
			[]*group.Element{g.NewGenerator(), h})
	}
	r, err := g.NewScalar().SetRandom(nil)
	if err != nil {
		log.Fatal(err)
	}

	sum := new(group.Element).Add(commit(20, r), commit(22, r))
	fmt.Println(len(sum.Bytes()), sum.Equal(commit(42, r.Add(r, r))))
	// Output: 32 1
}

func ExampleElement_Eta() {
	g, err := group.ByName("as5-5e37")
	if err != nil {
		log.Fatal(err)
	}
	lambda := g.NewScalar().SetBigIntVarTime(g.Params().Lambda())
	image := g.NewIdentity().Eta(g.NewGenerator())
	fmt.Println(image.Equal(g.NewIdentity().ScalarBaseMult(lambda)))
	// Output: 1
}

func ExampleElement_SetBytes() {
	_, err := group.Default().NewIdentity().SetBytes([]byte("too short"))
	fmt.Println(err)
	// Output: encoding: wrong length: 9 bytes, not 32 or 64
}
