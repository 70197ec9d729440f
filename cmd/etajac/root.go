package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "etajac",
		Short: "Key agreement and signatures on Jacobians of genus 2 and 3",
		Long: `etajac agrees keys and signs files on Jacobians of genus 2 and 3.

The exit status is 0 for success, 1 for a signature or parameter set that does
not verify, and 2 for any other error. A file to read may be - for standard input.`,
		Example: `  etajac keygen --type kex --out alice
  etajac derive --key alice --peer bob.pub

  etajac keygen --type sign --out release --passphrase
  etajac sign --key release app.tar
  etajac verify --key release.pub app.tar`,
		Version:           version(debug.ReadBuildInfo()),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.checkFlags,
	}
	root.SetOut(&a.out)
	root.SetErr(a.stderr)
	root.SetVersionTemplate("etajac {{.Version}}\n")
	root.SetFlagErrorFunc(flagError)
	root.PersistentFlags().BoolVar(&a.insecure, "insecure", false, "accept a weak custom set (never an unsound one)")
	root.AddCommand(
		a.keygenCommand(), a.deriveCommand(), a.signCommand(), a.verifyCommand(),
		a.pubkeyCommand(), a.passphraseCommand(), a.inspectCommand(), a.paramsCommand(),
		&cobra.Command{
			Use: "version", Short: "Print the version", Args: noArgs, ValidArgsFunction: cobra.NoFileCompletions,
			Run: func(*cobra.Command, []string) { a.result("etajac %s", root.Version) },
		},
	)
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	a.tighten(root)
	return root
}

// tighten makes an error of a missing or unknown subcommand or help topic,
// for which cobra prints help and reports success. It also watches for a flag
// that is given twice.
func (a *app) tighten(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		a.tighten(sub)
	}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Value.Type() == "string" {
			f.Value = &singleValue{Value: f.Value}
		}
	})
	switch {
	case cmd.Name() == "help":
		cmd.Args = func(_ *cobra.Command, args []string) error {
			if topic, rest, _ := cmd.Root().Find(args); len(rest) > 0 {
				return unknownCommand(topic, rest[0])
			}
			return nil
		}
	case cmd.HasSubCommands():
		cmd.Args, cmd.DisableFlagsInUseLine = cobra.ArbitraryArgs, true
		cmd.SetUsageTemplate(strings.Replace(cmd.UsageTemplate(), "{{if .Runnable}}", "{{if not .HasSubCommands}}", 1))
		cmd.RunE = func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return unknownCommand(cmd, args[0])
			}
			_, _ = fmt.Fprintln(a.stderr, cmd.UsageString())
			return fmt.Errorf("'%s' needs a command", cmd.CommandPath())
		}
	}
}

func unknownCommand(parent *cobra.Command, name string) error {
	parent.SuggestionsMinimumDistance = 2
	if near := parent.SuggestionsFor(name); len(near) > 0 {
		return usagef("unknown command %q; did you mean %q?", name, near[0])
	}
	return usagef("unknown command %q", name)
}

// singleValue is a flag of which only the last value counts.
type singleValue struct {
	pflag.Value
	given, overridden bool
}

func (v *singleValue) Set(text string) error {
	v.given, v.overridden = true, v.overridden || v.given && text != v.String()
	return v.Value.Set(text)
}

// checkFlags refuses a missing flag, and an empty one: that is how a script's
// unset variable arrives, and it must not pass for "no passphrase". A value that
// a later one overrides draws a warning, and in verify an error.
func (a *app) checkFlags(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		switch single, _ := f.Value.(*singleValue); {
		case slices.Contains(values, "") && f.Name != "context" && f.Name != "comment":
			err = usagef("--%s is empty", f.Name)
		case single == nil || !single.overridden:
		case cmd.Name() == "verify":
			err = usagef("--%s is given more than once", f.Name)
		default:
			a.warn("--%s is given more than once, and only the last counts", f.Name)
		}
	})
	if err != nil {
		return err
	}
	if err := cmd.ValidateRequiredFlags(); err != nil {
		var missing []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !f.Changed && f.Annotations[cobra.BashCompOneRequiredFlag] != nil {
				missing = append(missing, "--"+f.Name)
			}
		})
		return usagef("%s needs %s", cmd.Name(), strings.Join(missing, " and "))
	}
	return nil
}

// noArgs does not repeat a stray argument, which may be a passphrase.
func noArgs(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return usagef("%s takes only flags: %s", cmd.Name(), cmd.UseLine())
	}
	return nil
}

func oneArg(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return usagef("%s takes one %s, and got %d", cmd.Name(), what, len(args))
		}
		return nil
	}
}

func someArgs(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usagef("%s takes one %s, or several, and got none", cmd.Name(), what)
		}
		return nil
	}
}

func require(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		must(cmd.MarkFlagRequired(name))
	}
}

// suggest completes a flag with the choices and no file names.
func suggest(cmd *cobra.Command, flag string, choices ...string) {
	must(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// must is for an error that only a misspelt flag name in this package causes.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

// version is the module's version, which names the commit in a build from git.
func version(info *debug.BuildInfo, ok bool) string {
	module := "(unknown)"
	if ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return fmt.Sprintf("%s %s %s/%s", module, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
