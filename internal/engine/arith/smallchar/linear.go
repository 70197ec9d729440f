package smallchar

// coefficient returns that of z^i in x.
func coefficient(x []uint64, i int) uint64 { return x[i>>3] >> (i & 7 * 8) & 0xff }

// LinearMap sums n products of two residues in a slot, fewer than Mul does.
func (f *portable) LinearMap(images []uint64) func(z, x []uint64) {
	// Each row has the even and the odd bytes of one word of every image.
	rows := make([][][2]uint64, (f.n+7)>>3)
	for k := range rows {
		for i := range f.n {
			even, odd, _ := splitBytes(images[i*f.words+k])
			rows[k] = append(rows[k], [2]uint64{even, odd})
		}
	}
	return func(z, x []uint64) {
		var buffer [maxDegree]uint64
		coefficients := buffer[:f.n]
		for i := range coefficients {
			coefficients[i] = coefficient(x, i)
		}
		clear(z[:f.words])
		for k, row := range rows {
			var even, odd uint64
			row = row[:len(coefficients)]
			for i, c := range coefficients {
				even += c * row[i][0]
				odd += c * row[i][1]
			}
			z[k] = f.kronecker.reduce(even) | f.kronecker.reduce(odd)<<8
		}
	}
}
