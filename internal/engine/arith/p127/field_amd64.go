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
	inThrees(z, x, 2, f.InvSqrt,
		func(z, x []uint64) { twoInvSqrtsMULX((*[4]uint64)(z), (*[4]uint64)(x), nil) },
		func(z, x []uint64) { threeInvSqrtsMULX((*[6]uint64)(z), (*[6]uint64)(x), nil) })
}

// inThrees takes the roots of a run of elements of that many words.
func inThrees(z, x []uint64, words int, one, two, three func(z, x []uint64)) {
	for ; len(x) >= 3*words; z, x = z[3*words:], x[3*words:] {
		three(z, x)
	}
	if len(x) == 2*words {
		two(z, x)
	} else if len(x) > 0 {
		one(z, x)
	}
}
