// Package x86 interprets the module's amd64 assembly, so that code for AVX-512
// is tested on a CPU without it. The command tools/emulate puts it in the place
// of every vector function.
//
// A function works on its caller's memory. It may touch only its arguments,
// what they point to, its frame and its file's DATA. Registers and frames start
// as garbage, and the stack's alignment changes from call to call. A pointer to
// a bare integer is taken for the start of an array, whose end cannot be checked;
// if it is a *byte, the array is a table and may not be written.
//
// An unknown instruction is an error. To add one, write a new file here:
//
//	func init() {
//		define("VPAVGB", vectorOp{element: 1, vex: "Vvv", evex: "Vvv",
//			run: lanes(func(a, b uint8) uint8 { return uint8((uint(a) + uint(b) + 1) / 2) })})
//	}
//
// or the like with defineScalar. The tests then compare each of its forms with
// the CPU, if the CPU has it. If AVX2 does not, they ask for a known answer,
// which a new test file adds to pinned. The taint audit has its own table: see
// tools/ctcheck/internal/asmaudit.
package x86
