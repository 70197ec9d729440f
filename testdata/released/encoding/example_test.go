package encoding_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

func Example() {
	k, err := field.NewPrime(big.NewInt(5))
	if err != nil {
		log.Fatal(err)
	}
	c, err := hec.NewCurve(k.NewPolyInt64(1, 1, 0, 3, 0, 1))
	if err != nil {
		log.Fatal(err)
	}
	p, _ := c.Point(k.Zero())
	d := p.Double()
	fmt.Printf("%v is %x or %x\n", d, encoding.Uncompressed(d), encoding.Bytes(d))
	fmt.Println(encoding.Decode(c, encoding.Bytes(d)))
	// Output:
	// (x^2, 2*x + 4) is 01010402 or 89
	// (x^2, 2*x + 4) <nil>
}
