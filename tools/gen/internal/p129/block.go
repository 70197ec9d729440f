package p129

import (
	"fmt"
	"slices"
	"strings"

	"github.com/etajac/etajac/tools/gen/internal/interval"
)

// instruction is a line of Go assembly for amd64: its mnemonic, then its operands.
type instruction []string

func (in instruction) String() string { return in[0] + " " + strings.Join(in[1:], ", ") }

// block is straight-line assembly, with the values that it reads.
type block struct {
	code     []instruction
	operands []operand
}

func (b *block) emit(in ...string) { b.code = append(b.code, in) }

// chain emits one instruction for each word: first, and then rest.
func (b *block) chain(first, rest string, x, z []string) {
	for i := range z {
		b.emit(first, x[i], z[i])
		first = rest
	}
}

func (b *block) add(x, z []string)  { b.chain("ADDQ", "ADCQ", x, z) }
func (b *block) sub(x, z []string)  { b.chain("SUBQ", "SBBQ", x, z) }
func (b *block) move(x, z []string) { b.chain("MOVQ", "MOVQ", x, z) }

func (b *block) clear(registers ...string) { b.chain("XORQ", "XORQ", registers, registers) }

func immediate[T int | int64 | uint64](n T) string { return fmt.Sprint("$", n) }

var (
	readsCarry = []string{"ADCQ", "SBBQ", "CMOVQCC", "CMOVQCS"}
	keepsCarry = []string{"MOVQ", "MULXQ"}
)

// carryIsRead reports whether code reads the carry flag before it changes it.
func carryIsRead(code []instruction) bool {
	i := slices.IndexFunc(code, func(in instruction) bool { return !slices.Contains(keepsCarry, in[0]) })
	return i >= 0 && slices.Contains(readsCarry, code[i][0])
}

// analyse returns the form of result after b. A carry that nothing reads is an
// overflow, unless it is the sign of a small word.
func (b *block) analyse(result element) (form, error) {
	const carry = "the carry flag"
	var code []interval.Instruction
	for i, in := range b.code {
		arg := func(j int) string { return strings.TrimPrefix(in[j], "$") }
		x, z := arg(1), arg(len(in)-1)
		out := interval.Instruction{Low: z, X: z, Y: x, Source: in.String()}
		if slices.Contains(readsCarry, in[0]) {
			out.C = carry
		}
		switch in[0] {
		case "MOVQ":
			if strings.HasSuffix(x, "(FP)") { // a pointer: any stand-in will do, as it is only an address
				x = "-1"
			}
			out.Op, out.X, out.Y = interval.Copy, x, ""
		case "CMOVQCC":
			out.Op = interval.Choose
		case "CMOVQCS":
			out.Op, out.X, out.Y = interval.Choose, x, z
		case "ADDQ", "ADCQ":
			out.Op = interval.Add
		case "SUBQ", "SBBQ":
			out.Op = interval.Sub
		case "CMPQ":
			out.Op, out.Low, out.X, out.Y = interval.Sub, "the difference", x, z
		case "MULXQ":
			out.Op, out.Low, out.High, out.X = interval.Mul, arg(2), z, "DX"
		case "IMUL3Q":
			out.Op, out.X = interval.Mul, arg(2)
		case "ANDQ":
			out.Op = interval.And
		case "ORQ":
			out.Op = interval.Or
		case "XORQ":
			if out.Op = interval.Xor; x == z {
				out.X, out.Y = "", ""
			}
		default:
			return nil, fmt.Errorf("%v: unknown instruction", in)
		}
		if !slices.Contains(keepsCarry, in[0]) && out.Op != interval.Choose && carryIsRead(b.code[i+1:]) {
			if out.Op != interval.Add && out.Op != interval.Sub {
				return nil, fmt.Errorf("%v: it destroys a carry that is read later", in)
			}
			out.High = carry
		}
		code = append(code, out)
	}
	const limit = 2 // a case for each value of the carry is enough
	return analyse(code, b.operands, result, limit)
}
