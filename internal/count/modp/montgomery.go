package modp

import "math/bits"

// Mul returns a b.
func (k *Field) Mul(a, b Element) Element {
	if k.wide {
		return k.mulAddWide(a, b, Element{}, Element{})
	}
	return k.reduce(product(a.w0, a.w1, b.w0, b.w1))
}

// MulAdd returns a b + c d, with one reduction.
func (k *Field) MulAdd(a, b, c, d Element) Element {
	if k.wide {
		return k.mulAddWide(a, b, c, d)
	}
	s0, s1, s2, s3 := product(a.w0, a.w1, b.w0, b.w1)
	t0, t1, t2, t3 := product(c.w0, c.w1, d.w0, d.w1)
	t0, carry := bits.Add64(s0, t0, 0)
	t1, carry = bits.Add64(s1, t1, carry)
	t2, carry = bits.Add64(s2, t2, carry)
	t3, _ = bits.Add64(s3, t3, carry)
	return k.reduce(t0, t1, t2, t3)
}

// Dot returns the sum of the a[i] b[i], as far as both go.
func (k *Field) Dot(a, b []Element) (sum Element) {
	n := min(len(a), len(b))
	if n%2 == 1 {
		sum = k.Mul(a[n-1], b[n-1])
	}
	for i := 1; i < n; i += 2 {
		sum = k.Add(sum, k.MulAdd(a[i-1], b[i-1], a[i], b[i]))
	}
	return sum
}

// product multiplies two numbers below 2^127.
func product(a0, a1, b0, b1 uint64) (t0, t1, t2, t3 uint64) {
	x1, x0 := bits.Mul64(a0, b1)
	y1, y0 := bits.Mul64(a1, b0)
	x0, c := bits.Add64(x0, y0, 0)
	x1, _ = bits.Add64(x1, y1, c)
	t1, t0 = bits.Mul64(a0, b0)
	t3, t2 = bits.Mul64(a1, b1)
	t1, c = bits.Add64(t1, x0, 0)
	t2, c = bits.Add64(t2, x1, c)
	t3, _ = bits.Add64(t3, 0, c)
	return t0, t1, t2, t3
}

// reduce returns t/2^128 modulo p, for p < 2^127 and t < 2^128 p. Each half
// adds the multiple of p that clears a word, and the sum stays below 2^129 p.
func (k *Field) reduce(t0, t1, t2, t3 uint64) Element {
	m := t0 * k.negInverse
	x1, x0 := bits.Mul64(m, k.p.w0)
	y1, y0 := bits.Mul64(m, k.p.w1)
	_, c := bits.Add64(t0, x0, 0)
	y0, c = bits.Add64(y0, x1, c)
	y1, _ = bits.Add64(y1, 0, c)
	t1, c = bits.Add64(t1, y0, 0)
	t2, c = bits.Add64(t2, y1, c)
	t3, _ = bits.Add64(t3, 0, c)

	m = t1 * k.negInverse
	x1, x0 = bits.Mul64(m, k.p.w0)
	y1, y0 = bits.Mul64(m, k.p.w1)
	_, c = bits.Add64(t1, x0, 0)
	y0, c = bits.Add64(y0, x1, c)
	y1, _ = bits.Add64(y1, 0, c)
	t2, c = bits.Add64(t2, y0, 0)
	t3, _ = bits.Add64(t3, y1, c)

	d0, c := bits.Sub64(t2, k.p.w0, 0)
	d1, c := bits.Sub64(t3, k.p.w1, c)
	return Element{w0: d0 ^ (d0^t2)&-c, w1: d1 ^ (d1^t3)&-c}
}

// mulAddWide returns (a b + c d)/2^192 modulo p, a word of a and c at a time.
// The sum stays below 2^66 p, and ends below 2p.
func (k *Field) mulAddWide(a, b, c, d Element) Element {
	var t0, t1, t2, t3 uint64
	for _, w := range [3][2]uint64{{a.w0, c.w0}, {a.w1, c.w1}, {a.w2, c.w2}} {
		if w[0] != 0 {
			t0, t1, t2, t3 = addRow(t0, t1, t2, t3, w[0], b)
		}
		if w[1] != 0 {
			t0, t1, t2, t3 = addRow(t0, t1, t2, t3, w[1], d)
		}
		_, t0, t1, t2 = addRow(t0, t1, t2, t3, t0*k.negInverse, k.p)
		t3 = 0
	}
	return k.Sub(Element{t0, t1, t2}, k.p)
}

// addRow returns t + w a.
func addRow(t0, t1, t2, t3, w uint64, a Element) (_, _, _, _ uint64) {
	x1, x0 := bits.Mul64(w, a.w0)
	y1, y0 := bits.Mul64(w, a.w1)
	z1, z0 := bits.Mul64(w, a.w2)
	y0, c := bits.Add64(y0, x1, 0)
	z0, c = bits.Add64(z0, y1, c)
	z1, _ = bits.Add64(z1, 0, c)
	t0, c = bits.Add64(t0, x0, 0)
	t1, c = bits.Add64(t1, y0, c)
	t2, c = bits.Add64(t2, z0, c)
	t3, _ = bits.Add64(t3, z1, c)
	return t0, t1, t2, t3
}

// reduceAny returns t/R modulo p, for t below 2^128 p and 2^255.
func (k *Field) reduceAny(t0, t1, t2, t3 uint64) Element {
	if !k.wide {
		return k.reduce(t0, t1, t2, t3)
	}
	for range 3 {
		_, t0, t1, t2 = addRow(t0, t1, t2, t3, t0*k.negInverse, k.p)
		t3 = 0
	}
	return k.Sub(Element{t0, t1, t2}, k.p)
}
