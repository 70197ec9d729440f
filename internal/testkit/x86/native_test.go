package x86

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/etajac/etajac/internal/engine/cpufeature"
)

// onCPU reports whether this CPU runs all code of that level.
func onCPU(level Level) bool {
	needs := cpufeature.MULX | cpufeature.AVX2
	if level == AVX512 {
		needs |= cpufeature.IFMA | cpufeature.VNNI
	}
	emulated := os.Getenv(LogVariable) != "" // and then cpufeature tells lies
	return !emulated && cpufeature.Available().Has(needs)
}

// job is one call, for the interpreter or the CPU.
type job struct {
	Name   string
	Words  [24]uint64 // the arguments
	Memory [][]byte   // what each word points to, if it is a pointer
}

// interpret returns the job's memory after the call.
func (j job) interpret(p *Program) ([][]byte, error) {
	after := make([][]byte, len(j.Memory))
	var arguments []Argument
	for i := range j.Words {
		if i >= len(j.Memory) || len(j.Memory[i]) == 0 {
			arguments = append(arguments, In(&j.Words[i]))
			continue
		}
		after[i] = aligned(j.Memory[i])
		a := In(new(&after[i][0]))
		a.element, a.readOnly = uint64(len(after[i])), false
		arguments = append(arguments, a)
	}
	return after, p.Call(j.Name, arguments...)
}

func aligned(data []byte) []byte {
	room := make([]byte, len(data)+64)
	return append(room[-uintptr(unsafe.Pointer(&room[0]))%64:][:0], data...)
}

func sameMemory(a, b [][]byte) bool { return slices.EqualFunc(a, b, bytes.Equal) }

// batch is a program for the CPU, and calls whose results the interpreter has given.
type batch struct {
	sources   []string
	functions []string
	jobs      []job
	titles    []string
	results   [][][]byte
}

// include adds a file, and returns what it has put before the names of its functions.
func (b *batch) include(source string, p *Program) (prefix string) {
	prefix = fmt.Sprintf("file%d_", len(b.sources))
	b.sources = append(b.sources, strings.ReplaceAll(source, "·", "·"+prefix))
	for _, f := range p.Functions {
		if !strings.HasSuffix(f.Name, "<>") {
			b.functions = append(b.functions, prefix+f.Name)
		}
	}
	return prefix
}

func (b *batch) expect(title, prefix string, j job, result [][]byte) {
	j.Name = prefix + j.Name
	b.jobs, b.titles, b.results = append(b.jobs, j), append(b.titles, title), append(b.results, result)
}

// compare builds and runs the program, and fails where the CPU differs.
func (b *batch) compare(t *testing.T) {
	t.Helper()
	if runtime.GOARCH != "amd64" || len(b.jobs) == 0 {
		t.Log("nothing was compared with this CPU")
		return
	}
	main, err := os.ReadFile(filepath.Join("testdata", "native.go"))
	if err != nil {
		t.Fatal(err)
	}
	var table, declarations strings.Builder
	for _, name := range b.functions {
		fmt.Fprintf(&table, "{%q, %[1]s},\n", name)
		fmt.Fprintf(&declarations, "func %s(words)\n", name)
	}
	files := map[string]string{
		"go.mod":   "module native\n\ngo 1.26\n",
		"main.go":  string(main),
		"table.go": "package main\n\nvar functions = []function{\n" + table.String() + "}\n\n" + declarations.String(),
	}
	for i, source := range b.sources {
		files[fmt.Sprintf("file%d.s", i)] = source
	}
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}

	var in, out, complaints bytes.Buffer
	if err := gob.NewEncoder(&in).Encode(b.jobs); err != nil {
		t.Fatal(err)
	}
	command := exec.Command("go", "run", "-trimpath", ".")
	command.Dir, command.Stdin, command.Stdout, command.Stderr = dir, &in, &out, &complaints
	if err := command.Run(); err != nil {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	var done []job
	if err := gob.NewDecoder(&out).Decode(&done); err != nil || len(done) != len(b.jobs) {
		t.Fatalf("%d of %d results: %v", len(done), len(b.jobs), err)
	}
	failed := map[string]bool{}
	for i, j := range done {
		if title := b.titles[i]; !sameMemory(j.Memory, b.results[i]) && !failed[title] {
			failed[title] = true
			t.Errorf("%s\n     before %.320x\n        CPU %.320x\ninterpreter %.320x", title, b.jobs[i].Memory[0], j.Memory[0], b.results[i][0])
		}
	}
	t.Logf("%d calls were compared with this CPU (%v)", len(done), cpufeature.Available())
}
