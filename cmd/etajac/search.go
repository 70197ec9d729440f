package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/cmd/etajac/internal/atomicfile"
	"github.com/etajac/etajac/internal/count/memory"
	"github.com/etajac/etajac/params"
)

const (
	checkpointSuffix = ".checkpoint"
	checkpointEvery  = 2 * time.Second
	maxJobs          = 1024
)

func (a *app) searchCommand() *cobra.Command {
	var o params.SearchOptions
	var family, field, out string
	cmd := &cobra.Command{
		Use:   "search --family FAMILY --genus 2|3 --field P[^N] --seed TEXT --out FILE.json",
		Short: "Find a curve of your own from a seed",
		Long: `Find a curve of (nearly) prime order. One seed always gives one curve.
Progress is kept in FILE.json.checkpoint: after an interrupt, the same command
resumes. Large extensions need PARI/GP's gp.`,
		Example: "  etajac params search --family mestre --genus 2 --field 11^13 --seed x --insecure --out c.json",
		Args:    noArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) (err error) {
			if o.P, o.Degree, err = parseField(field); err != nil {
				return err
			}
			if o.Workers < 0 || o.Workers > maxJobs {
				return usagef("--jobs is from 1 to %d, or 0 for one a core", maxJobs)
			}
			if out == stream {
				return usagef("--out must be a file, beside which the search keeps its progress")
			}
			o.Family, o.Insecure = params.Family(family), a.insecure
			return a.search(o, out)
		},
	}
	curveFlags(cmd, &family, &o.Genus, &field, &o.GP)
	cmd.Flags().StringVar(&o.Seed, "seed", "", "the public `TEXT` that candidates are derived from")
	cmd.Flags().StringVarP(&out, "out", "o", "", "write the parameters to a new `FILE`")
	cmd.Flags().IntVarP(&o.Workers, "jobs", "j", 0, "count `N` curves at once (default one a core, as memory allows)")
	require(cmd, "seed", "out")
	suggest(cmd, "seed")
	suggest(cmd, "jobs")
	return cmd
}

// curveFlags adds the flags that search and count share.
func curveFlags(cmd *cobra.Command, family *string, genus *int, field, gp *string) {
	cmd.Flags().StringVar(family, "family", "", "the `FAMILY`: artin-schreier, cyclotomic or mestre")
	cmd.Flags().IntVar(genus, "genus", 0, "the `GENUS`: 2 or 3")
	cmd.Flags().StringVar(field, "field", "", "the field's `SIZE`: a prime such as 1009 or 2^127-1, or P^N")
	cmd.Flags().StringVar(gp, "gp", "gp", "PARI/GP's `PROGRAM`")
	require(cmd, "family", "genus", "field")
	suggest(cmd, "family", params.ArtinSchreier.String(), params.Cyclotomic.String(), params.Mestre.String())
	suggest(cmd, "genus", "2", "3")
	suggest(cmd, "field")
}

// parseField reads P or P^N, or a prime as "params list" writes a large one, as
// in 2^127-1.
func parseField(text string) (p *big.Int, degree int, err error) {
	base, exponent, isPower := strings.Cut(strings.ReplaceAll(text, " ", ""), "^")
	if !isPower {
		exponent = "1"
	}
	offset, okOffset := new(big.Int), true
	if i := strings.IndexAny(exponent, "+-"); i > 0 && base == "2" {
		_, okOffset = offset.SetString(exponent[i:], 10)
		exponent = exponent[:i]
	}
	p, okBase := new(big.Int).SetString(base, 10)
	n, err := strconv.ParseUint(exponent, 10, 16)
	switch {
	case !okBase || !okOffset || err != nil || n == 0:
		return nil, 0, usagef("--field is a prime or its power, such as 1009, 2^127-1 or 11^13, not %q", text)
	case offset.Sign() != 0:
		return p.Add(p.Lsh(p, uint(n-1)), offset), 1, nil
	}
	return p, int(n), nil
}

func (a *app) search(o params.SearchOptions, out string) error {
	if err := checkNew(out); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(a.ctx)
	defer cancel()
	run := &searchRun{app: a, path: out + checkpointSuffix, cancel: cancel}
	var err error
	if o.Resume, err = a.readSmall(run.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	o.Progress = run.update
	set, err := params.Search(ctx, o)
	if run.latest.Load() == nil {
		return run.refusal(err)
	}
	run.stopProgress()
	switch {
	case run.saveErr != nil:
		return run.saveErr
	case errors.Is(err, params.ErrRequest): // no candidate is left to resume with
		_ = os.Remove(run.path)
		return errors.New(plain(err))
	case err != nil:
		return run.suspend(err)
	}
	text, err := parameterFile(set)
	if err == nil {
		err = create(out, text, publicMode)
	}
	if err != nil {
		return run.suspend(err)
	}
	_ = os.Remove(run.path) // a leftover would only repeat the last step
	a.say("Wrote %s: n has %d bits, and the strength is %s.", out, set.Order().BitLen(), strength(set.SecurityBits()))
	return a.judge(set.ID(), set.SecurityBits(), set.Weakness())
}

// searchRun shows a search's progress and keeps its checkpoint.
type searchRun struct {
	*app
	path         string
	cancel       func()
	latest       atomic.Pointer[params.Progress]
	stopProgress func()
	saved        time.Time
	saveErr      error
}

func (r *searchRun) update(p params.Progress) {
	if r.latest.Swap(&p) == nil {
		if p.Candidates > 0 {
			r.say("Resuming from %s at candidate %d.", r.path, p.Candidates)
		}
		r.say("Counting points by %s; expect about %d curves, %d at a time in up to %s each.",
			p.Method, p.Expected, p.Workers, memory.Bytes(p.Memory))
		r.stopProgress = r.showProgress(func(elapsed time.Duration) string { return searchLine(*r.latest.Load(), elapsed) })
	}
	if time.Since(r.saved) >= checkpointEvery && r.saveErr == nil {
		if r.saveErr = r.save(); r.saveErr != nil {
			r.cancel()
		}
	}
}

func (r *searchRun) save() error {
	r.saved = time.Now()
	return about(r.path, atomicfile.Replace(r.path, r.latest.Load().Checkpoint, publicMode))
}

// refusal words an error from before any work. No set has failed to verify, so
// it does not wrap params.ErrWeak.
func (r *searchRun) refusal(err error) error {
	switch {
	case r.ctx.Err() != nil:
		return errInterrupted
	case errors.Is(err, params.ErrWeak):
		return fmt.Errorf("%s; add --insecure to search anyway", plain(err))
	case errors.Is(err, params.ErrCheckpoint):
		return about(r.path, fmt.Errorf("%w; remove it or choose another --out", err))
	}
	return errors.New(plain(err))
}

// suspend saves the checkpoint of a search that stopped with err.
func (r *searchRun) suspend(err error) error {
	if r.ctx.Err() != nil {
		err = errInterrupted
	}
	if saveErr := r.save(); saveErr != nil {
		return fmt.Errorf("%s; %w", plain(err), saveErr)
	}
	return fmt.Errorf("%s; run the same command to resume at candidate %d", plain(err), r.latest.Load().Candidates)
}

func searchLine(p params.Progress, elapsed time.Duration) string {
	line := fmt.Sprintf("Candidate %d: %d curves counted in %v", p.Candidates, p.Counted, roughly(elapsed))
	if p.Remaining > 0 {
		line += fmt.Sprintf(", on average %v to go", max(roughly(p.Remaining), time.Second))
	}
	return line
}
