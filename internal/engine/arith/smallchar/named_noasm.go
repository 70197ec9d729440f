//go:build !amd64 || purego

package smallchar

import (
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

func namedVector(*portable, cpufeature.Set) arith.Field { return nil }
