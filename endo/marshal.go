package endo

import "errors"

// String names the curve.
func (eta Endomorphism) String() string {
	if eta.IsZero() {
		return "uninitialised endomorphism"
	}
	return "eta on " + eta.curve.String()
}

// MarshalText always fails, so that no encoder writes an empty value instead.
// Store the curve and the correspondence, and call [New].
func (Endomorphism) MarshalText() ([]byte, error) {
	return nil, errors.New("endo: an Endomorphism cannot be written: store its Curve and Correspondence, and call New")
}

// MarshalText always fails, so that no encoder writes an empty value instead.
// Store the correspondence, and call [RationalMaps].
func (Maps) MarshalText() ([]byte, error) {
	return nil, errors.New("endo: Maps cannot be written: store the Correspondence, and call RationalMaps")
}

// IsZero reports whether eta is the zero value. Without it, YAML's omitempty would
// drop every endomorphism in silence.
func (eta Endomorphism) IsZero() bool { return eta.curve == nil }

// IsZero is [Endomorphism.IsZero] for Maps.
func (m Maps) IsZero() bool { return m.table == nil }
