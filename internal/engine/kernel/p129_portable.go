//go:build !amd64 || purego

package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

func cyclotomic5p129(cpufeature.Set) Set { return cyclotomic5p129Go() }
