package group

import (
	"fmt"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/hec"
)

// Divisor returns v as a class on its set's curve, which is
// Params().Endomorphism().Curve(). It takes public data, as all of package hec does.
func (v *Element) Divisor() hec.Divisor {
	d, err := encoding.Decode(checked(v.g).Params().Endomorphism().Curve(), v.BytesUncompressed())
	if err != nil {
		panic("group: internal error: an element is not a class of its curve: " + err.Error())
	}
	return d
}

// SetDivisor sets v to the class d, and returns v. If d is not on the curve of
// v's group ([ErrNotOnCurve]) or not in the group ([ErrSubgroup]), it returns nil
// and leaves v unchanged. It takes public data.
func (v *Element) SetDivisor(d hec.Divisor) (*Element, error) {
	if v.g == nil {
		return nil, ErrNoGroup
	}
	if !v.g.Params().Endomorphism().Curve().Equal(d.Curve()) {
		return nil, fmt.Errorf("%w: it is uninitialised, or on another curve than that of %s", ErrNotOnCurve, v.g.id)
	}
	return v.SetBytes(encoding.Uncompressed(d))
}
