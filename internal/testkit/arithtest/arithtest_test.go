package arithtest

import (
	"math"
	"math/big"
	"math/bits"
	"testing"

	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/arith/prime"
	"github.com/etajac/etajac/internal/engine/limbs"
)

type fault string

const (
	sound           fault = ""
	lostCarry       fault = "a carry stops at a word of ones"
	unreducedZero   fault = "a sum of exactly p stays unreduced"
	dirtyOutput     fault = "Mul assumes a cleared top word"
	aliasing        fault = "Sub overwrites its second operand early"
	operandChanged  fault = "Square changes its operand"
	strayCondition  fault = "Select reads bits that name no lane"
	allocation      fault = "Sgn0 allocates"
	lastLaneIgnored fault = "Select gives the last lane the first one's condition"
)

// plain is F_p on three words that hold the residue itself, with one fault.
type plain struct {
	arith.Field // in Montgomery form, for products
	p           []uint64
	fault       fault
}

var sink []uint64

func (f plain) SetInt(z, n []uint64) { copy(z, n) }
func (f plain) Int(n, x []uint64)    { copy(n, x) }

func (f plain) Add(z, x, y []uint64) {
	var carry uint64
	for i := range z {
		// Uniform inputs meet this with probability 2^-64.
		lost := f.fault == lostCarry && x[i]+y[i] == math.MaxUint64
		if z[i], carry = bits.Add64(x[i], y[i], carry); lost {
			carry = 0
		}
	}
	if limbs.Less(z, f.p) == 0 && (f.fault != unreducedZero || limbs.Equal(z, f.p) == 0) {
		limbs.Sub(z, z, f.p)
	}
}

func (f plain) Sub(z, x, y []uint64) {
	if f.fault == aliasing {
		copy(z, x)
	}
	f.Field.Sub(z, x, y)
}

func (f plain) Mul(z, x, y []uint64) {
	stale := z[2] >> 63
	f.Field.Mul(z, x, y)
	f.Field.SetInt(z, z)
	if f.fault == dirtyOutput {
		z[2] |= stale
	}
}

func (f plain) Square(z, x []uint64) {
	f.Mul(z, x, x)
	if f.fault == operandChanged {
		copy(x, z)
	}
}

func (f plain) Select(z, x, y []uint64, cond uint64) {
	if f.fault == strayCondition {
		cond = min(cond, 1)
	}
	f.Field.Select(z, x, y, cond)
}

func (f plain) Sgn0(x []uint64) uint64 {
	if f.fault == allocation {
		sink = make([]uint64, 3)
	}
	return x[0] & 1
}

// pair is two lanes of plain.
type pair struct{ lane plain }

func (pair) Words() int                 { return 6 }
func (f pair) Add(z, x, y []uint64)     { both(f.lane.Add, z, x, y) }
func (f pair) Sub(z, x, y []uint64)     { both(f.lane.Sub, z, x, y) }
func (f pair) Mul(z, x, y []uint64)     { both(f.lane.Mul, z, x, y) }
func (f pair) Square(z, x []uint64)     { f.Mul(z, x, x) }
func (f pair) IsZero(x []uint64) uint64 { return f.lane.IsZero(x[:3]) | f.lane.IsZero(x[3:])<<1 }
func (f pair) Sgn0(x []uint64) uint64   { return f.lane.Sgn0(x[:3]) | f.lane.Sgn0(x[3:])<<1 }
func (pair) SetInt(z, n []uint64)       { copy(z[copy(z, n):], n) }
func (pair) Int(n, x []uint64)          { copy(n, x) }

func (f pair) Select(z, x, y []uint64, cond uint64) {
	f.lane.Select(z[:3], x[:3], y[:3], cond)
	if f.lane.fault != lastLaneIgnored {
		cond >>= 1
	}
	f.lane.Select(z[3:], x[3:], y[3:], cond)
}

func both(op func(z, x, y []uint64), z, x, y []uint64) {
	op(z[:3], x[:3], y[:3])
	op(z[3:], x[3:], y[3:])
}

func TestPlantedFaults(t *testing.T) {
	p := powerOfTwo(130)
	p.Sub(p, big.NewInt(5))
	for _, fault := range []fault{
		sound, lostCarry, unreducedZero, dirtyOutput, aliasing, operandChanged, strayCondition, allocation, lastLaneIgnored,
	} {
		lane := plain{prime.New(p), limbs.FromBig(p, 3), fault}
		fields := []arith.Field{lane}
		switch fault {
		case sound:
			fields = append(fields, pair{lane})
		case lastLaneIgnored:
			fields[0] = pair{lane}
		}
		for _, f := range fields {
			if err := check(f, newModel(p, nil)); (err == nil) != (fault == sound) {
				t.Errorf("%T with fault %q: got error %v", f, fault, err)
			}
		}
	}
}
