package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/params"
)

func (a *app) inspectCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "inspect FILE...",
		Short:   "Say what a key, signature or parameter file is",
		Long:    "Say what each key, signature or parameter file is.\nThis prints no secret and needs no passphrase.",
		Example: "  etajac inspect alice.pub",
		Args:    someArgs("file"),
		RunE: func(_ *cobra.Command, args []string) error {
			shown := 0
			return a.forEach(args, "described", func(arg string) error {
				return a.inspect(arg, func(name string) {
					if shown++; shown > 1 {
						a.result("")
					}
					if len(args) > 1 {
						a.row("File", displayName(name))
					}
				})
			})
		},
	}
}

// inspect calls heading once it knows that it has something to say.
func (a *app) inspect(arg string, heading func(name string)) error {
	name, data, err := a.readArgument(arg, true)
	if err != nil {
		return err
	}
	f, err := keyformat.Parse(data)
	if err != nil {
		if keyformat.Identify(data) != keyformat.ParameterFile {
			return about(name, err)
		}
		set, err := a.parseSet(name, data)
		if err == nil {
			heading(name)
			a.row("Kind", "parameter file")
			a.describeSet(set)
		}
		return err
	}
	if f.Kind == keyformat.Signature {
		heading(name)
		a.row("Kind", "signature (not verified)")
		a.row("Key ID", f.KeyID)
		a.row("Set", f.SetID)
		return nil
	}
	set, err := await(a.ctx, f.Set)
	if err != nil {
		return about(name, err)
	}
	if !f.Locked() {
		g, err := await(a.ctx, func() (*group.Group, error) { return group.FromParams(set) })
		if err != nil {
			return about(name, err)
		}
		if _, err := a.publicPart(&keyInput{f, name, data}, g, ""); err != nil {
			return err
		}
	}
	heading(name)
	a.row("Kind", fmt.Sprintf("%s %s", f.Purpose, f.Kind))
	a.row("Key ID", f.KeyID)
	if f.Comment != "" {
		a.row("Comment", f.Comment)
	}
	switch {
	case f.Locked():
		c := f.Costs()
		a.row("Passphrase", fmt.Sprintf("yes (Argon2id, %d KiB, %d passes, %d lanes)", c.MemoryKiB, c.Passes, c.Lanes))
	case f.Kind == keyformat.PrivateKey:
		a.row("Passphrase", "none")
	}
	a.describeSet(set)
	return nil
}

func (a *app) row(name, value string) { a.result("%-11s %s", name+":", value) }

func (a *app) describeSet(set *params.Set) {
	a.row("Set", set.ID())
	a.row("Curve", fmt.Sprintf("%s, genus %d, field %s", set.Family(), set.Genus(), fieldName(set)))
	a.row("Strength", strength(set.SecurityBits()))
	if err := set.Weakness(); err != nil {
		a.row("Insecure", plain(err))
	}
}

// strength words a rating, which is 0 for a set with a weak structure.
func strength(bits int) string {
	if bits == 0 {
		return "0 bits (no cost is claimed for a weak structure)"
	}
	return fmt.Sprintf("about %d bits", bits)
}
