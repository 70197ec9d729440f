package p129

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
)

// writeCalls compiles formulas to calls of package p129, whose source it bounds.
func writeCalls(source []byte, ids []formula.ID) error {
	const pkg = "p129"
	forms, err := proveSource(source)
	if err != nil {
		return err
	}
	var text bytes.Buffer
	fmt.Fprintf(&text, "%spackage kernel\n\nimport (\n%s)\n\n", output.Header, target.Imports("arith/"+pkg, "formula", "vm"))
	fmt.Fprintf(&text, "// Proved of package p129: for operands %s, no word overflows, and\n//\n", stored.ceiling())
	for _, name := range slices.Sorted(maps.Keys(forms)) {
		fmt.Fprintf(&text, "//\t%-9s is %s\n", name, forms[name].ceiling())
	}
	text.WriteString("\n")
	target.WriteGoSet(&text, setName, ids)

	functions := map[slp.Op]string{slp.Add: "Add", slp.Sub: "Sub", slp.Mul: "Mul", slp.Square: "Square"}
	for _, id := range ids {
		p := target.Build(setName, id)
		fmt.Fprintf(&text, "\n// Proved: for operands %s, no word overflows, and every value is %[1]s.", stored.ceiling())
		fmt.Fprintf(&text, "\nfunc %s(_ *vm.Work, out, a, b []uint64) {\n", target.KernelName(setName, id, "Go"))
		for i, n := range p.Nodes {
			var args []string
			for _, arg := range n.Args {
				args = append(args, fmt.Sprint("t", arg))
			}
			fmt.Fprintf(&text, "t%d := ", i)
			switch n.Op {
			case slp.Input:
				fmt.Fprintf(&text, "%s.Load(%c[%d:%d])\n", pkg, "ab"[n.Operand], n.Index*words, (n.Index+1)*words)
			case slp.InputCond:
				fmt.Fprintf(&text, "%c[%d]\n", "ab"[n.Operand], n.Index*words)
			case slp.Const:
				fmt.Fprintf(&text, "%s.Load(%#v)\n", pkg, limbs.FromBig(n.Const.Int(), words))
			case slp.Select:
				fmt.Fprintf(&text, "%s.Select(%s, %s, %s)\n", pkg, args[1], args[2], args[0])
			default:
				if functions[n.Op] == "" {
					return fmt.Errorf("%s: no Go for operation %d", id, n.Op)
				}
				fmt.Fprintf(&text, "%s.%s(%s)\n", pkg, functions[n.Op], strings.Join(args, ", "))
			}
		}
		for i, node := range p.Outputs {
			fmt.Fprintf(&text, "%s.Store(out[%d:%d], t%d)\n", pkg, i*words, (i+1)*words, node)
		}
		text.WriteString("}\n")
	}
	output.Write(target.KernelDir, pkg+".go", text.Bytes())
	return nil
}
