package tinycurves

import (
	"github.com/etajac/etajac/field"
	"github.com/etajac/etajac/hec"
)

// Classes returns every class of c, the identity first, by trying each pair
// (u, v). It does not use the group law. The field has at most 256 elements.
func Classes(c *hec.Curve) []hec.Divisor {
	k := c.Field()
	t, classes := newTables(k), []hec.Divisor{c.Identity()}
	for n := 1; n <= c.Genus(); n++ {
		candidates := Polys(k, n)
		squares := make([][]byte, len(candidates))
		for i, v := range candidates {
			squares[i] = toBytes(v.Mul(v).Sub(c.F()))
		}
		scratch := make([]byte, c.F().Degree()+1)
		for _, u := range Monics(k, n) {
			if !u.Resultant(c.F()).IsSquare() { // it would be Res(u, v)^2
				continue
			}
			low := toBytes(u.Neg())[:n]
			for i, square := range squares {
				copy(scratch, square)
				if t.vanishes(scratch, low) {
					classes = append(classes, must(c.NewDivisor(u, candidates[i])))
				}
			}
		}
	}
	return classes
}

// tables is a field's arithmetic on the Int of each element. Genus 3 over F_13
// has five million pairs to try, too many for package field.
type tables struct{ sum, product [256][256]byte }

func toByte(a field.Element) byte { return byte(a.Int().Int64()) }

func toBytes(a field.Poly) []byte {
	coeffs := make([]byte, a.Degree()+1)
	for i := range coeffs {
		coeffs[i] = toByte(a.Coeff(i))
	}
	return coeffs
}

func newTables(k *field.Field) *tables {
	t, elements := new(tables), Elements(k)
	for i, a := range elements {
		for j, b := range elements {
			t.sum[i][j], t.product[i][j] = toByte(a.Add(b)), toByte(a.Mul(b))
		}
	}
	return t
}

// vanishes reports whether a is 0 modulo x^len(low) - low. It overwrites a.
func (t *tables) vanishes(a, low []byte) bool {
	n := len(low)
	for i := len(a) - 1; i >= n; i-- {
		times, window := &t.product[a[i]], a[i-n:i]
		for j, c := range low {
			window[j] = t.sum[window[j]][times[c]]
		}
	}
	var rest byte
	for _, c := range a[:n] {
		rest |= c
	}
	return rest == 0
}
