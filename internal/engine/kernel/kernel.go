// Package kernel holds the formulas that are compiled ahead of time for the
// named sets over prime fields, and the table scans. The files named z*.go and
// z*.s come from the generator in tools/gen.
package kernel

import (
	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/vm"
)

// Set has a kernel for each compiled formula, and nil for the others.
type Set [formula.Count]vm.Kernel

// Compiled returns the kernels of a parameter set, for its field and for its
// vector field. Their curve is built in.
func Compiled(setID string, features cpufeature.Set) (single, vector Set) {
	switch setID {
	case "mestre5-p127", "mestre5-k127":
		one, several := overP127(setID, features)
		return one.group, several.group
	case "cyclotomic5-p129":
		return cyclotomic5p129(features), Set{}
	}
	return Set{}, Set{}
}

// Scan copies one entry of a table to dst, reading every entry. Entries are
// len(dst) words, a multiple of 8 or of a vector element, and their number is a
// positive multiple of 8. indexes holds the entry's number: one for each lane.
type Scan func(dst, table, indexes []uint64)

func scanPortable(dst, table, indexes []uint64) {
	for column := 0; column < len(dst); column += 4 {
		var a, b, c, d uint64
		distance := indexes[0]
		for at := column; at < len(table); at += len(dst) {
			mask := (distance|-distance)>>63 - 1
			words := (*[4]uint64)(table[at:])
			a, b, c, d = a|words[0]&mask, b|words[1]&mask, c|words[2]&mask, d|words[3]&mask
			distance--
		}
		*(*[4]uint64)(dst[column:]) = [4]uint64{a, b, c, d}
	}
}
