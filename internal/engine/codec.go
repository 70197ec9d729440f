package engine

import (
	"fmt"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/hec"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/vm"
)

// The encodings are those of package encoding, and so are the errors.
var (
	errSlotRange = fmt.Errorf("%w: a coefficient is not reduced", encoding.ErrNonCanonical)
	errSlotGap   = fmt.Errorf("%w: a slot of u follows an empty one", encoding.ErrNonCanonical)
	errDegreeOfV = fmt.Errorf("%w: v's degree is not below u's", encoding.ErrNonCanonical)
	errSpareBits = fmt.Errorf("%w: a spare bit is set", encoding.ErrNonCanonical)
	errSignBits  = fmt.Errorf("%w: a sign bit is set that the class does not have", encoding.ErrNonCanonical)
)

// Size returns the length of the shortest encoding.
func (j *Jacobian) Size() int {
	if j.c.genus == 2 {
		return (2*j.fieldBits + 2 + 7) / 8
	}
	return j.UncompressedSize()
}

// UncompressedSize returns the length of the uncompressed encoding.
func (j *Jacobian) UncompressedSize() int { return 2 * j.c.genus * j.fieldBytes() }

func (j *Jacobian) fieldBytes() int { return (j.fieldBits + 7) / 8 }

// slotBits returns the distance between slots in an encoding of that length.
func (j *Jacobian) slotBits(size int) (bits int, compressed bool) {
	if size == j.UncompressedSize() {
		return 8 * j.fieldBytes(), false
	}
	return j.fieldBits, true
}

// putBits ORs x, shifted left, into z, which has a word to spare.
func putBits(z []uint64, shift int, x ...uint64) {
	z, shift = z[shift/64:], shift%64
	for i, word := range x {
		z[i] |= word << shift
		z[i+1] |= word >> (64 - shift)
	}
}

// getBits fills z with count bits of x.
func getBits(z, x []uint64, offset, count int) {
	for i := range z {
		z[i] = limbs.Bits(x, offset+64*i, max(0, min(64, count-64*i)))
	}
}

// Encode fills out, of length Size or UncompressedSize, with the encoding of x.
func (j *Jacobian) Encode(out []byte, x Class) {
	w, c := vm.Acquire(), j.c
	class, slot := clone(w, x), w.Take(j.q.Limbs())
	packed := w.Zeros(limbs.Count(8*len(out)) + 2)
	step, compressed := j.slotBits(len(out))

	var belowDegree uint64
	for i := c.genus - 1; i >= 0; i-- {
		belowDegree |= ^c.IsZero(c.u(class, i+1)) & 1
		c.Int(slot, c.u(class, i))
		limbs.AddWord(slot, slot, 1)
		for k := range slot {
			slot[k] &= -belowDegree
		}
		putBits(packed, i*step, slot...)
	}
	if compressed {
		a, b := c.signs(w, class)
		putBits(packed, 2*step, a&1|b&1<<1)
	} else {
		for i := range c.genus {
			c.Int(slot, c.v(class, i))
			putBits(packed, (c.genus+i)*step, slot...)
		}
	}
	limbs.ToBytes(out, packed)
	w.Release()
}

// parse reads the public bytes b into class. From a compressed encoding it
// reads u and the two sign bits, and leaves v zero.
func (j *Jacobian) parse(w *vm.Work, class Class, b []byte) (compressed bool, signs uint64, err error) {
	if len(b) != j.Size() && len(b) != j.UncompressedSize() {
		if j.Size() == j.UncompressedSize() {
			return false, 0, fmt.Errorf("%w: %d bytes, not %d", encoding.ErrLength, len(b), j.Size())
		}
		return false, 0, fmt.Errorf("%w: %d bytes, not %d or %d", encoding.ErrLength, len(b), j.Size(), j.UncompressedSize())
	}
	defer w.Rewind(w.Mark())
	c, slot, packed := j.c, w.Take(j.q.Limbs()+1), w.Take(limbs.Count(8*len(b)))
	limbs.FromBytes(packed, b)
	step, compressed := j.slotBits(len(b))
	store := func(coefficient []uint64) bool {
		value, spare := slot[:len(slot)-1], slot[len(slot)-1]
		if spare != 0 || limbs.Less(value, j.q.Value()) == 0 {
			return false
		}
		c.SetInt(coefficient, value)
		return true
	}

	clear(class.words)
	degree := 0
	for i := range c.genus {
		getBits(slot, packed, i*step, step)
		if limbs.SubWord(slot, slot, 1) == 1 {
			continue
		}
		if degree != i {
			return false, 0, errSlotGap
		}
		if !store(c.u(class, i)) {
			return false, 0, errSlotRange
		}
		degree++
	}
	c.SetOne(c.u(class, degree))

	if compressed {
		if signs = limbs.Bits(packed, 2*step, 16); signs > 3 {
			return false, 0, errSpareBits
		}
		return true, signs, nil
	}
	for i := range c.genus {
		getBits(slot, packed, (c.genus+i)*step, step)
		if i >= degree && limbs.IsZero(slot) == 0 {
			return false, 0, errDegreeOfV
		}
		if !store(c.v(class, i)) {
			return false, 0, errSlotRange
		}
	}
	return false, 0, nil
}

func decompressError(offCurve, otherSigns uint64) error {
	switch {
	case offCurve&1 == 1:
		return hec.ErrNotOnCurve
	case otherSigns&1 == 1:
		return errSignBits
	}
	return nil
}

// decode reads any class of the Jacobian from public bytes.
func (j *Jacobian) decode(w *vm.Work, class Class, b []byte) error {
	compressed, signs, err := j.parse(w, class, b)
	if err != nil {
		return err
	}
	return j.complete(w, class, compressed, signs)
}

// complete finds or checks the v of a class from parse.
func (j *Jacobian) complete(w *vm.Work, class Class, compressed bool, signs uint64) error {
	if compressed {
		return decompressError(j.c.decompress(w, class, signs&1, signs>>1))
	}
	return decompressError(j.c.offCurve(w, class), 0)
}
