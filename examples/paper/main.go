// Paper walks through the example over F_5^37 in section 7 of Kohel and Smith's
// "Efficiently Computable Endomorphisms for Hyperelliptic Curves".
package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"math"
	"math/big"
	"time"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/hec/jacobian"
)

func main() {
	eta, q, n := buildSubgroup()
	m := findEigenvalue(eta, q, n)
	timeProducts(eta, q, n, m)
}

// buildSubgroup returns eta, and a class q of prime order n.
func buildSubgroup() (eta *endo.Endomorphism, q hec.Divisor, n *big.Int) {
	k := must(field.Parse("F_5[z]/(z^37 + 4z^2 + 3z + 3)")) // the paper calls z xi
	t := must(k.ParseElement("3z^5 + z^4 + 3z^3 + z^2 + 2z + 3"))
	eta = must(endo.ArtinSchreier(t))
	fmt.Println("t =", t.Notation())
	fmt.Println("X:", eta.Curve())

	p, ok := eta.Curve().Point(k.Zero())
	check(ok, "t is a square")
	q = p.ScalarMultVarTime(big.NewInt(5))
	fmt.Println("P = (0, sqrt t), and Q = [5]P")

	// With PARI/GP installed, jacobian.Order counts this. Proving it needs only Go.
	order, _ := new(big.Int).SetString("5293955920338508448373185126702657827280058951706555", 10)
	n = must(jacobian.DivisorOrder(context.Background(), q, order))
	check(n.ProbablyPrime(20), "n is prime")
	cofactor := cofactorOf(n, k)
	fmt.Printf("|Jac(X)| = %v n, where Q has the prime order\nn = %v\n", cofactor, n)
	return eta, q, n
}

// cofactorOf returns the one h that puts h n in the Hasse-Weil interval, from
// (sqrt|k| - 1)^4 to (sqrt|k| + 1)^4.
func cofactorOf(n *big.Int, k *field.Field) *big.Int {
	root := new(big.Int).Sqrt(k.Order())
	multiplesUpTo := func(offset int64) *big.Int {
		bound := new(big.Int).Add(root, big.NewInt(offset))
		return bound.Div(bound.Exp(bound, big.NewInt(4), nil), n)
	}
	below, h := multiplesUpTo(-1), multiplesUpTo(2)
	check(h.Int64() == below.Int64()+1, "one multiple of n is in the interval")
	return h
}

// findEigenvalue returns the root of eta's minimal polynomial that acts on q as eta does.
func findEigenvalue(eta *endo.Endomorphism, q hec.Divisor, n *big.Int) (m *big.Int) {
	image := eta.Apply(q)
	fmt.Println("(eta^2 + eta - 1)(Q) =", eta.Apply(image).Add(image).Sub(q).Notation())
	for _, root := range must(must(field.NewPrime(n)).ParsePoly("x^2 + x - 1")).Roots() {
		if q.ScalarMultVarTime(root.Int()).Equal(image) {
			m = root.Int()
		}
	}
	check(m != nil, "eta acts as a root")
	fmt.Printf("eta(Q) = [m]Q, for this root of x^2 + x - 1 modulo n:\nm = %v\n", m)
	return m
}

// timeProducts multiplies q by a random k in three ways.
func timeProducts(eta *endo.Endomorphism, q hec.Divisor, n, m *big.Int) {
	g := must(group.ByName("as5-5e37")) // the same subgroup, in constant time
	k, lattice := must(rand.Int(rand.Reader, n)), must(glv.NewLattice(n, m, 2))
	element, scalar := must(g.NewIdentity().SetDivisor(q)), g.NewScalar().SetBigIntVarTime(k)
	parts := lattice.DecomposeVarTime(k)
	fmt.Printf("\nk = %v\n  = %v + (%v) m modulo n\n", k, parts[0], parts[1])

	var plain, split hec.Divisor
	var fast group.Element
	report("doubling and adding", func() { plain = q.ScalarMultVarTime(k) })
	report("GLV", func() { split = glv.ScalarMultVarTime(glv.Jacobian(eta), lattice, k, q) })
	report("GLV in package group", func() { fast.ScalarMult(scalar, element) })
	check(split.Equal(plain) && fast.Divisor().Equal(plain), "the products agree")
	fmt.Println("The three products agree.")
}

// report prints the least time of a few runs.
func report(method string, multiply func()) {
	least := time.Duration(math.MaxInt64)
	for range 5 {
		start := time.Now()
		multiply()
		least = min(least, time.Since(start))
	}
	fmt.Printf("[k]Q by %-21s %7.2f ms\n", method+":", least.Seconds()*1000)
}

func check(holds bool, claim string) {
	if !holds {
		log.Fatal("it is false that ", claim)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
