package p129

import (
	"bytes"
	"fmt"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/limbs"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
)

// kernel is one formula on its way to assembly. No block joins its text before
// the analysis has bounded it.
type kernel struct {
	*layout.Layout
	text    output.Source
	forms   []form       // by node
	isTight []bool       // by node: whether some use needs it so
	results form         // of every block that ends tight
	tamper  func(*block) // lets a test plant a fault
}

// timing is a guess: the processor reorders well, and other values run as fast.
func timing(products int) (issue, latency int) { return 4 + 8*products, 20 + 8*products }

// reducible keeps sums short: the analysis has two cases for each factor.
func reducible(terms []layout.Term) bool {
	plus, minus, _, _ := layout.Census(terms)
	return plus+minus <= 3
}

func newKernel(id formula.ID) *kernel {
	f := target.Eta(setName).Curve().Field()
	k := &kernel{Layout: layout.New(expand(target.Build(setName, id), f), f, timing, reducible), tamper: func(*block) {}}
	k.text.Indent = "\t"
	k.forms, k.isTight = make([]form, len(k.Nodes)), make([]bool, len(k.Nodes))
	for i, n := range k.Nodes {
		switch n.Op {
		case slp.Input:
			k.forms[i] = form{stored.hull()}
		case slp.InputCond:
			k.forms[i] = condition
		case slp.Const:
			k.forms[i] = constantForm(n.Const.Int())
		}
		for _, arg := range n.Args {
			k.isTight[arg] = k.isTight[arg] || n.Op != slp.Add && n.Op != slp.Sub
		}
	}
	for _, node := range k.Outputs {
		k.isTight[node] = true
	}
	return k
}

// The kernels run as fast as the processor decodes them, so offsets are kept to
// one byte where possible: BP points into the frame, and DI into the result.
const (
	reach       = 128
	frameMiddle = 2 * reach
)

// at returns the words of a place. SI and CX are loaded for each use.
func at(place layout.Place) (e element) {
	for i := range e {
		base, distance := "SP", 8*(words*place.Index+i)
		switch {
		case place.Bank == layout.OperandA:
			base = "SI"
		case place.Bank == layout.OperandB:
			base = "CX"
		case place.Bank == layout.Result:
			base, distance = "DI", distance-reach
		case distance >= reach:
			base, distance = "BP", distance-frameMiddle
		}
		e[i] = fmt.Sprintf("%d(%s)", distance, base)
	}
	return e
}

// read makes a node an operand of b. Unless the node was computed here, its
// words are good only until the next product or read.
func (k *kernel) read(b *block, node int) (e element) {
	place := k.Places[node]
	switch place.Bank {
	case layout.Immediate:
		for i, w := range limbs.FromBig(place.Value, words) {
			if e[i] = immediate(w); w >= 1<<31 {
				b.emit("MOVQ", e[i], second[i])
				e[i] = second[i]
			}
		}
		return e
	case layout.OperandA:
		b.emit("MOVQ", "a+8(FP)", "SI")
	case layout.OperandB:
		b.emit("MOVQ", "b+16(FP)", "CX")
	}
	b.operands = append(b.operands, operand{at(place), k.forms[node]})
	return at(place)
}

// commit bounds b, appends it to the text, and returns the form of its value.
func (k *kernel) commit(b *block, mustBeTight bool) (form, error) {
	k.tamper(b)
	f, err := b.analyse(value)
	if err != nil {
		return nil, err
	}
	k.write(b)
	if !mustBeTight {
		return form{f.hull()}, nil
	}
	k.results = append(k.results, f...)
	return tight, f.check(tight)
}

func (k *kernel) write(b *block) {
	for _, in := range b.code {
		k.text.Emit(in.String())
	}
}

func (k *kernel) move(x, z []string) {
	var b block
	b.move(x, z)
	k.write(&b)
}

// compile writes the body of the function.
func (k *kernel) compile() error {
	k.text.Emit("MOVQ out+0(FP), DI")
	k.text.Emitf("ADDQ $%d, DI", reach)
	k.text.Emitf("LEAQ %d(SP), BP", frameMiddle)
	for _, s := range k.Steps {
		f, err := k.step(s)
		if err != nil {
			return fmt.Errorf("node %d: %w", s.Node, err)
		}
		z, size := at(k.Places[s.Node]), words
		if op := k.Nodes[s.Node].Op; op >= slp.IsZero && op != squareRun {
			f, size = condition, 1
		}
		k.forms[s.Node] = f
		k.move(value[:size], z[:size])
	}
	for _, i := range k.Late {
		x, z := at(k.Places[k.Outputs[i]]), at(layout.Place{Bank: layout.Result, Index: i})
		k.move(x[:], value[:])
		k.move(value[:], z[:])
	}
	k.text.Emit("RET")
	return k.results.check(stored)
}

func (k *kernel) step(s layout.Step) (form, error) {
	n, b := k.Nodes[s.Node], new(block)
	arg := func(i int) element { return k.read(b, n.Args[i]) }
	switch n.Op {
	case slp.Add, slp.Sub, slp.Mul, slp.Square:
		if s.Terms == nil {
			s.Terms = []layout.Term{{Factors: n.Args[:1]}, {Negative: n.Op == slp.Sub, Factors: n.Args[1:]}}
		}
		return k.sum(s.Terms, k.isTight[s.Node])
	case squareRun:
		return k.squareRun(s.Node)
	case slp.Select:
		b.choose(arg(0)[0], arg(1), arg(2))
		return k.commit(b, true)
	case slp.IsZero:
		b.isZero(arg(0))
	case slp.Sgn0:
		b.canonical(arg(0))
	case slp.Not, slp.And, slp.Xor:
		b.emit("MOVQ", arg(0)[0], value[0])
		if n.Op == slp.Not {
			b.emit("XORQ", "$1", value[0])
		} else {
			b.emit(map[slp.Op]string{slp.And: "ANDQ", slp.Xor: "XORQ"}[n.Op], arg(1)[0], value[0])
		}
		b.operands = append(b.operands, operand{value, condition}) // w1 and w2 are left as they are
	default:
		return nil, fmt.Errorf("no MULX code for operation %d", n.Op)
	}
	return k.commit(b, false)
}

// sum adds up terms. To end tight, it first subtracts the least multiple of p
// that the analysis shows to leave no positive top word.
func (k *kernel) sum(terms []layout.Term, endTight bool) (form, error) {
	b := k.biasedSum(terms, 0)
	if !endTight {
		return k.commit(b, false)
	}
	f, err := b.analyse(value)
	if err != nil {
		return nil, err
	}
	if f.check(tight) != nil {
		b = k.biasedSum(terms, max(0, f.hull()[2].Hi.Int64()))
		b.fold()
	}
	return k.commit(b, true)
}

// biasedSum leaves in value the sum of terms, less bias times p.
func (k *kernel) biasedSum(terms []layout.Term, bias int64) *block {
	b := new(block)
	accumulate := func(t layout.Term, x, z []string) {
		if t.Negative {
			b.sub(x, z)
		} else {
			b.add(x, z)
		}
	}
	var plain []layout.Term
	started := false
	for _, t := range terms {
		if len(t.Factors) == 1 {
			if c := k.Places[t.Factors[0]].Value; c == nil || c.Sign() != 0 {
				plain = append(plain, t)
			}
			continue
		}
		x, y := k.read(b, t.Factors[0]), k.read(b, t.Factors[1])
		if !started && !t.Negative {
			b.product(acc, x, y)
		} else {
			if !started {
				b.clear(acc[:]...)
			}
			b.product(second, x, y)
			accumulate(t, second[:], acc[:])
		}
		started = true
	}
	switch {
	case started:
		b.reduce(bias)
	case len(plain) > 0 && !plain[0].Negative:
		x := k.read(b, plain[0].Factors[0])
		b.move(x[:], value[:])
		b.lower(bias)
		plain = plain[1:]
	default:
		b.clear(value[:]...)
		b.lower(bias)
	}
	for _, t := range plain {
		x := k.read(b, t.Factors[0])
		accumulate(t, x[:], value[:])
	}
	return b
}

// squareRun loops over a block that takes value from tight to tight.
func (k *kernel) squareRun(node int) (form, error) {
	n, x, counter := k.Nodes[node], element(second[:words]), second[words]
	if err := k.forms[n.Args[0]].check(tight); err != nil {
		return nil, err
	}
	start := at(k.Places[n.Args[0]])
	k.move(start[:], value[:])
	k.text.Emitf("MOVQ $%d, %s", n.Index, counter)
	fmt.Fprintf(&k.text.Buffer, "\nsquare%d:\n", node)
	b := &block{operands: []operand{{value, tight}}}
	b.move(value[:], x[:])
	b.square(acc, x)
	b.reduce(0)
	b.fold()
	f, err := k.commit(b, true)
	k.text.Emitf("DECQ %s", counter)
	k.text.Emitf("JNZ square%d", node)
	return f, err
}

// largestTop returns the greatest size of a top word that the frame holds.
func (k *kernel) largestTop() (most int64) {
	for _, s := range k.Steps {
		if top := k.forms[s.Node].hull()[2]; top.Hi.IsInt64() {
			most = max(most, top.Hi.Int64(), -top.Lo.Int64())
		}
	}
	return most
}

// writeMULX writes the assembly, its declarations, and the Set that holds them.
func writeMULX(ids []formula.ID) error {
	const constraint = output.Header + "//go:build !purego\n\n"
	var assembly, declarations, entries bytes.Buffer
	for _, id := range ids {
		k, name := newKernel(id), target.KernelName(setName, id, "MULX")
		if err := k.compile(); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		bounds := fmt.Sprintf("// Proved: for operands %s, no word overflows. Factors and results are\n// %s, and no top word between steps exceeds %d in size.\n",
			stored.ceiling(), k.results.ceiling(), k.largestTop())
		fmt.Fprintf(&assembly, "\n%sTEXT ·%s(SB), $%d-24\n%s", bounds, name, max(8*words*k.FrameSize, frameMiddle+8), &k.text)
		fmt.Fprintf(&declarations, "%s//\n//go:noescape\nfunc %s%s\n\n", bounds, name, target.Signature(k.Program, words))
		fmt.Fprintf(&entries, "formula.%s: func(_ *vm.Work, out, a, b []uint64) {\n%s((*[%d]uint64)(out), (*[%d]uint64)(a), (*[%d]uint64)(b))\n},\n",
			id, name, words*len(k.Outputs), words*k.Operands[0], words*k.Operands[1])
	}
	output.Write(target.KernelDir, "p129mulx_amd64.s", fmt.Appendf(nil, "%s// Requires: BMI2\n%s", constraint, &assembly))
	output.Write(target.KernelDir, "p129mulx_amd64.go", fmt.Appendf(nil, "%spackage kernel\n\nimport (\n%s)\n\n%sfunc %sMULX() Set {\nreturn Set{\n%s}\n}\n",
		constraint, target.Imports("formula", "vm"), &declarations, target.Identifier(setName), &entries))
	return nil
}
