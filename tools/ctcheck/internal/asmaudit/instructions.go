package asmaudit

import (
	"strings"
	"sync"
)

// Add an instruction here only if its time does not depend on its data, and it
// reads all of a memory operand unless it has a K mask. Divisions are marked.

var flags = []string{carry, zero}

var amd64Effects = sync.OnceValue(func() map[string]effect {
	return table(map[string]effect{
		"MOVQ MOVL MOVBQZX MOVBLZX MOVWQZX MOVLQZX RORXQ SHLXQ SHRXQ SARXQ": {results: 1},
		"MOVB MOVW NOTQ BSWAPQ":                  {results: 1, updates: true},
		"LEAQ":                                   {results: 1, address: true},
		"ADDQ SUBQ ANDQ ORQ XORQ XORL ANDL NEGQ": {results: 1, updates: true, sets: flags},
		"ANDNQ IMUL3Q":                           {results: 1, maySet: flags},
		"ADCQ SBBQ":                              {results: 1, updates: true, reads: []string{carry}, sets: flags},
		"ADCXQ ADOXQ":                            {results: 1, updates: true, reads: flags, sets: flags},
		"SHLQ SHRQ SARQ ROLQ RORQ BTRQ BTSQ":     {results: 1, updates: true, maySet: flags},
		"INCQ DECQ":                              {results: 1, updates: true, sets: []string{zero}},
		"CMPQ CMPL CMPB TESTQ TESTL TESTB":       {sets: flags},
		"BTQ":                                    {maySet: flags},
		"CMOVQNE CMOVQEQ CMOVQCS CMOVQCC":        {results: 1, updates: true, reads: flags},
		"MULXQ":                                  {results: 2, reads: []string{"DX"}},
		"MULQ":                                   {reads: []string{"AX"}, sets: []string{"AX", "DX"}, maySet: flags},
		"DIVQ IDIVQ DIVL IDIVL":                  {reads: []string{"AX", "DX"}, sets: []string{"AX", "DX"}, maySet: flags, divides: true},

		"JZ JNZ JE JEQ JNE JS JNS JMI JPL JL JLT JLE JG JGT JGE": {reads: []string{zero}, flow: branch},
		"JB JC JCS JLO JAE JNC JCC JHS":                          {reads: []string{carry}, flow: branch},
		"JA JHI JBE JLS":                                         {reads: flags, flow: branch},
		"JMP":                                                    {flow: jump},
		"RET":                                                    {flow: stop},
		"VZEROUPPER PCALIGN":                                     {},

		// None of these changes a flag. Each with a vector operand has a secret result.
		`KMOVB KMOVW KMOVD KMOVQ KNOTB KNOTW KANDB KANDW KORB KORW KXORB KXORW KXNORB KXNORW
		MOVOU VMOVD VMOVQ VMOVDQU VMOVDQA VMOVDQU8 VMOVDQU32 VMOVDQU64 VMOVDQA64 VPEXTRQ VPINSRQ
		VPBROADCASTB VPBROADCASTW VPBROADCASTD VPBROADCASTQ VBROADCASTI128 VBROADCASTI32X4 VBROADCASTI64X2 VBROADCASTI64X4
		VEXTRACTI128 VEXTRACTI32X4 VEXTRACTI64X2 VEXTRACTI64X4 VINSERTI128 VINSERTI64X2 VINSERTI64X4
		VPADDB VPADDW VPADDD VPADDQ VPSUBB VPSUBW VPSUBD VPSUBQ VPHADDW VPMINUB VPMINUW VPMINUD VPMINUQ
		VPAND VPANDD VPANDQ VPANDN VPANDNQ VPOR VPORD VPORQ VPXOR VPXORD VPXORQ VPTERNLOGD VPTERNLOGQ
		VPSLLW VPSLLD VPSLLQ VPSRLW VPSRLD VPSRLQ VPSRAQ VPSLLVQ VPSRLVQ VPSLLDQ VPSRLDQ
		VPMULLW VPMULLD VPMULHUW VPMULUDQ VPMADDWD VPMADDUBSW VPDPBUSD VPMADD52LUQ VPMADD52HUQ
		VPCMPEQB VPCMPEQD VPCMPEQQ VPCMPUQ VPTESTMQ VPTESTNMQ VPBLENDD VPBLENDVB VBLENDVPD VBLENDVPS VPBLENDMB VPBLENDMQ
		VPERMB VPERMW VPERMD VPERMQ VPERMI2B VPERMT2B VPERMI2Q VPERMT2Q VPERM2I128 VPSHUFB VPSHUFD VSHUFI64X2
		VALIGNQ VPALIGNR VPUNPCKLQDQ VPUNPCKHQDQ VPACKUSDW VPACKUSWB VPMOVZXBW VPMOVWB`: {results: 1},
	})
})

func amd64(in instruction) (effect, bool) {
	mnemonic := strings.TrimSuffix(strings.TrimSuffix(in.mnemonic, ".Z"), ".BCST")
	e, ok := amd64Effects()[mnemonic]
	switch {
	case strings.HasPrefix(mnemonic, "BT") && in.touchesMemory() && in.operands[0].kind != constant:
		return e, false // the bit's number would be part of the address
	case strings.HasPrefix(mnemonic, "XOR") && len(in.operands) == 2 && in.operands[0].kind == register && in.operands[0].name == in.operands[1].name:
		e.results, e.updates = 2, false // it yields 0
	}
	return e, ok
}

var arm64Effects = sync.OnceValue(func() map[string]effect {
	return table(map[string]effect{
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
})

func arm64(in instruction) (effect, bool) {
	// .P and .W add a constant to the base register, which stays as public as it was.
	e, ok := arm64Effects()[strings.TrimSuffix(strings.TrimSuffix(in.mnemonic, ".P"), ".W")]
	e.updates = e.updates && len(in.operands) < 3
	return e, ok
}
