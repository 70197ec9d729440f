// Command emulate runs go test on the AVX-512 paths, on any amd64 CPU. It
// replaces each vector function of the module by a call of the interpreter in
// internal/testkit/x86, and makes package cpufeature report IFMA and VNNI. The
// tests and the files on disk stay as they are.
//
//	go run ./tools/emulate [-avx2] [-all] [-list] [arguments of go test]
//
//	-avx2  interpret AVX2 as well, as it does anyway on a CPU without it
//	-all   fail unless the tests run every function that is interpreted
//	-list  print the CPU paths and the functions, and run nothing
//
// Interpreted code is some hundred times slower, so choose tests with -run and -short.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/etajac/etajac/internal/engine/cpufeature"
	"github.com/etajac/etajac/internal/testkit/asm"
	"github.com/etajac/etajac/internal/testkit/x86"
)

type options struct {
	avx2, all, list bool
	test            []string
}

func parseOptions(args []string) (o options) {
	own := map[string]*bool{"-avx2": &o.avx2, "-all": &o.all, "-list": &o.list}
	for ; len(args) > 0 && own[args[0]] != nil; args = args[1:] {
		*own[args[0]] = true
	}
	o.test = args
	return o
}

func main() {
	root, sources, err := findAssembly()
	if err == nil {
		err = run(parseOptions(os.Args[1:]), root, sources, os.Stdout)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "emulate:", err)
		os.Exit(1)
	}
}

func findAssembly() (root string, sources []asm.Source, err error) {
	out, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if root = strings.TrimSpace(string(out)); err != nil || root == "" {
		return "", nil, errors.New("run this inside the module")
	}
	sources, err = asm.Find(root)
	return root, slices.DeleteFunc(sources, func(s asm.Source) bool { return s.Arch != "amd64" }), err
}

func run(o options, root string, sources []asm.Source, out io.Writer) error {
	if runtime.GOARCH != "amd64" {
		return errors.New("it needs amd64")
	}
	native := cpufeature.Available()
	level, interpreted := x86.AVX512, cpufeature.VNNI|cpufeature.IFMA
	if o.avx2 || !native.Has(cpufeature.AVX2) {
		level, interpreted = x86.AVX2, interpreted|cpufeature.AVX2
	}
	v := newOverlay(root, interpreted)
	for _, source := range sources {
		if err := v.replace(source, level); err != nil {
			return fmt.Errorf("%s: %w", source.Path, err)
		}
	}
	_, _ = fmt.Fprintf(out, "This CPU runs %v. In this run, native: %v; interpreted: %v.\n", native, native&^interpreted, interpreted)
	if o.list {
		_, err := fmt.Fprintln(out, strings.Join(v.required, "\n"))
		return err
	}

	ran, err := test(v, o.test, out)
	if err != nil {
		return err
	}
	missed := slices.DeleteFunc(slices.Clone(v.required), func(name string) bool { return slices.Contains(ran, name) })
	_, _ = fmt.Fprintf(out, "The tests ran %d of the %d interpreted functions.\n", len(v.required)-len(missed), len(v.required))
	if o.all && len(missed) > 0 {
		return fmt.Errorf("no test ran:\n\t%s", strings.Join(missed, "\n\t"))
	}
	return nil
}

// test runs go test, and returns the stubs that ran.
func test(v *overlay, args []string, out io.Writer) (ran []string, err error) {
	dir, err := os.MkdirTemp("", "emulate")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	index, err := v.write(dir)
	if err != nil {
		return nil, err
	}
	log := filepath.Join(dir, "log")
	if err := os.WriteFile(log, nil, 0o600); err != nil {
		return nil, err
	}
	command := exec.Command("go", append([]string{"test", "-overlay=" + index, "-vet=off", "-count=1"}, args...)...)
	command.Env = append(os.Environ(), x86.LogVariable+"="+log)
	command.Stdout, command.Stderr = out, out
	if err := command.Run(); err != nil {
		return nil, fmt.Errorf("go test: %w", err)
	}
	lines, err := os.ReadFile(log)
	return strings.Split(string(lines), "\n"), err
}
