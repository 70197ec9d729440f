package vm

import (
	"math/big"
	"math/bits"
)

// power sets z = x^e for a public e, by sliding windows of four bits.
func (m *Machine) power(w *Work, z, x []uint64, e *big.Int) {
	const window = 4
	mark, n := w.Mark(), m.Words()
	odd, xx := w.Take(n<<(window-1)), w.Take(n)
	copy(odd, x)
	m.Square(xx, x)
	for i := n; i < len(odd); i += n {
		m.Mul(odd[i:i+n], odd[i-n:i], xx)
	}
	m.SetOne(z)
	for i := e.BitLen() - 1; i >= 0; {
		if e.Bit(i) == 0 {
			m.Square(z, z)
			i--
			continue
		}
		low := max(i-window+1, 0)
		for e.Bit(low) == 0 {
			low++
		}
		digit := 0
		for ; i >= low; i-- {
			m.Square(z, z)
			digit = digit<<1 | int(e.Bit(i))
		}
		m.Mul(z, z, odd[digit/2*n:][:n])
	}
	w.Rewind(mark)
}

// Invert sets z = 1/x, or 0 for 0.
func (m *Machine) Invert(w *Work, z, x []uint64) {
	mark := w.Mark()
	switch {
	case m.rooter != nil:
		t := w.Take(len(x))
		m.rooter.InvSqrt(t, x)
		m.Square(t, t)
		m.Square(t, t)
		m.Mul(z, t, x)
	case m.norms != nil:
		// 1/x = (N/x) N^(p-2)
		_, conjugates, norm := m.norm(w, x)
		m.timesPower(w, z, conjugates, norm, m.norms().p-2)
	default:
		m.power(w, z, x, m.inverseExponent)
	}
	w.Rewind(mark)
}

// IsSquare returns the lanes in which x is a square or 0.
func (m *Machine) IsSquare(w *Work, x []uint64) uint64 {
	mark := w.Mark()
	t := w.Take(len(x))
	switch {
	case m.rooter != nil:
		m.rooter.InvSqrt(t, x)
		m.Square(t, t)
		m.Mul(t, t, x)
	case m.norms != nil:
		_, _, norm := m.norm(w, x)
		m.timesPower(w, t, norm, norm, m.norms().p/2-1)
	default:
		m.power(w, t, x, m.eulerExponent)
	}
	m.Add(t, t, m.one)
	square := ^m.IsZero(t)
	w.Rewind(mark)
	return square
}

// rootTable is for Tonelli and Shanks's algorithm, with q - 1 = 2^s o and o odd.
type rootTable struct {
	exponent *big.Int   // (o - 1)/2
	unity    [][]uint64 // unity[i] has order 2^(s-i), and is the square of unity[i-1]
}

func (m *Machine) newRootTable() *rootTable {
	s := m.eulerExponent.TrailingZeroBits() + 1
	odd := new(big.Int).Rsh(m.eulerExponent, s-1)
	t := &rootTable{exponent: new(big.Int).Rsh(odd, 1)}
	if s == 1 {
		return t
	}
	// All of F_p is square in an extension of even degree, so start past it.
	counter := big.NewInt(2)
	if m.model.Degree()%2 == 0 {
		counter = m.model.Characteristic()
	}
	w := Acquire()
	defer w.Release()
	for ; ; counter = new(big.Int).Add(counter, big.NewInt(1)) {
		c, err := m.model.FromInt(counter)
		if err != nil {
			panic("vm: the field has no non-square")
		}
		if root := m.Constant(c); m.IsSquare(w, root)&1 == 0 {
			m.power(w, root, root, odd)
			t.unity = append(t.unity, root)
			break
		}
	}
	for i := range s - 1 {
		root := make([]uint64, m.Words())
		m.Square(root, t.unity[i])
		t.unity = append(t.unity, root)
	}
	return t
}

// InvSqrt sets z to a square root of 1/x, to 0 for 0, and to anything for a
// non-square.
func (m *Machine) InvSqrt(w *Work, z, x []uint64) {
	if m.rooter != nil {
		m.rooter.InvSqrt(z, x)
		return
	}
	mark, n, table := w.Mark(), m.Words(), m.roots()
	r, excess, t := w.Take(n), w.Take(n), w.Take(n)
	if m.norms != nil {
		// With o' the odd part of p - 1, (o - 1)/2 = (r - 1)/2 + r (o' - 1)/2.
		half, _, norm := m.norm(w, x)
		m.timesPower(w, r, half, norm, m.norms().p>>(bits.TrailingZeros64(m.norms().p-1)+1))
	} else {
		m.power(w, r, x, table.exponent)
	}
	m.Square(excess, r)
	m.Mul(excess, excess, x)
	// excess = r^2 x. Step i makes its order divide 2^(s-1-i).
	for i, s := 1, len(table.unity); i < s; i++ {
		copy(t, excess)
		for range s - 1 - i {
			m.Square(t, t)
		}
		m.Sub(t, t, m.one)
		keep := m.IsZero(t)
		m.Mul(t, r, table.unity[i-1])
		m.Select(r, r, t, keep)
		m.Mul(t, excess, table.unity[i])
		m.Select(excess, excess, t, keep)
	}
	m.Select(z, x, r, m.IsZero(x))
	w.Rewind(mark)
}
