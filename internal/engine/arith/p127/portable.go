//go:build !amd64 || purego

package p127

import (
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

func (*Field) InvSqrt(z, x []uint64)    { Store(z, invSqrt(Load(x))) }
func (*Field) InvSqrtRun(z, x []uint64) { InvSqrtRun(z, x) }

// NewVector returns nil: this build has no vector back end.
func NewVector(cpufeature.Set) arith.Vector { return nil }
