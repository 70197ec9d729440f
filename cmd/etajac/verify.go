package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/keyfile"
	"github.com/etajac/etajac/sign"
)

type verifyOptions struct {
	keys               []string
	signature, context string
	quiet              bool
}

func (a *app) verifyCommand() *cobra.Command {
	var o verifyOptions
	cmd := &cobra.Command{
		Use:   "verify --key NAME.pub [--key OTHER.pub ...] [--sig FILE.sig] FILE...",
		Short: "Verify files' signatures",
		Long: `Verify the signature of each FILE, or of standard input for -.
The exit status is 0 only if each verifies under one of the keys, 1 if one does
not, and 2 for any other error.`,
		Example: "  etajac verify --key release.pub app.tar\n  etajac verify --key old.pub --key new.pub -- *.tar",
		Args:    someArgs("file to verify, or - for standard input"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := a.checkFlagsAreNotFiles(cmd, paths); err != nil {
				return err
			}
			return a.verify(paths, o)
		},
	}
	cmd.Flags().StringArrayVarP(&o.keys, "key", "k", nil, "trust the public `KEY`: a file, or its text (may be repeated)")
	cmd.Flags().StringVarP(&o.signature, "sig", "s", "", "read the signature from `PATH` (default FILE.sig)")
	cmd.Flags().StringVar(&o.context, "context", "", "the `TEXT` that the signer gave as context")
	cmd.Flags().BoolVarP(&o.quiet, "quiet", "q", false, "print only warnings and errors")
	require(cmd, "key")
	suggest(cmd, "context")
	return cmd
}

// checkFlagsAreNotFiles refuses a flag that is also a file's name. A pattern
// such as * may have put it there, to skip that file or to add a trusted key.
func (a *app) checkFlagsAreNotFiles(cmd *cobra.Command, paths []string) error {
	flags := a.args
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		flags = flags[:len(flags)-len(paths)+dash]
	}
	for _, arg := range flags {
		if arg != stream && strings.HasPrefix(arg, "-") && exists(arg) && !slices.Contains(paths, arg) {
			return usagef("%s is both a flag and a file's name; write ./%[1]s, or put -- before the files", arg)
		}
	}
	return nil
}

// checkHelpIsAlone refuses a request for help within a request to verify, where
// the status 0 would pass for a good signature.
func checkHelpIsAlone(cmd *cobra.Command) error {
	if asked, _ := cmd.Flags().GetBool("help"); !asked || cmd.Name() != "verify" {
		return nil
	}
	alone := cmd.Flags().NArg() == 0 && !exists("-h") && !exists("--help")
	cmd.Flags().Visit(func(f *pflag.Flag) { alone = alone && (f.Name == "help" || f.Name == "insecure") })
	if alone {
		return nil
	}
	return usagef("nothing was verified, since -h and --help ask for help; for a file of that name, write ./-h")
}

// trustedKey is a key given to verify.
type trustedKey struct {
	id  string
	key *sign.PublicKey
}

func (a *app) verify(paths []string, o verifyOptions) error {
	if err := checkContext(o.context); err != nil {
		return err
	}
	if o.signature != "" && len(paths) > 1 {
		return usagef("--sig is the signature of one file, and there are %d", len(paths))
	}
	for _, path := range paths {
		if o.signature == "" && !hasSiblings(path) {
			return usagef("verify needs --sig when the data is %s", displayName(path))
		}
	}
	var trusted []trustedKey
	for _, arg := range o.keys {
		in, err := a.readKind(arg, keyformat.PublicKey, keyformat.Sign)
		if err != nil {
			return err
		}
		g, err := a.groupOfKey(in)
		if err != nil {
			return err
		}
		key, err := a.publicKey(in, g)
		if err != nil {
			return err
		}
		trusted = append(trusted, trustedKey{in.KeyID, key.(*sign.PublicKey)})
	}
	return a.forEach(paths, "verified", func(path string) error { return a.verifyFile(path, trusted, o) })
}

func (a *app) verifyFile(path string, trusted []trustedKey, o verifyOptions) error {
	if o.signature == "" {
		o.signature = path + signatureSuffix
	}
	signature, err := a.readKind(o.signature, keyformat.Signature, keyformat.Sign)
	if err != nil {
		return err
	}
	in, err := a.open(path)
	if err != nil {
		return err
	}
	defer in.close()
	i := slices.IndexFunc(trusted, func(k trustedKey) bool { return k.id == signature.KeyID })
	if i < 0 && len(trusted) > 1 {
		return about(signature.name, fmt.Errorf("%w: it names another key, %s, than the %d given", sign.ErrSignature, signature.KeyID, len(trusted)))
	}
	signer := trusted[max(i, 0)] // of a lone key, Verify says how it differs
	_, err = a.consume("Verifying", in, o.quiet, func(data io.Reader) ([]byte, error) {
		return nil, keyfile.Verify(signer.key, data, signature.data, &keyfile.Options{Context: o.context, Insecure: true})
	})
	switch {
	case errors.Is(err, sign.ErrSignature):
		return about(signature.name, err)
	case err != nil:
		return about(path, err)
	case !o.quiet:
		a.result("Good signature on %s by key %s", displayName(path), signer.id)
	}
	return nil
}
