package pointcount

import (
	"math/big"
	"math/bits"

	"github.com/etajac/etajac/field"
)

// wordField is a field whose elements each have one representation in a uint64,
// with 0 for zero. It serves odd p below 2^62, and extensions up to 2^32
// elements.
//
// An element of a prime field is in Montgomery form. An element of an extension
// has one lane for each coefficient, with a spare bit on top, so that both
// kinds add in a few word operations.
type wordField struct {
	general *field.Field
	p, q    uint64
	degree  int
	one     uint64

	width    uint   // bits in a lane
	laneOnes uint64 // 1 in every lane
	lanePs   uint64 // p in every lane
	laneBias uint64 // 2^(width-1) - p in every lane

	pInverse   uint64 // prime field: 1/p modulo 2^64
	reciprocal uint64 // extension: 2^64/p, rounded up
	tail       []term // extension: z^degree, reduced
}

type term struct {
	exponent    int
	coefficient uint64
}

// maxWordDegree is that of 3^20, the last power of 3 below 2^32.
const maxWordDegree = 20

func newWordField(general *field.Field) *wordField {
	p := general.Characteristic().Uint64()
	k := &wordField{general: general, p: p, q: general.Order().Uint64(), degree: general.Degree()}
	k.width = uint(bits.Len64(p)) + 1
	for range k.degree {
		k.laneOnes = k.laneOnes<<k.width | 1
	}
	k.lanePs, k.laneBias = k.laneOnes*p, k.laneOnes*(1<<(k.width-1)-p)
	if k.degree == 1 {
		k.pInverse = p
		for range 5 { // Newton's iteration doubles the 3 correct bits
			k.pInverse *= 2 - p*k.pInverse
		}
	} else {
		k.reciprocal = ^uint64(0)/p + 1
		for i, c := range general.Modulus()[:k.degree] {
			if c.Sign() != 0 {
				k.tail = append(k.tail, term{i, p - c.Uint64()})
			}
		}
	}
	k.one = k.fromInt(1)
	return k
}

// fromInt is the inverse of int(), for n < q.
func (k *wordField) fromInt(n uint64) (a uint64) {
	if k.degree == 1 {
		return bits.Rem64(n, 0, k.p)
	}
	for shift := uint(0); n > 0; n, shift = n/k.p, shift+k.width {
		a |= n % k.p << shift
	}
	return a
}

func (k *wordField) fromElement(e field.Element) uint64 { return k.fromInt(e.Int().Uint64()) }

// fromPoly returns f's coefficients, which must fit.
func (k *wordField) fromPoly(f field.Poly) (w poly) {
	for i := range f.Degree() + 1 {
		w[i] = k.fromElement(f.Coeff(i))
	}
	return w
}

func (k *wordField) toElement(a uint64) field.Element {
	var n uint64
	if k.degree == 1 {
		n = k.mul(a, 1)
	} else {
		for i := k.degree - 1; i >= 0; i-- {
			n = n*k.p + a>>(uint(i)*k.width)&(1<<k.width-1)
		}
	}
	e, _ := k.general.FromInt(new(big.Int).SetUint64(n)) // n < q
	return e
}

// fold subtracts p from each lane that holds p or more. Lanes are below 2p.
func (k *wordField) fold(a uint64) uint64 {
	return a - (a+k.laneBias)>>((k.width-1)&63)&k.laneOnes*k.p
}

func (k *wordField) add(a, b uint64) uint64 { return k.fold(a + b) }
func (k *wordField) sub(a, b uint64) uint64 { return k.fold(a + k.lanePs - b) }

func (k *wordField) mul(a, b uint64) uint64 {
	if k.degree > 1 {
		return k.mulExtension(a, b)
	}
	high, low := bits.Mul64(a, b)
	correction, _ := bits.Mul64(low*k.pInverse, k.p)
	return k.sub(high, correction)
}

func (k *wordField) mulExtension(a, b uint64) (c uint64) {
	var lanes [maxWordDegree]uint64
	var product [2 * maxWordDegree]uint64
	width := k.width & 63
	mask := uint64(1)<<width - 1
	ys := lanes[:k.degree]
	for j := range ys {
		ys[j], b = b&mask, b>>width
	}
	for i := 0; a != 0; i, a = i+1, a>>width {
		x, row := a&mask, product[i:][:len(ys)]
		for j, y := range ys {
			row[j] += x * y
		}
	}
	for i := k.degree - 2; i >= 0; i-- {
		top := k.reduce(product[i+k.degree])
		for _, t := range k.tail {
			product[i+t.exponent] += top * t.coefficient
		}
	}
	for i := k.degree - 1; i >= 0; i-- {
		c = c<<width | k.reduce(product[i])
	}
	return c
}

// reduce returns a mod p for a < 2^64/p. Here a < 2 degree p^2 and p < 2^16.
func (k *wordField) reduce(a uint64) uint64 {
	remainder, _ := bits.Mul64(a*k.reciprocal, k.p)
	return remainder
}

// invertAll inverts each non-zero element with one exponentiation. scratch is
// at least as long.
func (k *wordField) invertAll(elements, scratch []uint64) {
	product := k.one
	for i, a := range elements {
		if scratch[i] = product; a != 0 {
			product = k.mul(product, a)
		}
	}
	inverse := k.one
	for e := k.q - 2; e > 0; e, product = e>>1, k.mul(product, product) {
		if e&1 == 1 {
			inverse = k.mul(inverse, product)
		}
	}
	for i := len(elements) - 1; i >= 0; i-- {
		if a := elements[i]; a != 0 {
			elements[i], inverse = k.mul(inverse, scratch[i]), k.mul(inverse, a)
		}
	}
}
