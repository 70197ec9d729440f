package p127

import (
	"fmt"
	"log"
	"math/big"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/arith/p127"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/interval"
	"github.com/etajac/etajac/tools/gen/internal/layout"
	"github.com/etajac/etajac/tools/gen/internal/vector"
)

// caller emits a program as calls of subroutines that work from memory to
// memory. Each call is built and proved on its own ranges, and equal code is
// shared. A product then takes 26 bytes, where inline it takes some hundreds.
type caller struct {
	laneKernel
	spills    vector.Address
	aliases   []string // callRegisters, if a result may be an argument
	lines     []string
	frameSize int // in elements
}

// stored is a value in memory. Without ranges, it is an operand's condition.
type stored struct {
	at     vector.Address
	ranges []interval.Range
}

// A subroutine's result and arguments are behind these registers, and its spills
// in the first elements of the frame.
var callRegisters = []string{"R8", "R9", "R10", "R11", "R12", "R13", "AX"}

const spillElements = 4

// byCalls emits the program through a caller.
func (k laneKernel) byCalls(name string) {
	c, values := &caller{laneKernel: k, spills: vector.Address{Base: vector.FrameBase}, aliases: callRegisters, frameSize: spillElements + k.FrameSize}, make([]stored, len(k.Nodes))
	for i, n := range k.Nodes {
		if len(n.Args) == 0 {
			values[i] = c.given(k.Places[i], n.Op)
		}
	}
	roots := map[int]stored{} // by the node that they are the root of
	for _, s := range k.Steps {
		n, to, args := k.Nodes[s.Node], c.place(k.Places[s.Node]), s.Args(k.Program)
		var inputs []stored
		for _, arg := range args {
			inputs = append(inputs, values[arg])
		}
		if n.Op != slp.InvSqrt && n.Op != slp.Invert {
			values[s.Node] = c.call(to, inputs, func(b lanes, x []element) element {
				return k.step(b, s, func(node int) element { return x[slices.Index(args, node)] })
			})
			continue
		}
		if _, done := roots[args[0]]; !done {
			for i, root := range c.invSqrts(inputs) {
				roots[args[i]] = root
			}
		}
		if root := roots[args[0]]; n.Op == slp.InvSqrt {
			values[s.Node] = c.copy(to, root)
		} else { // x^(p-2) = x (x^((p-3)/4))^4
			values[s.Node] = c.mul(to, c.square(c.temporary(), c.square(c.temporary(), root)), inputs[0])
		}
	}
	for i, node := range k.Outputs {
		if slices.Contains(k.Late, i) {
			values[node] = c.copy(k.address(layout.Result, i), values[node])
		}
		for limb, limit := range k.contract() {
			interval.Require(values[node].ranges[limb], limit, "a result")
		}
	}
	k.finish(name, 8*k.words()*c.frameSize, c.lines)
}

func (c *caller) place(at layout.Place) vector.Address {
	if at.Bank == layout.Frame {
		at.Index += spillElements
	}
	return c.address(at.Bank, at.Index)
}

func (c *caller) temporary() vector.Address {
	c.frameSize++
	return c.address(layout.Frame, c.frameSize-1)
}

// given returns an operand or a constant.
func (c *caller) given(at layout.Place, op slp.Op) stored {
	switch op {
	case slp.Input:
		return stored{c.place(at), c.contract()}
	case slp.InputCond:
		return stored{at: c.place(at)}
	}
	return c.constants(at.Value)
}

// constants returns a run of elements. Only those of one limb get exact ranges,
// so that few subroutines serve.
func (c *caller) constants(values ...*big.Int) (run stored) {
	var words []uint64
	for _, value := range values {
		for i, limb := range c.split(value) {
			r := interval.UpTo(1<<c.foldedWidth(i) - 1)
			if value.BitLen() <= int(c.Widths[0]) {
				r = interval.UpTo(limb)
			}
			words, run.ranges = append(words, slices.Repeat([]uint64{limb}, c.isa.Lanes)...), append(run.ranges, r)
		}
	}
	run.at = c.file.Data(words)
	return run
}

// call emits a call of the subroutine that build describes.
func (c *caller) call(to vector.Address, inputs []stored, build func(b lanes, x []element) element) stored {
	b, pointers := c.newBlock(), []vector.Address{to}
	var args []element
	for i, input := range inputs {
		if first := slices.IndexFunc(inputs, func(s stored) bool { return s.at == input.at }); first < i {
			args = append(args, args[first])
			continue
		}
		at := vector.Address{Base: callRegisters[len(pointers)]}
		if pointers = append(pointers, input.at); input.ranges == nil {
			args = append(args, element{b.SpreadBits(at)})
		} else {
			args = append(args, b.load(at, input.ranges))
		}
	}
	z, result := build(b, args), stored{at: to}
	for i, limb := range z {
		b.Store(vector.Address{Base: callRegisters[0], Offset: i * b.Bytes()}, limb, interval.Word)
		result.ranges = append(result.ranges, limb.Range)
	}
	if c.aliases == nil {
		b.HoistStores()
	}
	body, spills := b.Compile(c.spills, c.aliases...)
	if spills > 8*c.words()*spillElements {
		log.Fatalf("a subroutine spills %d bytes", spills)
	}
	for i, at := range pointers {
		if strings.Contains(strings.Join(body, "\n"), "("+callRegisters[i]+")") {
			c.lines = append(c.lines, fmt.Sprintf("LEAQ %v, %s", at, callRegisters[i]))
		}
	}
	c.lines = append(c.lines, c.file.Call(body))
	return result
}

func (c *caller) copy(to vector.Address, x stored) stored {
	return c.call(to, []stored{x}, func(b lanes, x []element) element { return b.fit(x[0], c.contract()) })
}

func (c *caller) mul(to vector.Address, x, y stored) stored {
	return c.call(to, []stored{x, y}, func(b lanes, x []element) element { return b.mul(x[0], x[1]) })
}

func (c *caller) square(to vector.Address, x stored) stored { return c.mul(to, x, x) }

// invSqrts computes x^((p-3)/4) for each x, with their squarings interleaved.
func (c *caller) invSqrts(xs []stored) []stored {
	powers := [][]stored{xs}
	for _, step := range p127.RootChain {
		var next []stored
		for _, x := range powers[len(powers)-1] {
			next = append(next, c.square(c.temporary(), x))
		}
		if step.Squarings > 1 {
			label := fmt.Sprint("square", len(c.lines))
			c.lines = append(c.lines, fmt.Sprintf("MOVQ $%d, DX", step.Squarings-1), label+":")
			for i, x := range next {
				next[i].ranges = c.carried()
				for limb, r := range c.square(x.at, next[i]).ranges {
					interval.Require(x.ranges[limb], next[i].ranges[limb], "a power before its loop")
					interval.Require(r, next[i].ranges[limb], "a power in its loop")
				}
			}
			c.lines = append(c.lines, "DECQ DX", "JNZ "+label)
		}
		for i, x := range next {
			next[i] = c.mul(x.at, x, powers[step.Factor][i])
		}
		powers = append(powers, next)
	}
	return powers[len(powers)-1]
}
