package asmaudit

import (
	"slices"

	"github.com/etajac/etajac/internal/testkit/asm"
)

var arm64Effects = newTable(map[string]effect{
	"MOVD MOVWU MOVBU LDP STP NEG MVN":                  {results: 1},
	"ADD SUB AND ORR EOR BIC LSL LSR ASR ROR EXTR UBFX": {results: 1, updates: true},
	"MUL UMULH MADD MSUB":                               {results: 1, updates: true},
	"ADDS SUBS ANDS":                                    {results: 1, updates: true, sets: flags},
	"ADC SBC CSEL CSET CSETM CINC":                      {results: 1, updates: true, reads: flags},
	"ADCS SBCS":                                         {results: 1, updates: true, reads: flags, sets: flags},
	"CMP CMN TST":                                       {sets: flags},
	"UDIV SDIV UREM REM":                                {results: 1, updates: true, divides: true},
	"BEQ BNE BLO BHS BCS BCC BHI BLS BLT BLE BGT BGE BMI BPL": {reads: flags, flow: branch},
	"CBZ CBNZ TBZ TBNZ": {flow: branch},
	"B JMP":             {flow: jump},
	"RET":               {flow: stop},
})

func arm64(in asm.Instruction) (effect, bool) {
	e, ok := arm64Effects[in.Mnemonic]
	e.updates = e.updates && len(in.Operands) < 3
	// .P and .W add a constant to the base register, which stays as public as it was.
	return e, ok && !slices.ContainsFunc(in.Suffixes, func(s string) bool { return s != "P" && s != "W" })
}
