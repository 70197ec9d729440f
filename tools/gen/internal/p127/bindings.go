package p127

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/formula"
	"github.com/etajac/etajac/internal/engine/slp"
	"github.com/etajac/etajac/tools/gen/internal/output"
	"github.com/etajac/etajac/tools/gen/internal/target"
)

// kernel is a function that a back end must write.
type kernel struct {
	name    string
	program *slp.Program
	id      formula.ID // formula.Count for one of the surface
}

// bindings is the Go that makes a back end's functions known to package kernel.
type bindings struct {
	backEnd      string
	words        int // of an element, or 0 if the functions are vm.Kernels already
	kernels      []kernel
	sets         map[string]string // the members of each set's compiled
	declarations bytes.Buffer
}

func newBindings(backEnd string, words int) *bindings {
	return &bindings{backEnd: backEnd, words: words, sets: map[string]string{}}
}

func namedSurface() *formula.Surface { return formula.NamedSurface(surfaceSet, target.Eta(surfaceSet)) }

// collect returns the kernels to write. The sets share one where their programs
// are the same, as they are for additions.
func (b *bindings) collect(list formulas) []kernel {
	for i, set := range []string{defaultSet, surfaceSet} {
		b.sets[set] = "group: Set{\n"
		for _, id := range [][]formula.ID{list.onDefault, list.onSurfaceSet}[i] {
			b.sets[set] += b.entry(id, kernel{target.KernelName(set, id, b.backEnd), target.Build(set, id), id})
		}
		b.sets[set] += "},\n"
	}
	b.sets[surfaceSet] += "surface: SurfaceSet{\n"
	for _, id := range list.surface {
		b.sets[surfaceSet] += b.entry(id, kernel{fmt.Sprint(target.Identifier(surfaceSet), id, b.backEnd), namedSurface().Build(id), formula.Count})
	}
	b.sets[surfaceSet] += "},\n"
	return b.kernels
}

func (b *bindings) entry(id fmt.Stringer, k kernel) string {
	p := k.program
	if i := slices.IndexFunc(b.kernels, func(other kernel) bool { return samePrograms(other.program, p) }); i >= 0 {
		k = b.kernels[i]
	} else {
		b.kernels = append(b.kernels, k)
	}
	if b.words == 0 {
		return fmt.Sprintf("formula.%s: %s,\n", id, k.name)
	}
	return fmt.Sprintf("formula.%s: func(_ *vm.Work, out, a, b []uint64) {\n%s((*[%d]uint64)(out), (*[%d]uint64)(a), (*[%d]uint64)(b))\n},\n",
		id, k.name, b.words*len(p.Outputs), b.words*p.Operands[0], b.words*p.Operands[1])
}

func samePrograms(p, q *slp.Program) bool {
	return p.Operands == q.Operands && slices.Equal(p.Outputs, q.Outputs) && slices.EqualFunc(p.Nodes, q.Nodes, func(m, n slp.Node) bool {
		return m.Op == n.Op && m.Operand == n.Operand && m.Index == n.Index && slices.Equal(m.Args, n.Args) && (m.Op != slp.Const || m.Const.Equal(n.Const))
	})
}

// lookup returns the function that gives a set's kernels, as last collected.
func (b *bindings) lookup(name string) string {
	return fmt.Sprintf("func p127%s(setID string) compiled {\nif setID == %q {\nreturn compiled{\n%s}\n}\nreturn compiled{\n%s}\n}\n",
		name, surfaceSet, b.sets[surfaceSet], b.sets[defaultSet])
}

func (b *bindings) start() string {
	return fmt.Sprintf("package kernel\n\nimport (\n%s)\n\n%s", target.Imports("formula", "vm"), b.lookup(b.backEnd))
}

func (b *bindings) declare(k kernel) {
	fmt.Fprintf(&b.declarations, "\n// %s\n//\n//go:noescape\nfunc %s%s\n", scalarBounds, k.name, target.Signature(k.program, b.words))
}

func (b *bindings) save(arch string) {
	output.Write(target.KernelDir, fmt.Sprintf("%s_%s.go", strings.ToLower(b.backEnd), arch),
		fmt.Appendf(nil, "%s//go:build !purego\n\n%s%s", output.Header, b.start(), &b.declarations))
}
