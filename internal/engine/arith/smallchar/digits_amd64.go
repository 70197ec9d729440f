//go:build amd64 && !purego

package smallchar

// digits is the base of a path that stores the odd bytes of an element times 8,
// so that a product of 16-bit words keeps three coefficients apart.
type digits struct{ portable }

const oddByteShift = 3

// plain returns the usual form of x.
func (f *digits) plain(x []uint64) (z [maxWords]uint64) {
	for i, w := range x[:f.words] {
		z[i] = w&evenBytes | w&^evenBytes>>oddByteShift
	}
	return z
}

func (f *digits) Sgn0(x []uint64) uint64 {
	z := f.plain(x)
	return f.portable.Sgn0(z[:])
}

func (f *digits) Int(n, x []uint64) {
	z := f.plain(x)
	f.portable.Int(n, z[:])
}

func (f *digits) SetInt(z, n []uint64) {
	f.portable.SetInt(z, n)
	for i, w := range z[:f.words] {
		z[i] = w&evenBytes | w&^evenBytes<<oddByteShift
	}
}

// dotMatrix divides the odd images by the scale of the bytes that they meet.
func (f *digits) dotMatrix(images []uint64, rows int) *byte {
	inverse := [maxWords]uint64{1}
	for inverse[0]<<oddByteShift%f.p != 1 {
		inverse[0]++
	}
	var columns []uint64
	for i := range f.n {
		image := f.plain(images[i*f.words:])
		if i%2 == 1 {
			f.Mul(image[:], image[:], inverse[:])
		}
		columns = append(columns, image[:f.words]...)
	}
	return f.portable.dotMatrix(columns, rows)
}
