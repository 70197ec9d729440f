package smallchar

const (
	byteOnes = 0x0101010101010101
	byteTops = 0x8080808080808080
)

// portable is the arithmetic in plain Go. The other paths embed it.
type portable struct {
	p     uint64
	n     int
	words int
	tail  []byte // z^n mod f

	kronecker kronecker
	radix     radix
}

func newPortable(p uint64, n int, tail []byte) *portable {
	words := maxWords
	if n <= maxDegree/2 {
		words = maxWords / 2
	}
	return &portable{p: p, n: n, words: words, tail: tail, kronecker: newKronecker(p, n, tail), radix: newRadix(p)}
}

func (f *portable) Words() int { return f.words }

// reduceBytes takes each byte of w from [0, 2p) to [0, p). Adding 128 - p
// gives at most 127 + p < 256, with the top bit set if the byte is p or more.
func reduceBytes(w, p uint64) uint64 {
	return w - (w+(128-p)*byteOnes)>>7&byteOnes*p
}

func addBytes(x, y, p uint64) uint64 { return reduceBytes(x+y, p) }

func subBytes(x, y, p uint64) uint64 { return reduceBytes(x+p*byteOnes-y, p) }

func (f *portable) Add(z, x, y []uint64) {
	p := f.p
	z, x, y = z[:f.words], x[:f.words], y[:f.words]
	for i := range z {
		z[i] = addBytes(x[i], y[i], p)
	}
}

func (f *portable) Sub(z, x, y []uint64) {
	p := f.p
	z, x, y = z[:f.words], x[:f.words], y[:f.words]
	for i := range z {
		z[i] = subBytes(x[i], y[i], p)
	}
}

func (f *portable) Mul(z, x, y []uint64) {
	f.kronecker.mul(z[:f.words], x, y)
}

func (f *portable) Square(z, x []uint64) { f.Mul(z, x, x) }

func (f *portable) Select(z, x, y []uint64, cond uint64) {
	mask := -(cond & 1)
	z, x, y = z[:f.words], x[:f.words], y[:f.words]
	for i := range z {
		z[i] = y[i] ^ mask&(x[i]^y[i])
	}
}

// nonZero returns 1 if w is not 0, and 0 if it is.
func nonZero(w uint64) uint64 { return (w | -w) >> 63 }

func (f *portable) IsZero(x []uint64) uint64 {
	var union uint64
	for _, w := range x[:f.words] {
		union |= w
	}
	return nonZero(union) ^ 1
}

func (f *portable) Sgn0(x []uint64) uint64 {
	var sign, seen uint64
	for _, w := range x[:f.words] {
		occupied := (w + (byteTops - byteOnes)) & byteTops
		lowest := occupied & -occupied
		sign |= nonZero(lowest>>7&w) &^ seen
		seen |= nonZero(w)
	}
	return sign
}
