package glv_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/hec"
)

// jacobian makes the Jacobian of an endomorphism's curve a glv.Group.
type jacobian struct{ eta *endo.Endomorphism }

func (j jacobian) Identity() hec.Divisor          { return j.eta.Curve().Identity() }
func (jacobian) Add(p, q hec.Divisor) hec.Divisor { return p.Add(q) }
func (jacobian) Double(p hec.Divisor) hec.Divisor { return p.Double() }
func (jacobian) Neg(p hec.Divisor) hec.Divisor    { return p.Neg() }
func (j jacobian) Eta(p hec.Divisor) hec.Divisor  { return j.eta.Apply(p) }

// The Jacobian of this Mestre curve over F_101 has prime order 9551, and eta
// acts on it as 7805.
func ExampleScalarMultVarTime() {
	f, err := field.NewPrime(big.NewInt(101))
	if err != nil {
		log.Fatal(err)
	}
	eta, err := endo.Mestre5(f.FromInt64(2), f.FromInt64(7))
	if err != nil {
		log.Fatal(err)
	}
	lattice, err := glv.NewLattice(big.NewInt(9551), big.NewInt(7805), 2)
	if err != nil {
		log.Fatal(err)
	}
	p, ok := eta.Curve().Point(f.FromInt64(3))
	if !ok {
		log.Fatal("no such point")
	}

	k := big.NewInt(7777)
	product := glv.ScalarMultVarTime(jacobian{eta}, lattice, k, p)
	fmt.Println(product.Equal(p.ScalarMultVarTime(k)))
	// Output: true
}

func ExampleLattice_DecomposeVarTime() {
	// 382^2 + 382 - 1 = 0 mod 1009.
	lattice, err := glv.NewLattice(big.NewInt(1009), big.NewInt(382), 2)
	if err != nil {
		log.Fatal(err)
	}
	parts := lattice.DecomposeVarTime(big.NewInt(777))
	fmt.Printf("777 = %d + %d * 382 mod 1009\n", parts[0], parts[1])
	// Output: 777 = 13 + 2 * 382 mod 1009
}

func ExampleLattice_Recode() {
	const n, lambda, width = 1009, 382, 2
	lattice, err := glv.NewLattice(big.NewInt(n), big.NewInt(lambda), 2)
	if err != nil {
		log.Fatal(err)
	}
	digits := make([]uint64, lattice.Windows(width))
	lattice.Recode(digits, []uint64{777}, width)

	// Horner's rule, with integers in the place of group elements.
	odd := func(c uint64) int { return 2*int(c) + 1 - 1<<width }
	sum := 0
	for j := len(digits) - 1; j >= 0; j-- {
		sum = sum<<width + odd(digits[j]&(1<<width-1)) + odd(digits[j]>>width)*lambda
	}
	fmt.Println(len(digits), "windows give", (sum%n+n)%n)
	// Output: 3 windows give 777
}
