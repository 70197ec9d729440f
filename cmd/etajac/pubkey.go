package main

import (
	"crypto"
	"encoding"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/keyfile"
)

type pubkeyOptions struct {
	key, out, passphraseFile string
	oneLine                  bool
}

func (a *app) pubkeyCommand() *cobra.Command {
	var o pubkeyOptions
	cmd := &cobra.Command{
		Use:     "pubkey NAME",
		Short:   "Print the public key of a private key",
		Example: "  etajac pubkey alice\n  etajac pubkey --key alice --out alice.pub\n  etajac pubkey --one-line alice.pub",
		RunE: func(cmd *cobra.Command, args []string) error {
			if o.key != "" {
				args = append(args, o.key)
			}
			if err := oneArg("private key")(cmd, args); err != nil {
				return err
			}
			o.key = args[0]
			return a.pubkey(o)
		},
	}
	cmd.Flags().StringVarP(&o.key, "key", "k", "", "the private key's `FILE`, in place of NAME")
	cmd.Flags().StringVarP(&o.out, "out", "o", stream, "write the public key to a new `FILE`")
	cmd.Flags().BoolVar(&o.oneLine, "one-line", false, "print it on one line, to give inline; NAME may be a public key")
	passphraseFileFlag(cmd, &o.passphraseFile)
	return cmd
}

func (a *app) pubkey(o pubkeyOptions) error {
	if o.out != stream {
		if err := checkNew(o.out); err != nil {
			return err
		}
	}
	in, err := a.readKey(o.key, o.oneLine)
	if err != nil {
		return err
	}
	if err := in.Expect(keyformat.PrivateKey, ""); err != nil && (!o.oneLine || in.Kind != keyformat.PublicKey) {
		return about(in.name, err)
	}
	g, err := a.groupOfKey(in)
	if err != nil {
		return err
	}
	public, err := a.publicPart(in, g, o.passphraseFile)
	if err != nil {
		return err
	}
	text, err := publicText(public, in.Comment, o.oneLine)
	if err != nil {
		return about(in.name, err)
	}
	if o.out != stream {
		return create(o.out, text, publicMode)
	}
	a.out.Write(text)
	return nil
}

func publicText(key crypto.PublicKey, comment string, oneLine bool) ([]byte, error) {
	if oneLine {
		text, err := key.(encoding.TextMarshaler).MarshalText()
		return append(text, '\n'), err
	}
	return keyfile.MarshalPublicKey(key, &keyfile.Options{Comment: comment, Insecure: true})
}
