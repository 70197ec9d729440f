package main

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/cmd/etajac/internal/atomicfile"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/keyfile"
	"github.com/etajac/etajac/sign"
)

const signatureSuffix = ".sig"

type signOptions struct {
	key, signature, context, passphraseFile string
	force, quiet                            bool
}

func (a *app) signCommand() *cobra.Command {
	var o signOptions
	cmd := &cobra.Command{
		Use:   "sign --key NAME [--out FILE.sig] FILE...",
		Short: "Sign files",
		Long:  "Sign each FILE, which may be of any size, or - for standard input.",
		Example: `  etajac sign --key release app.tar
  tar c src | etajac sign --key release --context nightly --out src.sig -`,
		Args: someArgs("file to sign, or - for standard input"),
		RunE: func(_ *cobra.Command, args []string) error { return a.sign(args, o) },
	}
	cmd.Flags().StringVarP(&o.key, "key", "k", "", "your private sign key's `FILE`")
	cmd.Flags().StringVarP(&o.signature, "out", "o", "", "write the signature to `PATH` (default FILE.sig, or standard output for -)")
	cmd.Flags().StringVar(&o.context, "context", "", "bind the signature to `TEXT`, which the verifier must give too")
	cmd.Flags().BoolVarP(&o.force, "force", "f", false, "replace an old signature (never any other file)")
	cmd.Flags().BoolVarP(&o.quiet, "quiet", "q", false, "print only warnings and errors")
	passphraseFileFlag(cmd, &o.passphraseFile)
	require(cmd, "key")
	suggest(cmd, "context")
	return cmd
}

func (a *app) sign(paths []string, o signOptions) error {
	if err := checkContext(o.context); err != nil {
		return err
	}
	if o.signature != "" && len(paths) > 1 {
		return usagef("--out is the signature of one file, and there are %d", len(paths))
	}
	in, err := a.readKind(o.key, keyformat.PrivateKey, keyformat.Sign)
	if err != nil {
		return err
	}
	if paths, err = a.planSigning(paths, o); err != nil {
		return err
	}
	g, err := a.groupOfKey(in)
	if err != nil {
		return err
	}
	key, err := a.privateKey(in, g, o.passphraseFile)
	if err != nil {
		return err
	}
	return a.forEach(paths, "signed", func(path string) error { return a.signFile(key.(*sign.PrivateKey), path, o) })
}

// target is where the signature of path goes.
func (o signOptions) target(path string) string {
	switch {
	case o.signature == "/dev/stdout", o.signature == "" && isStdin(path):
		return stream
	case o.signature == "":
		return path + signatureSuffix
	}
	return o.signature
}

var errOverwritesData = errors.New("the signature would overwrite the file to sign")

// planSigning finds what would stop any file from being signed, before a
// passphrase is asked for or a signature written. It drops repeated names.
func (a *app) planSigning(paths []string, o signOptions) (distinct []string, err error) {
	named := make(map[string]bool)
	for _, path := range paths {
		if name := resolveFolder(path); !named[name] {
			named[name], distinct = true, append(distinct, path)
		}
	}
	for _, path := range distinct {
		if o.signature == "" && !isStdin(path) && !hasSiblings(path) {
			return nil, usagef("sign needs --out when the data is %s", path)
		}
		// A pipe can be opened only once.
		if info, err := os.Stat(path); !isStdin(path) && (err != nil || info.Mode()&fs.ModeNamedPipe == 0) {
			in, err := a.open(path)
			if err != nil {
				return nil, err
			}
			in.close()
		}
		target := o.target(path)
		if target == stream {
			continue
		}
		if named[resolveFolder(target)] {
			return nil, about(target, errOverwritesData)
		}
		if _, err := a.signatureTarget(target, o.force); err != nil {
			return nil, err
		}
	}
	return distinct, nil
}

func (a *app) signFile(key *sign.PrivateKey, path string, o signOptions) error {
	in, err := a.open(path)
	if err != nil {
		return err
	}
	defer in.close()
	if o.signature = o.target(path); o.signature != stream && in.isFile(o.signature) {
		return about(o.signature, errOverwritesData)
	}
	signature, err := a.consume("Signing", in, o.quiet, func(data io.Reader) ([]byte, error) {
		return keyfile.Sign(key, data, &keyfile.Options{Context: o.context, Insecure: true})
	})
	if err != nil {
		return about(path, err)
	}
	return a.writeSignature(signature, o)
}

func (a *app) writeSignature(text []byte, o signOptions) error {
	if o.signature == stream {
		a.out.Write(text)
		return nil
	}
	// Look again: a key may have been put there while the data was read.
	replace, err := a.signatureTarget(o.signature, o.force)
	switch {
	case err != nil:
	case replace:
		err = about(o.signature, atomicfile.Replace(o.signature, text, publicMode))
	default:
		err = create(o.signature, text, publicMode)
	}
	if err == nil && !o.quiet && isTerminal(a.stderr) {
		a.say("Signature: %s", o.signature)
	}
	return err
}

func (in *input) isFile(path string) bool {
	named, err := os.Stat(path)
	return err == nil && in.info != nil && os.SameFile(in.info, named)
}

func checkContext(context string) error {
	if len(context) > sign.MaxContextSize {
		return usagef("--context has %d bytes, and the most is %d", len(context), sign.MaxContextSize)
	}
	return nil
}
