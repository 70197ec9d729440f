package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/etajac/etajac/tools/ctcheck/internal/trace"
)

// workshop builds the subjects and the valgrind tool, each on first use.
type workshop struct {
	root     string // of the module
	subjects map[path]func() (*trace.Program, error)
	valgrind func() (*trace.Valgrind, error)
}

func newWorkshop(dir string) (*workshop, error) {
	out, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if err != nil {
		return nil, fmt.Errorf("run this inside the module: %w", err)
	}
	w := &workshop{root: strings.TrimSpace(string(out))}
	builder := func(p path, flag string) func() (*trace.Program, error) {
		return sync.OnceValues(func() (*trace.Program, error) {
			file := filepath.Join(dir, "subject-"+string(p))
			build := exec.Command("go", "build", "-buildmode=exe", "-buildvcs=false", flag, "-o", file, "./tools/ctcheck/subject")
			build.Dir = w.root
			if out, err := build.CombinedOutput(); err != nil {
				return nil, fmt.Errorf("building the subject: %w\n%s", err, out)
			}
			return trace.Prepare(file)
		})
	}
	usual := builder(assembly, "-tags=")
	w.subjects = map[path]func() (*trace.Program, error){
		assembly: usual, mulx: usual, avx512: usual,
		portable: builder(portable, "-tags=purego"),
		lanes:    builder(lanes, "-overlay=tools/ctcheck/testdata/lanes.json"),
	}
	w.valgrind = sync.OnceValues(func() (*trace.Valgrind, error) { return trace.NewValgrind(dir) })
	return w, nil
}

func (w *workshop) tools(p path) (*trace.Program, trace.Tracer, error) {
	program, err := w.subjects[p]()
	if err != nil || p == avx512 {
		return program, trace.Stepper{}, err
	}
	tracer, err := w.valgrind()
	return program, tracer, err
}

// check runs one job, and returns a summary if it passes.
func (w *workshop) check(j job, log func(format string, args ...any)) (string, error) {
	program, tracer, err := w.tools(j.path)
	if err != nil {
		return "", err
	}
	args := []string{"-file", filepath.Join(w.root, j.file()), "-cases", strconv.Itoa(j.cases), "-run", j.run, "-off", j.path.switchedOff()}
	var planned, done trace.Plan
	out, err := exec.Command(program.Path, append(args, "-list")...).CombinedOutput()
	if err != nil || json.Unmarshal(out, &planned) != nil {
		return "", fmt.Errorf("the subject has no plan: %s", out)
	}
	if !slices.ContainsFunc(planned.Comparisons, func(c trace.Comparison) bool { return c.Leak == "" }) {
		return "", fmt.Errorf("no operation matches %q", j.run)
	}

	judge := &judge{comparer: trace.NewComparer(program), todo: planned.Comparisons, log: log}
	filter := trace.NewFilter(program, judge)
	if out, err = tracer.Run(program, args, filter.Consume); err != nil {
		return "", errors.Join(err, judge.verdict())
	}
	if json.Unmarshal(out, &done) != nil || !reflect.DeepEqual(done.Comparisons, planned.Comparisons) {
		return "", errors.New("the subject did not follow its plan")
	}
	if err := errors.Join(filter.Close(), judge.verdict(), j.confirmPath(planned.Comparisons, filter.Called())); err != nil {
		return "", fmt.Errorf("on %s:\n%w", done.Features, err)
	}
	return fmt.Sprintf("%s: %d traces, %.1f million events, %d planted leaks found",
		done.Features, judge.traces, float64(judge.events)/1e6, judge.leaksFound), nil
}
