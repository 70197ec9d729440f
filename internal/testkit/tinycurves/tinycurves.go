// Package tinycurves lists curves that are small enough for exhaustive tests,
// from every family and genus. Their classes and orders are found without the
// group law. It is for tests, and panics where others would return an error.
package tinycurves

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

// The families, as parameter files name them.
const (
	ArtinSchreier = "artin-schreier"
	Cyclotomic    = "cyclotomic"
	Mestre        = "mestre"
)

// Curve is a tiny curve with its eta.
type Curve struct {
	Name      string
	Family    string
	Genus     int
	S, T, Tau field.Element // 0 where the family has no such parameter
	Eta       *endo.Endomorphism
	Order     int   // of the Jacobian, from counting points; even when f has a factor
	CharPoly  []int // of Frobenius, lowest coefficient first
	classes   func() []hec.Divisor
}

// Classes returns every class of the Jacobian, the identity first.
func (c Curve) Classes() []hec.Divisor { return slices.Clone(c.classes()) }

// All returns the curves. Each family has odd and even orders in each genus, and
// each curve of even order has a rational Weierstrass point.
func All() []Curve { return slices.Clone(all()) }

// Named returns the curve of that Name.
func Named(name string) Curve {
	for _, c := range all() {
		if c.Name == name {
			return c
		}
	}
	panic("tinycurves: no curve is named " + name)
}

var all = sync.OnceValue(func() []Curve {
	f3, f5, f7, f11, f13 := Field(3), Field(5), Field(7), Field(11), Field(13)
	f9, f25 := Field(3, 1, 0, 1), Field(5, 2, 0, 1)
	return []Curve{ // each with its order
		newCurve(ArtinSchreier, 2, f5, 0, 1),  // 55
		newCurve(ArtinSchreier, 2, f5, 0, 2),  // 20
		newCurve(ArtinSchreier, 2, f25, 0, 7), // 505
		newCurve(ArtinSchreier, 2, f25, 0, 2), // 880, with all of the 2-torsion
		newCurve(ArtinSchreier, 3, f7, 0, 1),  // 301
		newCurve(ArtinSchreier, 3, f7, 0, 3),  // 728
		newCurve(Cyclotomic, 2, f11, 3, 8),    // 71
		newCurve(Cyclotomic, 2, f11, 7, 1),    // 116
		newCurve(Cyclotomic, 2, f9, 4, 4),     // 79
		newCurve(Cyclotomic, 3, f13, 7, 6),    // 2113
		newCurve(Cyclotomic, 3, f13, 8, 0),    // 1576
		newCurve(Mestre, 2, f5, 2, 0),         // 71
		newCurve(Mestre, 2, f5, 1, 2),         // 44
		newCurve(Mestre, 2, f7, 2, 1),         // 76
		newCurve(Mestre, 2, f25, 6, 5),        // 379
		newCurve(Mestre, 3, f3, 2, 0),         // 83
		newCurve(Mestre, 3, f5, 2, 2),         // 433
		newCurve(Mestre, 3, f5, 2, 1),         // 232
		newCurve(Mestre, 3, f7, 2, 3),         // 568
	}
})

// newCurve takes each parameter as its Int. The first is s or tau.
func newCurve(family string, genus int, k *field.Field, first, t int) Curve {
	elements := Elements(k)
	c := Curve{Family: family, Genus: genus, S: k.Zero(), T: elements[t], Tau: k.Zero()}
	c.Name = fmt.Sprintf("%s%d-F%v", family, 2*genus+1, k.Order())
	switch family {
	case ArtinSchreier:
		c.Eta = must(endo.ArtinSchreier(c.T))
	case Cyclotomic:
		c.Tau, c.Name = elements[first], fmt.Sprintf("%s-tau%d", c.Name, first)
		c.Eta = must(endo.Cyclotomic(2*genus+1, c.Tau, c.T))
	case Mestre:
		c.S, c.Name = elements[first], fmt.Sprintf("%s-s%d", c.Name, first)
		if genus == 2 {
			c.Eta = must(endo.Mestre5(c.S, c.T))
		} else {
			c.Eta = must(endo.Mestre7(c.S, c.T))
		}
	}
	c.Name += fmt.Sprintf("-t%d", t)
	curve := c.Eta.Curve()
	c.CharPoly = CharPoly(curve)
	c.Order = atOne(c.CharPoly)
	c.classes = sync.OnceValue(func() []hec.Divisor { return Classes(curve) })
	return c
}

// Field returns F_p, or F_p[z] modulo a polynomial given lowest coefficient first.
func Field(p int64, modulus ...int64) *field.Field {
	if len(modulus) == 0 {
		return must(field.NewPrime(big.NewInt(p)))
	}
	coeffs := make([]*big.Int, len(modulus))
	for i, c := range modulus {
		coeffs[i] = big.NewInt(c)
	}
	return must(field.NewExtension(big.NewInt(p), coeffs))
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
