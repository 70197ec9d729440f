package smallchar

import (
	"github.com/etajac/etajac/internal/engine/arith"
	"github.com/etajac/etajac/internal/engine/cpufeature"
)

// specialise returns generated code for a named field, and otherwise f.
func specialise(f *portable, features cpufeature.Set) arith.Field {
	if vector := namedVector(f, features); vector != nil {
		return vector
	}
	if unrolled := namedPortable(f); unrolled != nil {
		return unrolled
	}
	return f
}
