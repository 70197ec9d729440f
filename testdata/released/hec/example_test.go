package hec_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

func Example() {
	k, err := field.NewPrime(big.NewInt(5))
	if err != nil {
		log.Fatal(err)
	}
	// v^2 = u^5 + 3u^3 + u + 1 has genus 2, and its Jacobian has 55 classes.
	c, err := hec.NewCurve(k.NewPolyInt64(1, 1, 0, 3, 0, 1))
	if err != nil {
		log.Fatal(err)
	}
	p, _ := c.Point(k.Zero())
	fmt.Println(p, p.Double(), p.ScalarMultVarTime(big.NewInt(55)))
	// Output: (x, 4) (x^2, 2*x + 4) (1, 0)
}
