//go:build (!amd64 && !arm64) || purego

package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

func mestre5p127(cpufeature.Set) (single, vector Set) { return mestre5p127Go(), Set{} }
