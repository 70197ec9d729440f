// Command ctcheck shows that no jump, address or division depends on a secret,
// by comparing traces of each operation on many secrets. It runs on
// linux/amd64; docs/security.md has the method and what it needs.
//
//	go run ./tools/ctcheck           every back end that valgrind can run
//	go run ./tools/ctcheck -all      every named set, in both builds
//	go run ./tools/ctcheck -avx512   the AVX-512 paths, stepped with ptrace
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/etajac/etajac/params"
)

type options struct {
	all, avx512, verbose bool
	sets, paths, run     string
	cases, workers       int
}

func main() {
	var o options
	flag.BoolVar(&o.all, "all", false, "check every named set in both builds, and the custom sets")
	flag.BoolVar(&o.avx512, "avx512", false, "check the AVX-512 paths, on a CPU that has them")
	flag.StringVar(&o.sets, "sets", "", "check every case of these sets, separated by commas: named ones, or files of testdata/params without .json")
	flag.StringVar(&o.paths, "paths", "asm,purego", "with -sets or -all, the paths to check: asm, mulx, lanes, purego, avx512")
	flag.StringVar(&o.run, "run", "", "check only the operations that match this regular expression")
	flag.IntVar(&o.cases, "cases", 0, "the most secrets for each multiplication or hash; 0 for the default")
	flag.IntVar(&o.workers, "j", runtime.NumCPU(), "how many checks run at once")
	flag.BoolVar(&o.verbose, "v", false, "list every comparison")
	flag.Parse()
	if err := run(o); err != nil {
		fmt.Fprintln(os.Stderr, "ctcheck:", err)
		os.Exit(1)
	}
}

func (o options) jobs() (jobs []job, err error) {
	if o.cases < 0 || o.cases == 1 || o.workers < 1 {
		return nil, errors.New("-cases must be at least 2, and -j at least 1")
	}
	var sets []string
	switch {
	case o.sets != "":
		sets = strings.Split(o.sets, ",")
	case o.all:
		sets, jobs = params.Names(), slices.Clone(customJobs)
	case !o.avx512:
		jobs = slices.Clone(defaultJobs)
	}
	for _, set := range sets {
		for name := range strings.SplitSeq(o.paths, ",") {
			if !slices.Contains([]path{assembly, mulx, lanes, portable, avx512}, path(name)) {
				return nil, fmt.Errorf("unknown path %q", name)
			}
			j := job{set: set, path: path(name)}
			if o.sets == "" && isOverExtension(set) {
				j.cases = extensionCases
			}
			jobs = append(jobs, j)
		}
	}
	if o.avx512 {
		jobs = append(jobs, avx512Jobs...)
	}
	for i := range jobs {
		if o.cases != 0 {
			jobs[i].cases = o.cases
		}
		if o.run != "" {
			jobs[i].run = o.run
		}
	}
	return jobs, nil
}

func run(o options) error {
	if runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		return errors.New("tracing needs linux/amd64")
	}
	if flag.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q", flag.Arg(0))
	}
	jobs, err := o.jobs()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "ctcheck")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	w, err := newWorkshop(dir)
	if err != nil {
		return err
	}

	var running sync.WaitGroup
	var failures atomic.Int32
	slots := make(chan struct{}, o.workers)
	for _, j := range jobs {
		slots <- struct{}{}
		running.Go(func() {
			defer func() { <-slots }()
			start := time.Now()
			summary, err := w.check(j, func(format string, args ...any) {
				if o.verbose {
					fmt.Printf("     %v: %s\n", j, fmt.Sprintf(format, args...))
				}
			})
			if err != nil {
				failures.Add(1)
				fmt.Printf("FAIL %v: %v\n", j, err)
				return
			}
			fmt.Printf("ok   %-25v %s, %.0f s\n", j, summary, time.Since(start).Seconds())
		})
	}
	running.Wait()
	if n := failures.Load(); n > 0 {
		return fmt.Errorf("%d of %d checks failed", n, len(jobs))
	}
	return nil
}
