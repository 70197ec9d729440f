package p127

import (
	"fmt"
	"log"
	"strings"

	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
)

// portable emits the arithmetic of mulx.go as Go on math/bits, since the
// compiler does not inline a product. A step leaves its result in r0 and r1.
// Values pass through memory, which keeps the compiler to the given order and
// its working set within the registers.
type portable struct {
	output.Source
	roots map[int]string // from InvSqrts, by the node that they are the root of
}

func writePortable() {
	c, b := new(portable), newBindings("Go", 0)
	b.collect(portableFormulas)
	lookups := b.lookup("Go")
	kernels := b.collect(fallbackFormulas)
	c.Emitf("%spackage kernel\n\nimport (\n\"math/bits\"\n\n%s)\n\n%s", output.Header, target.Imports("arith/p127", "formula", "vm"), lookups+"\n"+b.lookup("Fallback"))
	for _, k := range kernels {
		l := scalarLayout(k.program)
		c.roots = map[int]string{}
		c.Emitf("\n// %s\nfunc %s(_ *vm.Work, result, first, second []uint64) {", scalarBounds, k.name)
		c.Emitf("out, a := (*[%d]uint64)(result), (*[%d]uint64)(first)", 2*len(l.Outputs), 2*l.Operands[0])
		if l.Operands[1] > 0 {
			c.Emitf("b := (*[%d]uint64)(second)", 2*l.Operands[1])
		}
		c.Emitf("var t [%d]uint64", 2*l.FrameSize)
		for _, s := range l.Steps {
			c.prepareRoots(l, s.Node)
			c.Emit("{")
			c.step(l, s)
			z := goWords(l.Places[s.Node])
			c.Emit(z[0]+", "+z[1]+" = r0, r1", "}")
		}
		for _, i := range l.Late {
			x := goWords(l.Places[l.Outputs[i]])
			c.Emitf("out[%d], out[%d] = %s, %s", 2*i, 2*i+1, x[0], x[1])
		}
		c.Emit("}")
	}
	output.Write(target.KernelDir, "p127.go", c.Bytes())
}

func goWords(at layout.Place) (words [2]string) {
	for i := range words {
		if at.Bank == layout.Immediate {
			words[i] = fmt.Sprint(limbs.FromBig(at.Value, 2)[i])
		} else {
			words[i] = fmt.Sprintf("%s[%d]", [...]string{"a", "b", "out", "t"}[at.Bank], 2*at.Index+i)
		}
	}
	return words
}

// chain emits z = x + y or x - y on several words, dropping the last carry.
func (c *portable) chain(op string, z, x, y []string) {
	for i := range z {
		in, out := "c", "c"
		if i == 0 {
			in = "0"
		}
		if i == len(z)-1 {
			out = "_"
		}
		c.Emitf("%s, %s = bits.%s64(%s, %s, %s)", z[i], out, op, x[i], y[i], in)
	}
}

var goSum, goTerm = []string{"r0", "r1", "r2", "r3"}, []string{"s0", "s1", "s2", "s3"}

func (c *portable) step(l *layout.Layout, s layout.Step) {
	if at, small, ok := smallProduct(l, s); ok {
		x := goWords(at)
		c.Emitf("r1, r0 := bits.Mul64(%s, %d)", x[0], small)
		c.Emitf("r3, r2 := bits.Mul64(%s, %d)", x[1], 2*small)
		c.Emit("var c uint64")
		c.chain("Add", goSum[:2], goSum[:2], []string{"r3", "r2>>1"})
		c.fold("Add", goSum[:2])
		return
	}
	if s.Terms != nil {
		c.sum(l, s.Terms)
		return
	}
	n := l.Nodes[s.Node]
	x, y := goWords(l.Places[n.Args[max(0, len(n.Args)-2)]]), goWords(l.Places[n.Args[len(n.Args)-1]])
	switch n.Op {
	case slp.Add, slp.Sub:
		op := map[slp.Op]string{slp.Add: "Add", slp.Sub: "Sub"}[n.Op]
		c.Emit("var r0, r1, c uint64")
		c.chain(op, goSum[:2], x[:], y[:])
		c.fold(op, goSum[:2])
	case slp.Select:
		c.Emitf("mask := -(%s & 1)", goWords(l.Places[n.Args[0]])[0])
		c.Emitf("r0, r1 := %s&mask|%s&^mask, %s&mask|%s&^mask", x[0], y[0], x[1], y[1])
	case slp.IsZero:
		c.Emitf("r0, r1 := p127.IsZero(%s, %s), uint64(0)", x[0], x[1])
	case slp.Sgn0:
		c.Emitf("r0, r1 := p127.Sgn0(%s, %s), uint64(0)", x[0], x[1])
	case slp.Not:
		c.Emitf("r0, r1 := ^%s, uint64(0)", x[0])
	case slp.And:
		c.Emitf("r0, r1 := %s&%s, uint64(0)", x[0], y[0])
	case slp.Xor:
		c.Emitf("r0, r1 := %s^%s, uint64(0)", x[0], y[0])
	case slp.InvSqrt:
		c.Emit("r0, r1 := " + c.roots[n.Args[0]])
	default:
		log.Fatalf("no Go for operation %d", n.Op)
	}
}

// prepareRoots computes the root that a node needs, with its partners.
func (c *portable) prepareRoots(l *layout.Layout, node int) {
	n := l.Nodes[node]
	if n.Op != slp.InvSqrt || c.roots[n.Args[0]] != "" {
		return
	}
	var words []string
	for i, arg := range n.Args {
		x := goWords(l.Places[arg])
		words = append(words, x[:]...)
		c.roots[arg] = fmt.Sprintf("roots%d[%d], roots%[1]d[%[3]d]", node, 2*i, 2*i+1)
	}
	c.Emitf("roots%d := [...]uint64{%s}", node, strings.Join(words, ", "))
	c.Emitf("p127.InvSqrtRun(roots%d[:], roots%[1]d[:])", node)
}

// fold moves bit 127 of z to bit 0, adding or subtracting it.
func (c *portable) fold(op string, z []string) {
	c.chain(op, z, []string{z[0], z[1] + "&(1<<63-1)"}, []string{z[1] + ">>63", "0"})
}

func (c *portable) product(z []string, x, y [2]string) {
	multiply := func(hi, lo, x, y string) { c.Emitf("%s, %s = bits.Mul64(%s, %s)", hi, lo, x, y) }
	switch {
	case x == y:
		multiply("m1", "m0", x[0], x[1]+"<<1")
	case x[1] == "0":
		multiply("m1", "m0", x[0], y[1])
	default:
		multiply("m1", "m0", x[0], y[1])
		multiply(z[1], z[0], x[1], y[0])
		c.chain("Add", []string{"m0", "m1"}, []string{"m0", "m1"}, z)
	}
	multiply(z[1], z[0], x[0], y[0])
	multiply(z[3], z[2], x[1], y[1])
	c.chain("Add", z[1:], z[1:], []string{"m0", "m1", "0"})
}

func (c *portable) sum(l *layout.Layout, terms []layout.Term) {
	c.Emit("var r0, r1, r2, r3, m0, m1, c uint64")
	declared := false
	for i, t := range terms {
		op, z := "Add", goTerm
		if t.Negative {
			op = "Sub"
		}
		switch {
		case len(t.Factors) == 1:
			x := goWords(l.Places[t.Factors[0]])
			z = []string{x[0], x[1], "0", "0"}
		case i == 0 && !t.Negative:
			x, y := l.Factors(t)
			c.product(goSum, goWords(x), goWords(y))
			continue
		default:
			if !declared {
				c.Emit("var s0, s1, s2, s3 uint64")
				declared = true
			}
			x, y := l.Factors(t)
			c.product(z, goWords(x), goWords(y))
		}
		c.chain(op, goSum, goSum, z)
	}

	c.Emit("r1, r2, r3 = r1&(1<<63-1), r2<<1|r1>>63, r3<<1|r2>>63")
	if plus, _, _, signed := layout.Census(terms); signed {
		c.fold("Sub", goSum[2:])
	} else if plus == 2 {
		c.fold("Add", goSum[2:])
	}
	c.chain("Add", goSum[:2], goSum[:2], goSum[2:])
	c.fold("Add", goSum[:2])
}
