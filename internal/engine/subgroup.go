package engine

import (
	"math/big"
	"sync"

	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/glv"
	"github.com/etajac/etajac/internal/engine/vm"
)

// subgroupTest returns the cheapest test of whether a public class is in g.
func (g *Group) subgroupTest(cfg Config, lattice *glv.Lattice) func(w *vm.Work, x Class) bool {
	switch {
	case cfg.Cofactor.BitLen() == 1:
		return func(*vm.Work, Class) bool { return true }
	case g.surface != nil:
		return func(w *vm.Work, x Class) bool { return g.surface.single.contains(w, x) == 1 }
	case cfg.ArtinSchreier && cfg.Cofactor.Cmp(cfg.Eta.Curve().Field().Characteristic()) == 0:
		return func(w *vm.Work, x Class) bool { return g.c.zeroTrace(w, x) == 1 }
	}
	alpha := sync.OnceValue(func() []*big.Int { return annihilator(lattice, cfg.Order, cfg.Cofactor) })
	return func(w *vm.Work, x Class) bool { return g.kills(w, alpha(), x) }
}

// decompressElements is decompress on the wide core. It also returns those of
// the given lanes that are outside the subgroup.
func (g *Group) decompressElements(w *vm.Work, x Class, a, b, lanes uint64) (offCurve, otherSigns, outside uint64) {
	if g.surface != nil {
		return g.surface.wide.decompress(w, x, a, b)
	}
	defer w.Rewind(w.Mark())
	offCurve, otherSigns = g.wide.decompress(w, x, a, b)
	class := g.c.takeClass(w)
	for lane := range g.wide.lanes {
		if (lanes&^offCurve&^otherSigns)>>lane&1 == 1 {
			if g.wide.getClass(class, x, lane); !g.contains(w, class) {
				outside |= 1 << lane
			}
		}
	}
	return offCurve, otherSigns, outside
}

// annihilator returns the coefficients of a short alpha in Z[eta] whose kernel
// among the rational classes is the subgroup. Any vector of the lattice kills
// the subgroup. It divides its norm, so it kills nothing else if the norm is
// prime to the cofactor. n itself is the last resort.
func annihilator(lattice *glv.Lattice, n, cofactor *big.Int) []*big.Int {
	basis := lattice.Basis()
	digits := []int64{0, 1, -1, 2, -2}
	combinations := 1
	for range basis {
		combinations *= len(digits)
	}
	for combination := 1; combination < combinations; combination++ {
		alpha := make([]*big.Int, len(basis))
		for i := range alpha {
			alpha[i] = new(big.Int)
			rest := combination
			for _, vector := range basis {
				alpha[i].Add(alpha[i], new(big.Int).Mul(vector[i], big.NewInt(digits[rest%len(digits)])))
				rest /= len(digits)
			}
		}
		if norm := norm(alpha); norm.Sign() != 0 && norm.GCD(nil, nil, norm, cofactor).BitLen() == 1 {
			return alpha
		}
	}
	return []*big.Int{n}
}

// norm returns the determinant of multiplication by alpha on Z[eta].
func norm(alpha []*big.Int) *big.Int {
	g := len(alpha)
	minimal := endo.MinimalPolynomial(2*g + 1)
	rows := [][]*big.Int{alpha}
	for len(rows) < g {
		last, next := rows[len(rows)-1], make([]*big.Int, g)
		for i := range next {
			next[i] = new(big.Int).Mul(last[g-1], minimal[i])
			next[i].Neg(next[i])
			if i > 0 {
				next[i].Add(next[i], last[i-1])
			}
		}
		rows = append(rows, next)
	}
	minor := func(a, b []*big.Int, i, j int) *big.Int {
		m := new(big.Int).Mul(a[i], b[j])
		return m.Sub(m, new(big.Int).Mul(a[j], b[i]))
	}
	if g == 2 {
		return minor(rows[0], rows[1], 0, 1)
	}
	sum := new(big.Int)
	for i, a := range alpha {
		m := minor(rows[1], rows[2], (i+1)%3, (i+2)%3)
		sum.Add(sum, m.Mul(m, a))
	}
	return sum
}

// kills reports whether the sum of [alpha_i] eta^i(x) is the identity.
func (g *Group) kills(w *vm.Work, alpha []*big.Int, x Class) bool {
	defer w.Rewind(w.Mark())
	v := g.varTime(w)
	images, class, bits := v.takeSlots(len(alpha)), clone(w, x), 0
	for i, a := range alpha {
		if i > 0 {
			g.eta(w, class, class)
		}
		signed := clone(w, class)
		if a.Sign() < 0 {
			g.c.negateClass(w, signed)
		}
		v.set(images.at(i), signed)
		bits = max(bits, a.BitLen())
	}
	sum := v.takeSlot()
	for bit := bits - 1; bit >= 0; bit-- {
		v.double(sum)
		for i, a := range alpha {
			if magnitudeBit(a, bit) {
				v.add(sum, images.at(i))
			}
		}
	}
	return sum.form() == empty
}

func magnitudeBit(a *big.Int, i int) bool {
	var magnitude big.Int
	return magnitude.SetBits(a.Bits()).Bit(i) == 1
}
