package x86

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/asm"
	"github.com/etajac/etajac/internal/testkit/vectors"
)

func parse(t *testing.T, source string) *Program {
	t.Helper()
	if unsafe.Sizeof(0) != 8 {
		t.Skip("arguments are laid out as on a 64-bit host")
	}
	p, err := Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func effort(usual, long int) int {
	if testkit.Long() {
		return long
	}
	return usual
}

// TestInstructionsAgainstCPU compares every form that this CPU has. The long
// test also has the assembler confirm that the other forms exist.
func TestInstructionsAgainstCPU(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	probes := slices.Concat(scalarProbes(random, effort(1, 6)), vectorProbes(random, AVX2, effort(3, 24)))
	if onCPU(AVX512) || testkit.Long() {
		probes = append(probes, vectorProbes(random, AVX512, effort(1, 2))...)
	}
	var b batch
	source := assemble(probes)
	program := parse(t, source)
	prefix := b.include(source, program)
	for _, p := range probes {
		for i := 0; i < effort(8, 40) && onCPU(p.level); i++ {
			j := p.job(random)
			result, err := j.interpret(program)
			if err != nil {
				t.Fatal(err)
			}
			b.expect(p.instruction, prefix, j, result)
		}
	}
	b.compare(t)
}

// TestModule runs each of the module's vector functions on random memory, twice
// so that garbage would show, and on the CPU if it can. The long test adds the
// scalar functions. For their answers, see tools/emulate.
func TestModule(t *testing.T) {
	sources, err := asm.Find(vectors.ModuleRoot(t))
	if err != nil {
		t.Fatal(err)
	}
	var b batch
	random, counts := rand.NewChaCha8([32]byte{}), map[Level]int{}
	for _, source := range sources {
		if source.Arch != "amd64" || !testkit.Long() && !strings.Contains(source.Text, "\tV") {
			continue
		}
		program, prefix := parse(t, source.Text), ""
		for _, f := range program.Functions {
			level, err := program.Level(f)
			if err != nil {
				t.Fatalf("%s: %v", source.Path, err)
			}
			if program.IsSubroutine(f) || level == Scalar && !testkit.Long() {
				continue
			}
			counts[level]++
			j, title := randomJob(random, f, source.Declarations[f.Name].Roles()), filepath.Base(source.Path)+": "+f.Name
			result, err := j.interpret(program)
			if err != nil {
				t.Fatalf("%s: %v", source.Path, err)
			}
			if again, _ := j.interpret(program); !sameMemory(result, again) {
				t.Errorf("%s depends on a register or on memory that it has not written", title)
			}
			if onCPU(level) && slices.ContainsFunc(j.Memory, func(data []byte) bool { return data != nil }) {
				if prefix == "" {
					prefix = b.include(source.Text, program)
				}
				b.expect(title, prefix, j, result)
			}
		}
	}
	for _, level := range []Level{AVX2, AVX512} {
		t.Logf("%v: %d functions were interpreted; also run on this CPU: %v", level, counts[level], onCPU(level))
		if counts[level] == 0 {
			t.Errorf("no function uses %v", level)
		}
	}
	b.compare(t)
}

// randomJob gives each pointer more memory than any function needs, and each
// slice a length with many divisors.
func randomJob(random *rand.ChaCha8, f *asm.Function, roles map[string]asm.Role) job {
	j := job{Name: f.Name}
	j.Memory = make([][]byte, len(j.Words))
	for _, in := range f.Code {
		for _, o := range in.Operands {
			i := o.Value / 8
			switch {
			case o.Kind != asm.Argument || j.Memory[i] != nil:
			case roles[o.Name] == asm.Pointer:
				j.Memory[i] = make([]byte, 1<<16)
				_, _ = random.Read(j.Memory[i])
			default:
				j.Words[i] = map[asm.Role]uint64{asm.Data: random.Uint64(), asm.Length: 960, asm.Count: 2}[roles[o.Name]]
			}
		}
	}
	return j
}
