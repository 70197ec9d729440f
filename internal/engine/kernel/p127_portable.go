//go:build (!amd64 && !arm64) || purego

package kernel

import "github.com/etajac/etajac/internal/engine/cpufeature"

func overP127(setID string, _ cpufeature.Set) (single, vector compiled) {
	return p127Go(setID), compiled{}
}
