package pointcount

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/etajac/etajac/hec"
)

// hasWordAdder reports whether adder serves c, if its field is within GeneralLimit.
func hasWordAdder(c *hec.Curve) bool { return c.Genus() == 2 || c.Genus() == 3 }

// findMultiple returns some positive multiple of d's order, given that one is
// among the candidates. It takes baby steps, then giant steps outward from centre.
func findMultiple(ctx context.Context, d hec.Divisor, among candidates, centre *big.Int) (*big.Int, error) {
	if d.IsIdentity() {
		return big.NewInt(1), ctx.Err()
	}
	// An order is typically a tenth of the interval from its centre.
	width := new(big.Int).Sub(among.last, among.first).Int64() + 1
	radius := int64(math.Sqrt(float64(width)/10)) + 1
	babies := make(map[uint64]int64, radius+1)
	for walk, j := newProgression(d.Curve().Identity(), d), int64(0); j <= radius; j++ {
		if babies[walk.next()] = j; j%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}

	// A class and its negative share u, so a giant step covers radius on each side.
	side := 2*radius + 1
	start, stride := d.ScalarMultVarTime(centre), d.ScalarMultVarTime(big.NewInt(side))
	up, down := newProgression(start, stride), newProgression(start, stride.Neg())
	try := func(walk *progression, offset int64) *big.Int {
		if j, ok := babies[walk.next()]; ok {
			for _, m := range []*big.Int{big.NewInt(offset + j), big.NewInt(offset - j)} {
				if m.Add(m, centre).Sign() > 0 && d.ScalarMultVarTime(m).IsIdentity() {
					return m
				}
			}
		}
		return nil
	}
	for i := int64(0); i <= width/side+1; i++ {
		if m := cmp.Or(try(up, i*side), try(down, -i*side)); m != nil {
			return m, nil
		}
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return nil, errors.New("pointcount: no order in the Hasse-Weil interval fits")
}

// checkEvery is the number of steps between looks at the context.
const checkEvery = 256

// progression walks through start, start + step, and so on. Package hec makes
// the first row of classes, and all of them if there is no adder.
type progression struct {
	sum, step hec.Divisor
	adder     *adder
	row       []class
	at        int   // in row
	stride    class // from one row to the next
}

const rowLength = 128

func newProgression(start, step hec.Divisor) *progression {
	p := &progression{sum: start, step: step}
	if hasWordAdder(step.Curve()) {
		p.adder = newAdder(step.Curve())
		p.stride = p.adder.fromDivisor(step.ScalarMultVarTime(big.NewInt(rowLength)))
	}
	return p
}

// next returns a digest of the next class's u.
func (p *progression) next() uint64 {
	if p.adder == nil {
		return digestDivisor(p.advance())
	}
	if len(p.row) < rowLength {
		p.row = append(p.row, p.adder.fromDivisor(p.advance()))
	} else if p.at == 0 {
		p.adder.addToAll(p.row, &p.stride)
	}
	c := &p.row[p.at]
	if p.at = (p.at + 1) % rowLength; c.rare != nil {
		return digestDivisor(*c.rare)
	}
	return digest(c.u[:p.adder.genus])
}

func (p *progression) advance() hec.Divisor {
	d := p.sum
	p.sum = d.Add(p.step)
	return d
}

func digestDivisor(d hec.Divisor) uint64 {
	words := make([]uint64, d.U().Degree())
	for i := range words {
		words[i] = d.U().Coeff(i).Int().Uint64()
	}
	return digest(words)
}

// digest takes the coefficients under the leading 1 of u.
func digest(words []uint64) uint64 {
	h := uint64(1)
	for _, w := range words {
		h = h*0x9e3779b97f4a7c15 + w
	}
	return h
}
