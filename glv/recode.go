package glv

import (
	"math/big"
	"math/bits"

	"github.com/etajac/etajac/internal/engine/limbs"
)

// Why the parts are odd and short.
//
// Let B_j be the rows of the basis, w_j their weights and S the extent. Then
// (k, 0, ..) is the sum of x_j B_j, with x_j = k w_j / n >= 0. For any integers
// a_j, the vector (k, 0, ..) - sum a_j B_j = sum (x_j - a_j) B_j holds parts of k.
//
// The determinant +-n is odd, so the basis is invertible modulo 2: exactly one
// choice of parities for the a_j makes every part odd, and it depends on k mod 2
// alone. Take for a_j whichever of floor(y_j) and floor(y_j) + 1 has that parity,
// where y_j = k g_j / 2^s, g_j = floor(2^s w_j / n), and 2^s >= n S. Then
//
//	0 <= x_j - y_j <= k / 2^s < 1/S   and   -1 <= y_j - a_j < 1,
//
// so |x_j - a_j| < 1 + 1/S. A column of the basis has absolute sum at most S, so
// |k_i| < S + 1. Being an integer, |k_i| <= S: the fixed-point error costs
// nothing. Being odd, |k_i| <= (S - 1) | 1.
//
// In dimension 1, x_0 = k/n has floor 0, so g_0 = 0 serves. The part is k or
// k - n, and S = n.

const (
	maxDigitBits = 48

	// maxLimbs holds a scalar, or a part with its sign. A reduced row is shorter
	// than 2n, as the lattice contains n Z^d, so S < 6n.
	maxLimbs = (maxOrderBits + 3 + 1 + 63) / 64
)

// recoder holds the constants of Recode. Parts, and the integers that make them,
// are in two's complement modulo 2^(64 partLimbs).
type recoder struct {
	partBits      int // every |k_i| < 2^partBits
	scalarLimbs   int
	partLimbs     int
	fractionLimbs int // s/64
	rows          []recoderRow
}

type recoderRow struct {
	reciprocal []uint64   // g_j
	negated    [][]uint64 // -B_j
	parity     [2]uint64  // of a_j, for even and for odd k
}

func newRecoder(l *Lattice) recoder {
	largest := new(big.Int).Sub(l.extent, big.NewInt(1))
	partBits := largest.SetBit(largest, 0, 1).BitLen()
	r := recoder{
		partBits:      partBits,
		scalarLimbs:   limbs.Count(l.n.BitLen()),
		partLimbs:     limbs.Count(partBits + 1),
		fractionLimbs: limbs.Count(l.n.BitLen() + l.extent.BitLen()),
		rows:          make([]recoderRow, len(l.basis)),
	}
	wrap := new(big.Int).Lsh(big.NewInt(1), uint(64*r.partLimbs))
	even, odd := l.basis.parities(0), l.basis.parities(1)
	for j := range r.rows {
		row := &r.rows[j]
		row.parity = [2]uint64{even >> j & 1, odd >> j & 1}
		if len(r.rows) > 1 {
			g := new(big.Int).Lsh(l.weights[j], uint(64*r.fractionLimbs))
			g.Quo(g, l.n)
			row.reciprocal = limbs.FromBig(g, limbs.Count(g.BitLen()))
		}
		for _, entry := range l.basis[j] {
			negated := new(big.Int).Neg(entry)
			row.negated = append(row.negated, limbs.FromBig(negated.Mod(negated, wrap), r.partLimbs))
		}
	}
	return r
}

// parities returns the set of rows whose sum with (k, 0, ..) is odd in every
// entry, as a bitmap. The determinant must be odd.
func (m matrix) parities(k uint64) uint64 {
	for set := uint64(0); ; set++ {
		sum := k
		for j, row := range m {
			for i, entry := range row {
				sum ^= (set >> j & uint64(entry.Bit(0))) << i
			}
		}
		if sum == 1<<len(m)-1 {
			return set
		}
	}
}

// Windows returns the number of digits that [Lattice.Recode] writes. It panics
// unless width is positive and Dimension() * width is at most 48.
func (l *Lattice) Windows(width int) int {
	l.checkWidth(width)
	return (l.recoder.partBits + width - 1) / width
}

func (l *Lattice) checkWidth(width int) {
	if len(l.basis) == 0 {
		panic("glv: use of uninitialised Lattice")
	}
	if width < 1 || width > maxDigitBits || len(l.basis)*width > maxDigitBits {
		panic("glv: window width out of range")
	}
}

// Recode splits k into odd parts k_i, and writes them in base 2^width with odd
// digits, so that a multiplication never adds the identity or skips a step. It
// runs in time independent of k and does not allocate.
//
// digits[j] holds digit j of every part, j = 0 being the least significant. That
// of k_i is in bits [i*width, (i+1)*width), where the value c stands for
// 2c + 1 - 2^width. Complementing those bits negates the digit.
//
// k is below n, in ceil(bitlen(n)/64) little-endian words; the digits of a larger
// k are meaningless. Recode panics if k has another length, or if len(digits) is
// not Windows(width).
func (l *Lattice) Recode(digits []uint64, k []uint64, width int) {
	l.checkWidth(width)
	r := &l.recoder
	m := len(digits) * width
	if len(k) != r.scalarLimbs || m < r.partBits || m-width >= r.partBits {
		panic("glv: scalar or digits have the wrong length")
	}
	var parts [maxDimension][maxLimbs + 1]uint64
	r.split(&parts, k)

	clear(digits)
	for i := len(r.rows) - 1; i >= 0; i-- {
		// The fields of k_i spell (k_i + 2^m - 1)/2. As k_i is odd, that is bits
		// 1 to m of k_i + 2^m. One more limb of sign reaches bit m.
		part := parts[i][:r.partLimbs+1]
		part[r.partLimbs] = -(part[r.partLimbs-1] >> 63)
		part[m>>6] ^= 1 << (m & 63)
		shiftInWindows(digits, part, width)
	}
}

// split adds the odd parts of k to parts.
func (r *recoder) split(parts *[maxDimension][maxLimbs + 1]uint64, k []uint64) {
	var buffer [3 * maxLimbs]uint64
	y := buffer[:r.fractionLimbs+r.partLimbs]
	a := y[r.fractionLimbs:]
	copy(parts[0][:r.partLimbs], k)
	for j := range r.rows {
		row := &r.rows[j]
		limbs.Mul(y, k, row.reciprocal)
		parity := row.parity[0] ^ (row.parity[0]^row.parity[1])&k[0]
		limbs.AddWord(a, a, (a[0]^parity)&1)
		for i, entry := range row.negated {
			for offset, w := range a {
				limbs.AddMulWord(parts[i][offset:r.partLimbs], entry, w)
			}
		}
	}
}

// shiftInWindows appends to the low end of digits[j] window j of part/2.
func shiftInWindows(digits, part []uint64, width int) {
	shift := uint(width) & 63
	mask := uint64(1)<<shift - 1
	perWord := 64 >> bits.Len(shift-1) // at most 64/width
	for offset := 1; len(digits) > 0; offset += perWord * width {
		w := limbs.Bits(part, offset, 64)
		run := digits[:min(perWord, len(digits))]
		for j, digit := range run {
			run[j] = digit<<shift | w&mask
			w >>= shift
		}
		digits = digits[len(run):]
	}
}
