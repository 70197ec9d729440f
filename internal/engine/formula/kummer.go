package formula

import (
	"math/big"

	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/internal/engine/slp"
)

// Surface is the Kummer surface, the Jacobian modulo sign, of a genus-2 curve
// whose quintic splits. The image of a class is four squared theta functions,
// up to a common factor (Gaudry, "Fast genus 2 arithmetic based on Theta
// functions", 2007). Its formulas add two layouts:
//
//	triangle      the images E, M and O, which are the state of the chain
//	differences   the reciprocals of the images of P, Q, P + Q and P - Q
type Surface struct {
	Eta   Endomorphism
	Theta [4]int64 // the image of the identity
	Roots [5]field.Element
	// Coordinate i vanishes at the class of the two roots that Planes[i] names,
	// and at five more of order 2.
	Planes [4][2]int
}

// SurfaceID names a formula of a Surface.
type SurfaceID int

// The formulas, as operands -> result. Q is eta(P). All but Start are complete.
const (
	Start            SurfaceID = iota // P, (parts of unlike sign?, M starts at P?) -> triangle, differences, 0 if P is degenerate
	Step                              // triangle, (differences, the four Choices) -> triangle
	Unproject                         // the image of a class of odd order -> that class or its negative
	ChooseSign                        // class R, (fraction S, image M) -> R if S has the image M, else -R
	IsDouble                          // class -> 1 if it is twice a class, given that none has order 4
	DecompressDouble                  // Decompress, then the result of IsDouble
	SurfaceCount                      // the number of formulas
)

var surfaceFormulas = [SurfaceCount]struct {
	name  string
	build func(s surface) []slp.Value
}{
	Start:            {"Start", surface.startFormula},
	Step:             {"Step", surface.stepFormula},
	Unproject:        {"Unproject", surface.unprojectFormula},
	ChooseSign:       {"ChooseSign", surface.chooseSignFormula},
	IsDouble:         {"IsDouble", surface.isDoubleFormula},
	DecompressDouble: {"DecompressDouble", surface.decompressDoubleFormula},
}

func (id SurfaceID) String() string { return surfaceFormulas[id].name }

// surface is a Surface inside one builder.
type surface struct {
	*Surface
	*curve
}

// Build returns one of the surface's formulas.
func (s *Surface) Build(id SurfaceID) *slp.Program {
	c := newCurve(s.Eta)
	return c.b.Program(surfaceFormulas[id].build(surface{s, c})...)
}

// NamedSurface returns the surface of a named set, or nil if it has none.
// tools/reference/kummer.gp derives the planes.
func NamedSurface(setID string, eta Endomorphism) *Surface {
	if setID != "mestre5-k127" {
		return nil
	}
	s := &Surface{Eta: eta, Theta: [4]int64{55, 121, 264, -360}, Planes: [4][2]int{{0, 4}, {1, 4}, {0, 3}, {1, 3}}}
	for i, decimal := range [...]string{
		"13416796295658163982573337146031021591",
		"24691521151430825160218396346265019702",
		"64408135802604967798728957475177546606",
		"91749099532307085174407659337742396537",
		"123912213343306582087713588636920134638",
	} {
		n, _ := new(big.Int).SetString(decimal, 10)
		root, err := eta.Curve().Field().FromInt(n)
		if err != nil {
			panic("formula: the curve is not that of " + setID)
		}
		s.Roots[i] = root
	}
	return s
}
