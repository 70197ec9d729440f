package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/params"
)

// quietBits is the lowest rating that draws no warning.
const quietBits = 120

// readSet returns the parameter file of a named set, or else a file's contents.
func (a *app) readSet(nameOrPath string) ([]byte, error) {
	if set, err := params.ByName(nameOrPath); err == nil {
		return set.MarshalJSON()
	}
	data, err := a.readSmall(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such set or file; the named sets are %s", nameOrPath, strings.Join(params.Names(), ", "))
	}
	return data, err
}

// parseSet returns the sound set of a parameter file.
func (a *app) parseSet(path string, data []byte) (*params.Set, error) {
	set, err := await(a.ctx, func() (*params.Set, error) { return params.Parse(data) })
	return set, about(path, nameImpostor(data, err))
}

// nameImpostor replaces a parameter file's syntax error by what the file is,
// where that is known.
func nameImpostor(data []byte, err error) error {
	if !errors.Is(err, params.ErrFormat) {
		return err
	}
	if f, err := keyformat.Parse(data); err == nil {
		hint := ""
		if f.Kind != keyformat.Signature {
			hint = "; 'etajac params show' prints a key's parameters"
		}
		return fmt.Errorf("%w: it is %v, not a parameter file%s", keyformat.ErrKind, f, hint)
	}
	if what := keyformat.Identify(data); what != "" && what != keyformat.ParameterFile {
		return fmt.Errorf("%w: it is %s, not a parameter file", keyformat.ErrKind, what)
	}
	return err
}

// judge refuses a weak set unless --insecure is given, and warns of a set that
// it lets through below quietBits.
func (a *app) judge(id string, bits int, weakness error) error {
	switch {
	case weakness != nil && !a.insecure:
		return fmt.Errorf("%w; add --insecure to use it anyway", weakness)
	case weakness != nil:
		a.warn("%s: %s", shortID(id), plain(weakness))
	case bits < quietBits:
		a.warn("%s is rated at about %d bits, below %d; use it for research only", shortID(id), bits, quietBits)
	}
	return nil
}

// groupOf returns the group of a set that came from path, if it may be used.
func (a *app) groupOf(path string, set *params.Set) (*group.Group, error) {
	if err := a.judge(set.ID(), set.SecurityBits(), set.Weakness()); err != nil {
		return nil, about(path, err)
	}
	g, err := await(a.ctx, func() (*group.Group, error) { return group.FromParams(set) })
	return g, about(path, err)
}

// shortID abridges a custom set's digest, for a message that decides nothing.
func shortID(id string) string {
	if len(id) > 32 {
		return id[:19] + "..."
	}
	return id
}

// fieldName is p or p^n, with a long p as a power of two and an offset.
func fieldName(set *params.Set) string {
	k := set.Endomorphism().Curve().Field()
	p := k.Characteristic()
	switch {
	case k.Degree() > 1:
		return fmt.Sprintf("%v^%d", p, k.Degree())
	case p.BitLen() <= 64:
		return p.String()
	}
	for _, exponent := range []int{p.BitLen() - 1, p.BitLen()} {
		offset := new(big.Int).Lsh(big.NewInt(1), uint(exponent))
		if offset.Sub(p, offset).BitLen() <= 32 {
			return fmt.Sprintf("2^%d%+d", exponent, offset)
		}
	}
	return fmt.Sprintf("%d-bit p", p.BitLen())
}

// completeSets offers the named sets. If none matches, the shell offers files.
func completeSets(_ *cobra.Command, args []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var matches []cobra.Completion
	for _, set := range namedSets() {
		if strings.HasPrefix(set.Name(), prefix) {
			matches = append(matches, cobra.CompletionWithDesc(set.Name(), fmt.Sprintf("genus %d, about %d bits", set.Genus(), set.SecurityBits())))
		}
	}
	return matches, cobra.ShellCompDirectiveDefault
}

func namedSets() []*params.Set {
	var sets []*params.Set
	for _, name := range params.Names() {
		if set, err := params.ByName(name); err == nil {
			sets = append(sets, set)
		}
	}
	return sets
}
