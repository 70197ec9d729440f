package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/params"
)

func (a *app) paramsCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "params", Short: "List, show, check and search for parameter sets, and count points"}
	cmd.AddCommand(&cobra.Command{
		Use:   "list",
		Short: "List the named sets",
		Args:  noArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error { return a.listSets() },
	}, &cobra.Command{
		Use:     "show NAME|FILE",
		Short:   "Print a set's parameter file",
		Long:    "Print the parameter file of a named set, of a key, or of another parameter file.",
		Example: "  etajac params show as5-5e59\n  etajac params show bob.pub > curve.json",
		Args:    oneArg("set name, key or parameter file"), ValidArgsFunction: completeSets,
		RunE: func(_ *cobra.Command, args []string) error { return a.showSet(args[0]) },
	}, &cobra.Command{
		Use:   "check FILE.json|NAME",
		Short: "Test a set's soundness and strength",
		Long: `Test every condition on a parameter file or a named set, and rate its strength.
The exit status is 1 if one fails. --insecure waives strength, never soundness.`,
		Example: "  etajac params check curve.json",
		Args:    oneArg("parameter file or set name"), ValidArgsFunction: completeSets,
		RunE: func(_ *cobra.Command, args []string) error { return a.checkSet(args[0]) },
	}, a.countCommand(), a.searchCommand())
	return cmd
}

func (a *app) listSets() error {
	table := "NAME\tFAMILY\tGENUS\tFIELD\tSTRENGTH\n"
	for _, set := range namedSets() {
		note := ""
		switch {
		case set == params.Default():
			note = " (default)"
		case set.SecurityBits() < quietBits:
			note = " (for research)"
		}
		table += fmt.Sprintf("%s\t%s\t%d\t%s\tabout %3d bits%s\n", set.Name(), set.Family(), set.Genus(), fieldName(set), set.SecurityBits(), note)
	}
	w := tabwriter.NewWriter(&a.out, 0, 0, 2, ' ', 0)
	if _, err := w.Write([]byte(table)); err != nil {
		return err
	}
	return w.Flush()
}

func (a *app) showSet(path string) error {
	data, err := a.readSet(path)
	if err != nil {
		return err
	}
	var set *params.Set
	if f, keyErr := keyformat.Parse(data); keyErr == nil && f.Kind != keyformat.Signature {
		set, err = await(a.ctx, f.Set)
		err = about(path, err)
	} else {
		set, err = a.parseSet(path, data)
	}
	if err != nil {
		return err
	}
	text, err := parameterFile(set)
	a.out.Write(text)
	return err
}

func parameterFile(set *params.Set) ([]byte, error) {
	text, err := json.MarshalIndent(set, "", "  ")
	if err != nil {
		return nil, err
	}
	return append(text, '\n'), nil
}

func (a *app) checkSet(path string) error {
	data, err := a.readSet(path)
	if err != nil {
		return err
	}
	report, err := await(a.ctx, func() (*params.Report, error) { return params.Check(data) })
	if err != nil {
		return about(path, nameImpostor(data, err))
	}
	a.result("Set: %s", report.ID)
	a.conditions("Sound", report.Sound)
	a.conditions("Strong", report.Strong)
	if len(report.Notes) > 0 {
		a.out.WriteString("\nNotes\n")
	}
	for _, note := range report.Notes {
		a.wrap("  ", note)
	}
	a.out.WriteString("\n")
	if err := report.Unsoundness(); err != nil {
		a.result("Strength: none, as the set is unsound")
		return about(path, err)
	}
	a.result("Strength: %s", strength(report.SecurityBits))
	return about(path, a.judge(report.ID, report.SecurityBits, report.Weakness()))
}

func (a *app) conditions(title string, conditions []params.Condition) {
	a.out.WriteString("\n" + title + "\n")
	for _, c := range conditions {
		a.result("  %s  %s: %s", c.Result, c.Name, c.Claim)
		a.wrap("          ", c.Note)
	}
}

// wrap prints indented text in lines of at most 79 columns, where words allow.
func (a *app) wrap(indent, text string) {
	line := ""
	for word := range strings.FieldsSeq(text) {
		if line != "" && len(indent)+len(line)+len(word) > 79 {
			a.result("%s%s", indent, strings.TrimSpace(line))
			line = ""
		}
		line += word + " "
	}
	if line != "" {
		a.result("%s%s", indent, strings.TrimSpace(line))
	}
}
