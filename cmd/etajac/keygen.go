package main

import (
	"crypto"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/keyfile"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
)

const publicSuffix = ".pub"

type keygenOptions struct {
	purpose, out, set, comment string
	ask                        bool
	passphraseFile             string
}

func (a *app) keygenCommand() *cobra.Command {
	var o keygenOptions
	cmd := &cobra.Command{
		Use:   "keygen --type kex|sign --out NAME",
		Short: "Make a key pair",
		Long:  "Write a private key to NAME, readable only by you, and its public key to NAME.pub.\nNeither file may exist.",
		Example: `  etajac keygen --type kex --out alice
  etajac keygen --type sign --out release --passphrase
  etajac keygen --type sign --out mine --set curve.json`,
		Args: noArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error { return a.keygen(o) },
	}
	cmd.Flags().StringVarP(&o.purpose, "type", "t", "", "the key's `PURPOSE`: kex to agree keys, sign to sign")
	cmd.Flags().StringVarP(&o.out, "out", "o", "", "write `NAME` and NAME.pub")
	cmd.Flags().StringVar(&o.set, "set", params.Default().Name(), "the parameter `SET`: a name or a file")
	cmd.Flags().BoolVarP(&o.ask, "passphrase", "p", false, "protect the private key with a passphrase, typed at the terminal")
	cmd.Flags().StringVarP(&o.comment, "comment", "C", "", "write `TEXT` in both files, to say whose key it is")
	passphraseFileFlag(cmd, &o.passphraseFile)
	require(cmd, "type", "out")
	suggest(cmd, "type", "kex\tkey agreement", "sign\tsignatures")
	suggest(cmd, "comment")
	must(cmd.RegisterFlagCompletionFunc("set", completeSets))
	return cmd
}

func (a *app) keygen(o keygenOptions) error {
	purpose := keyformat.Purpose(o.purpose)
	if !purpose.Valid() {
		return usagef("--type is kex or sign")
	}
	if o.out == stream {
		return usagef("keygen writes two files, so --out cannot be -")
	}
	if err := checkPrivateName(o.out); err != nil {
		return err
	}
	for _, path := range []string{o.out, o.out + publicSuffix} {
		if err := checkNew(path); err != nil {
			return err
		}
	}
	data, err := a.readSet(o.set)
	if err != nil {
		return err
	}
	set, err := a.parseSet(o.set, data)
	if err != nil {
		return err
	}
	g, err := a.groupOf(o.set, set)
	if err != nil {
		return err
	}
	key, err := await(a.ctx, func() (crypto.PrivateKey, error) { return generate(purpose, g) })
	if err != nil {
		return err
	}
	options := judged(g)
	options.Comment = o.comment
	public, err := keyfile.MarshalPublicKey(publicOf(key), options)
	if err != nil {
		return errors.New(plain(err))
	}
	if o.ask || o.passphraseFile != "" {
		if options.Passphrase, err = a.newPassphrase(o.out, o.passphraseFile, "--passphrase-file"); err != nil {
			return err
		}
	}
	private, err := await(a.ctx, func() ([]byte, error) { return keyfile.MarshalPrivateKey(key, options) })
	if err != nil {
		return about(o.out, err)
	}
	return a.writePair(o.out, private, public)
}

func generate(purpose keyformat.Purpose, g *group.Group) (crypto.PrivateKey, error) {
	if purpose == keyformat.Kex {
		return kex.GenerateKey(g, nil)
	}
	return sign.GenerateKey(g, nil)
}

// writePair writes the public key first, so that undoing it never deletes a secret.
func (a *app) writePair(path string, private, public []byte) error {
	info, err := keyfile.Inspect(public)
	if err != nil {
		return err
	}
	publicPath := path + publicSuffix
	if err := create(publicPath, public, publicMode); err != nil {
		return err
	}
	if err := create(path, private, privateMode); err != nil {
		return errors.Join(err, os.Remove(publicPath))
	}
	a.checkWritten(path)
	if isTerminal(a.stderr) {
		a.say("Private key: %s (keep it secret)", path)
		a.say("Public key:  %s", publicPath)
		a.say("Key ID:      %s", info.KeyID)
	}
	return nil
}
