package main

import (
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/params"
)

func (a *app) countCommand() *cobra.Command {
	var o params.CountOptions
	var family, field, s, t, tau string
	cmd := &cobra.Command{
		Use:   "count --family FAMILY --genus 2|3 --field P[^N] [--s S] --t T [--tau TAU]",
		Short: "Count the points on a curve",
		Long: `Print Frobenius's polynomial of a curve, then the orders of its Jacobian and of
its twist's. S, T and TAU are as in a parameter file: in an extension, the digits
in base P are the coefficients. Large extensions need PARI/GP's gp.`,
		Example: "  etajac params count --family mestre --genus 2 --field 2^61-1 --s 2 --t 196",
		Args:    noArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) (err error) {
			if o.P, o.Degree, err = parseField(field); err != nil {
				return err
			}
			if o.S, err = parseParameter("s", s); err != nil {
				return err
			}
			if o.T, err = parseParameter("t", t); err != nil {
				return err
			}
			if o.Tau, err = parseParameter("tau", tau); err != nil {
				return err
			}
			o.Family = params.Family(family)
			return a.count(o)
		},
	}
	curveFlags(cmd, &family, &o.Genus, &field, &o.GP)
	cmd.Flags().StringVar(&s, "s", "", "the parameter `S` of a Mestre curve")
	cmd.Flags().StringVar(&t, "t", "", "the curve's parameter `T`")
	cmd.Flags().StringVar(&tau, "tau", "", "a cyclotomic curve's `TAU`, which does not change the count")
	cmd.Flags().StringVar(&o.Modulus, "modulus", "", "an extension's `POLYNOMIAL` in z (default the one that search takes)")
	require(cmd, "t")
	for _, flag := range []string{"s", "t", "tau", "modulus"} {
		suggest(cmd, flag)
	}
	return cmd
}

// parseParameter returns nil for a flag that is not given.
func parseParameter(flag, text string) (*big.Int, error) {
	if text == "" {
		return nil, nil
	}
	n, ok := new(big.Int).SetString(text, 10)
	if !ok || n.Sign() < 0 {
		return nil, usagef("--%s is a whole number from 0 to the field's size less 1, not %q", flag, text)
	}
	return n, nil
}

func (a *app) count(o params.CountOptions) error {
	var percent atomic.Int32
	var stopProgress func()
	o.Progress = func(method string, done float64) {
		if percent.Store(int32(100 * done)); stopProgress == nil {
			stopProgress = a.showProgress(func(elapsed time.Duration) string { return countLine(method, percent.Load(), elapsed) })
		}
	}
	counted, err := params.Count(a.ctx, o)
	if stopProgress != nil {
		stopProgress()
	}
	switch {
	case a.ctx.Err() != nil:
		return errInterrupted
	case err != nil:
		return errors.New(plain(err))
	}
	a.result("%s", counted.Charpoly)
	a.result("Order: %s", describeOrder(counted.Order))
	a.result("Twist: %s", describeOrder(counted.TwistOrder))
	if counted.Modulus != "" {
		a.result("Modulus: %s", counted.Modulus)
	}
	return nil
}

func describeOrder(n *big.Int) string {
	if n.ProbablyPrime(8) {
		return n.String() + " (prime)"
	}
	return n.String()
}

func countLine(method string, percent int32, elapsed time.Duration) string {
	line := fmt.Sprintf("Counting points by %s for %v", method, roughly(elapsed))
	if percent > 0 {
		line += fmt.Sprintf(", about %d%% done", percent)
	}
	return line
}
