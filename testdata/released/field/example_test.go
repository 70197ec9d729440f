package field_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/etajac/etajac/field"
)

func ExampleNewExtension() {
	// F_25 is F_5[z] modulo z^2 + 2. The element a + b z has the integer a + 5b.
	k, err := field.NewExtension(big.NewInt(5), []*big.Int{big.NewInt(2), big.NewInt(0), big.NewInt(1)})
	if err != nil {
		log.Fatal(err)
	}
	z, err := k.FromInt(big.NewInt(5))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(k, z.Mul(z), z.Inverse())
	// Output: F_5^2 3 10
}

func ExamplePoly_Factors() {
	k, err := field.NewPrime(big.NewInt(7))
	if err != nil {
		log.Fatal(err)
	}
	a := k.NewPolyInt64(-1, 1, -1, 1)
	fmt.Println(a)
	fmt.Printf("%q\n", a.Factors())
	// Output:
	// x^3 + 6*x^2 + x + 6
	// ["x + 6" "x^2 + 1"]
}
