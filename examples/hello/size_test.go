package main

import (
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/etajac/etajac/internal/testkit"
)

// maxSize bounds a plain build for linux/amd64, in bytes.
const maxSize = 6_500_000

func TestSize(t *testing.T) {
	testkit.SkipUnlessLong(t)
	program := filepath.Join(t.TempDir(), "hello")
	build := exec.Command("go", "build", "-buildvcs=false", "-o", program, ".")
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=amd64", "GOFLAGS=")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	size := must(os.Stat(program)).Size()
	if t.Logf("%d bytes", size); size > maxSize {
		t.Errorf("that is over %d", maxSize)
	}

	file := must(elf.Open(program))
	defer func() { _ = file.Close() }()
	symbols := must(file.Symbols())
	const module = "github.com/etajac/etajac/"
	for name, want := range map[string]bool{
		module + "params.ByName": true,
		// A marshalling method brings these in once its type reaches an interface.
		module + "params.Parse": false, module + "field.Parse": false, "encoding/json.Marshal": false, "encoding/json.Unmarshal": false,
	} {
		if got := slices.ContainsFunc(symbols, func(s elf.Symbol) bool { return s.Name == name }); got != want {
			t.Errorf("%s is linked: %v; go build -ldflags=-dumpdep shows why", name, got)
		}
	}
}
