package glv

import (
	"github.com/etajac/etajac/endo"
	"github.com/etajac/etajac/hec"
)

// Jacobian returns the divisor classes of eta's curve, for [ScalarMultVarTime].
func Jacobian(eta *endo.Endomorphism) Group[hec.Divisor] { return jacobian{eta} }

type jacobian struct{ eta *endo.Endomorphism }

func (j jacobian) Identity() hec.Divisor          { return j.eta.Curve().Identity() }
func (jacobian) Add(p, q hec.Divisor) hec.Divisor { return p.Add(q) }
func (jacobian) Double(p hec.Divisor) hec.Divisor { return p.Double() }
func (jacobian) Neg(p hec.Divisor) hec.Divisor    { return p.Neg() }
func (j jacobian) Eta(p hec.Divisor) hec.Divisor  { return j.eta.Apply(p) }
