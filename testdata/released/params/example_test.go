package params_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/etajac/etajac/params"
)

const toyFile = `{
  "family": "artin-schreier",
  "genus": "2",
  "p": "5",
  "degree": "1",
  "t": "1",
  "order": "11",
  "cofactor": "5",
  "lambda": "7",
  "charpoly": "x^4 + 3*x^3 + 11*x^2 + 15*x + 25",
  "generator": "01020403"
}`

func ExampleByName() {
	set, err := params.ByName("as5-5e37")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Family(), "of genus", set.Genus(), "at", set.SecurityBits(), "bits")
	// Output: artin-schreier of genus 2 at 85 bits
}

func ExampleParse() {
	set, err := params.Parse([]byte(toyFile))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Cofactor(), "*", set.Order())
	fmt.Println(set.Weakness())
	// Output:
	// 5 * 11
	// params: weak set: embedding-degree: the embedding degree is 5, so a pairing maps logarithms to a finite field
}

func ExampleCheck() {
	report, err := params.Check([]byte(toyFile))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("sound:", report.Unsoundness() == nil)
	for _, c := range report.Strong {
		fmt.Println(c.Result, c.Claim)
	}
	// Output:
	// sound: true
	// pass n is not p
	// FAIL the embedding degree is large
	// pass the Jacobian is absolutely simple
	// pass an extension's degree is a prime of at least 11
	// pass the curve does not come from a subfield
	// FAIL a custom set is rated at 100 bits or more
}

func ExampleSearch() {
	set, err := params.Search(context.Background(), params.SearchOptions{
		Family: params.Mestre, Genus: 2, P: big.NewInt(1000003), Seed: "an example",
		Insecure: true, // the field is a toy
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Order().ProbablyPrime(0), set.SecurityBits())
	// Output: true 20
}
