package mont

import (
	"math/bits"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// Mul sets z to the Montgomery product x y / R mod m. x may be any integer of
// Limbs() limbs; y is below m.
//
// Each round adds a limb of x times y to t, adds the multiple of m that clears
// the low word, and drops that word. If t < 2m before a round, then after it
// t < (2m + 2 (2^64 - 1) m) / 2^64 = 2m.
func (m *Modulus) Mul(z, x, y []uint64) {
	switch len(m.value) {
	case 2:
		z[0], z[1] = mul2(x[0], x[1], y[0], y[1], (*[2]uint64)(m.value), m.negInverse)
	case 4:
		mul4((*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y), (*[4]uint64)(m.value), m.negInverse)
	default:
		m.mulAny(z, x, y)
	}
}

func (m *Modulus) mulAny(z, x, y []uint64) {
	value := m.value
	n := len(value)
	var buffer [MaxLimbs]uint64
	t, y := buffer[:n], y[:n]
	var top uint64
	for _, w := range x[:n] {
		productCarry, low := limbs.MulAdd(w, y[0], t[0], 0)
		u := low * m.negInverse
		modulusCarry, _ := limbs.MulAdd(u, value[0], low, 0)
		for j := 1; j < n; j++ {
			productCarry, low = limbs.MulAdd(w, y[j], t[j], productCarry)
			modulusCarry, t[j-1] = limbs.MulAdd(u, value[j], low, modulusCarry)
		}
		t[n-1], top = bits.Add64(productCarry, modulusCarry, top)
	}
	m.reduceOnce(z, t, top)
}

// mul2 is Mul in registers, for hashing to fields of up to 128 bits.
func mul2(x0, x1, y0, y1 uint64, m *[2]uint64, negInverse uint64) (z0, z1 uint64) {
	var t0, t1, top uint64
	for _, w := range [2]uint64{x0, x1} {
		productCarry, low := limbs.MulAdd(w, y0, t0, 0)
		u := low * negInverse
		modulusCarry, _ := limbs.MulAdd(u, m[0], low, 0)
		productCarry, low = limbs.MulAdd(w, y1, t1, productCarry)
		modulusCarry, t0 = limbs.MulAdd(u, m[1], low, modulusCarry)
		t1, top = bits.Add64(productCarry, modulusCarry, top)
	}
	return reduceOnce2(t0, t1, top, m)
}

func reduceOnce2(t0, t1, top uint64, m *[2]uint64) (z0, z1 uint64) {
	d0, c := bits.Sub64(t0, m[0], 0)
	d1, c := bits.Sub64(t1, m[1], c)
	_, c = bits.Sub64(top, 0, c)
	keep := -c
	return d0 ^ (d0^t0)&keep, d1 ^ (d1^t1)&keep
}

// mul4 is Mul with t in registers, for the scalars of the main parameter sets.
func mul4(z, x, y, m *[4]uint64, negInverse uint64) {
	var t0, t1, t2, t3, t4, t5, c uint64
	for i := range x {
		p0, p1, p2, p3, p4 := mulWord4(y, x[i])
		t0, c = bits.Add64(t0, p0, 0)
		t1, c = bits.Add64(t1, p1, c)
		t2, c = bits.Add64(t2, p2, c)
		t3, c = bits.Add64(t3, p3, c)
		t4, t5 = bits.Add64(t4, p4, c)

		p0, p1, p2, p3, p4 = mulWord4(m, t0*negInverse)
		_, c = bits.Add64(t0, p0, 0)
		t0, c = bits.Add64(t1, p1, c)
		t1, c = bits.Add64(t2, p2, c)
		t2, c = bits.Add64(t3, p3, c)
		t3, c = bits.Add64(t4, p4, c)
		t4, _ = bits.Add64(t5, 0, c)
	}
	d0, c := bits.Sub64(t0, m[0], 0)
	d1, c := bits.Sub64(t1, m[1], c)
	d2, c := bits.Sub64(t2, m[2], c)
	d3, c := bits.Sub64(t3, m[3], c)
	_, c = bits.Sub64(t4, 0, c)
	keep := -c
	z[0] = d0 ^ (d0^t0)&keep
	z[1] = d1 ^ (d1^t1)&keep
	z[2] = d2 ^ (d2^t2)&keep
	z[3] = d3 ^ (d3^t3)&keep
}

func mulWord4(x *[4]uint64, w uint64) (p0, p1, p2, p3, p4 uint64) {
	h0, p0 := bits.Mul64(x[0], w)
	h1, p1 := bits.Mul64(x[1], w)
	h2, p2 := bits.Mul64(x[2], w)
	p4, p3 = bits.Mul64(x[3], w)
	p1, c := bits.Add64(p1, h0, 0)
	p2, c = bits.Add64(p2, h1, c)
	p3, c = bits.Add64(p3, h2, c)
	p4, _ = bits.Add64(p4, 0, c)
	return p0, p1, p2, p3, p4
}
