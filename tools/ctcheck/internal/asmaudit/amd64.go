package asmaudit

import (
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/testkit/asm"
)

var amd64Effects = newTable(map[string]effect{
	"MOVQ MOVL MOVBQZX MOVBLZX MOVWQZX MOVWLZX MOVLQZX MOVBQSX MOVBLSX MOVWQSX MOVWLSX MOVLQSX": {results: 1},

	each("RORX SHLX SHRX SARX", "L Q"):              {results: 1},
	"MOVB MOVW NOTL NOTQ BSWAPQ":                    {results: 1, updates: true},
	"XCHGQ":                                         {results: 2, updates: true},
	"LEAL LEAQ":                                     {results: 1, address: true},
	each("ADD SUB AND OR XOR NEG", "B W L Q"):       {results: 1, updates: true, sets: flags},
	each("ANDN IMUL3", "L Q"):                       {results: 1, maySet: flags},
	each("ADC SBB", "L Q"):                          {results: 1, updates: true, reads: carry, sets: flags},
	"ADCXQ ADOXQ":                                   {results: 1, updates: true, reads: flags, sets: flags},
	each("SHL SHR SAR ROL ROR BTR BTS IMUL", "L Q"): {results: 1, updates: true, maySet: flags},
	each("INC DEC", "L Q"):                          {results: 1, updates: true, sets: zero},
	each("CMP TEST", "B W L Q"):                     {sets: flags},
	"BTL BTQ":                                       {maySet: flags},
	each("CMOVL CMOVQ SET", "EQ NE CS CC HI LS MI PL LT LE GT GE"): {results: 1, updates: true, reads: flags},
	"MULXQ":                 {results: 2, reads: named("DX")},
	"MULQ":                  {reads: named("AX"), sets: named("AX", "DX"), maySet: flags},
	"DIVQ IDIVQ DIVL IDIVL": {reads: named("AX", "DX"), sets: named("AX", "DX"), maySet: flags, divides: true},

	"JZ JNZ JE JEQ JNE JS JNS JMI JPL JL JLT JLE JG JGT JGE": {reads: zero, flow: branch},
	"JB JC JCS JLO JAE JNC JCC JHS":                          {reads: carry, flow: branch},
	"JA JHI JBE JLS":                                         {reads: flags, flow: branch},
	"JMP":                                                    {flow: jump},
	"RET":                                                    {flow: stop},
	"VZEROUPPER PCALIGN NOP":                                 {},

	// None of these changes a flag. Each with a vector operand has a secret result.
	each("KMOV KNOT KAND KANDN KOR KXOR KXNOR", "B W D Q"):                            {results: 1},
	each("VPADD VPSUB VPABS VPMINU VPMINS VPMAXU VPMAXS VPBROADCAST", "B W D Q"):      {results: 1},
	each("VPCMP VPCMPU VPCMPEQ VPCMPGT VPTESTM VPTESTNM VPBLENDM VPMOVM2", "B W D Q"): {results: 1},
	each("VPERM VPERMI2 VPERMT2", "B W D Q"):                                          {results: 1},
	each("VPSLL VPSRL VPSRA VPSLLV VPSRLV VPSRAV VPMULL", "W D Q"):                    {results: 1},
	each("VPAND VPANDN VPOR VPXOR VPTERNLOG VALIGN VMOV VPINSR VPEXTR", "D Q"):        {results: 1},
	each("VBROADCAST VINSERT VEXTRACT", "I128 I32X4 I64X2 I32X8 I64X4"):               {results: 1},
	each("VPMOVZX VPMOVSX", "BW BD BQ WD WQ DQ"):                                      {results: 1},
	each("VPUNPCKL VPUNPCKH", "BW WD DQ QDQ"):                                         {results: 1},
	each("VPMOV", "WB DB QB DW QW QD B2M W2M D2M Q2M"):                                {results: 1},
	`MOVOU VMOVDQU VMOVDQA VMOVDQU8 VMOVDQU16 VMOVDQU32 VMOVDQU64 VMOVDQA32 VMOVDQA64 VBROADCASTSS VBROADCASTSD
	VPAND VPANDN VPOR VPXOR VPSLLDQ VPSRLDQ VPADDUSB VPADDUSW VPSUBUSB VPSUBUSW VPHADDW VPHADDD VPSIGNB VPSIGNW VPSIGND
	VPMULHUW VPMULHW VPMULHRSW VPMULUDQ VPMULDQ VPMADDWD VPMADDUBSW VPDPBUSD VPDPWSSD VPMADD52LUQ VPMADD52HUQ
	VPBLENDW VPBLENDD VPBLENDVB VBLENDPS VBLENDPD VBLENDVPS VBLENDVPD VPMOVMSKB VMOVMSKPS VMOVMSKPD
	VPERM2I128 VPSHUFB VPSHUFD VSHUFI32X4 VSHUFI64X2 VPALIGNR VPACKUSDW VPACKUSWB VPACKSSDW VPACKSSWB`: {results: 1},
})

// each joins each of some stems to each of some endings.
func each(stems, endings string) (mnemonics string) {
	for stem := range strings.FieldsSeq(stems) {
		for ending := range strings.FieldsSeq(endings) {
			mnemonics += stem + ending + " "
		}
	}
	return mnemonics
}

func amd64(in asm.Instruction) (effect, bool) {
	e, ok := amd64Effects[in.Mnemonic]
	switch operands := in.Operands; {
	case strings.HasPrefix(in.Mnemonic, "BT") && in.TouchesMemory() && operands[0].Kind != asm.Constant:
		return e, false // the bit's number would be part of the address
	case (in.Mnemonic == "IMULL" || in.Mnemonic == "IMULQ") && len(operands) == 1:
		return e, false // this form writes AX and DX
	case (in.Mnemonic == "XORL" || in.Mnemonic == "XORQ") && len(operands) == 2 && operands[0].Kind == asm.Register && operands[0].Name == operands[1].Name:
		e.results, e.updates = 2, false // it yields 0
	}
	return e, ok && !slices.ContainsFunc(in.Suffixes, func(s string) bool { return s != "Z" && s != "BCST" })
}
