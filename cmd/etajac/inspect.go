package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyfile"
	"github.com/etajac/etajac/params"
)

func (a *app) inspectCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "inspect FILE",
		Short:   "Say what a key, signature or parameter file is",
		Long:    "Say what a key, signature or parameter file is.\nThis prints no secret and needs no passphrase.",
		Example: "  etajac inspect alice.pub",
		Args:    oneArg("file"),
		RunE:    func(_ *cobra.Command, args []string) error { return a.inspect(args[0]) },
	}
}

func (a *app) inspect(path string) error {
	data, err := a.readSmall(path)
	if err != nil {
		return err
	}
	f, err := keyfile.Parse(data)
	if err != nil {
		if keyfile.Identify(data) != keyfile.ParameterFile {
			return about(path, err)
		}
		set, err := a.parseSet(path, data)
		if err == nil {
			a.row("Kind", "parameter file")
			a.describeSet(set)
		}
		return err
	}
	if f.Kind == keyfile.Signature {
		a.row("Kind", "signature (not verified)")
		a.row("Key ID", f.KeyID)
		a.row("Set", f.SetID)
		return nil
	}
	set, err := await(a.ctx, f.Set)
	if err != nil {
		return about(path, err)
	}
	if !f.Locked() {
		g, err := await(a.ctx, func() (*group.Group, error) { return group.FromParams(set) })
		if err != nil {
			return about(path, err)
		}
		if _, err := decodeKey(a, path, g, f.Public); err != nil {
			return err
		}
	}
	a.row("Kind", fmt.Sprintf("%s %s", f.Purpose, f.Kind))
	a.row("Key ID", f.KeyID)
	switch {
	case f.Locked():
		c := f.Costs()
		a.row("Passphrase", fmt.Sprintf("yes (Argon2id, %d KiB, %d passes, %d lanes)", c.MemoryKiB, c.Passes, c.Lanes))
	case f.Kind == keyfile.PrivateKey:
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
	return fmt.Sprintf("%d bits", bits)
}
