package endo_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

// Build a cyclotomic curve of genus 2, and apply eta to a point.
func Example() {
	k, err := field.NewPrime(big.NewInt(11))
	if err != nil {
		log.Fatal(err)
	}
	taus, err := endo.Taus(k, 5)
	if err != nil {
		log.Fatal(err)
	}
	eta, err := endo.Cyclotomic(5, taus[0], k.FromInt64(4))
	if err != nil {
		log.Fatal(err)
	}
	p, _ := eta.Curve().Point(k.Zero())
	q := eta.Apply(p)
	fmt.Println("f:", eta.Curve().F())
	fmt.Println("P:", p)
	fmt.Println("eta(P):", q)
	fmt.Println("(eta^2 + eta - 1)(P):", eta.Apply(q).Add(q).Sub(p))
	// Output:
	// f: x^5 + 6*x^3 + 5*x + 4
	// P: (x, 2)
	// eta(P): (x^2 + 5, 2)
	// (eta^2 + eta - 1)(P): (1, 0)
}

// Run the paper's two algorithms on a curve and a correspondence of your own.
func ExampleEvaluate() {
	k, err := field.NewPrime(big.NewInt(5))
	if err != nil {
		log.Fatal(err)
	}
	poly := k.NewPolyInt64
	c, err := hec.NewCurve(poly(1, 1, 0, -2, 0, 1))
	if err != nil {
		log.Fatal(err)
	}
	// u2^2 - 2(u1 + 1) u2 + (u1 - 1)^2 = 0, and v2 = v1.
	maps, err := endo.RationalMaps(endo.Correspondence{E2: poly(1), E1: poly(-2, -2), E0: poly(1, -2, 1)}, c.Genus())
	if err != nil {
		log.Fatal(err)
	}
	p, _ := c.Point(k.Zero())
	fmt.Println(endo.Evaluate(p, maps))
	// Output: (x^2 + 3*x + 1, 4) <nil>
}
