//go:build !purego

package p127

func (f *Field) InvSqrt(z, x []uint64) {
	if f.mulx {
		invSqrtMULX((*[2]uint64)(z), (*[2]uint64)(x), nil)
	} else {
		Store(z, invSqrt(Load(x)))
	}
}

func (f *Field) InvSqrtRun(z, x []uint64) {
	if !f.mulx {
		InvSqrtRun(z, x)
		return
	}
	inThrees(f, z, x, 2, func(z, x []uint64) { invSqrtsMULX((*[6]uint64)(z), (*[6]uint64)(x), nil) })
}

// inThrees takes the roots of a run of elements of that many words.
func inThrees(f interface{ InvSqrt(z, x []uint64) }, z, x []uint64, words int, three func(z, x []uint64)) {
	for ; len(x) >= 3*words; z, x = z[3*words:], x[3*words:] {
		three(z, x)
	}
	for ; len(x) > 0; z, x = z[words:], x[words:] {
		f.InvSqrt(z[:words], x[:words])
	}
}
