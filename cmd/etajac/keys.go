package main

import (
	"encoding/hex"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyfile"
	"github.com/etajac/etajac/params"
)

const publicSuffix = ".pub"

// readFile reads a key or signature of any kind.
func (a *app) readFile(path string) (*keyfile.File, error) {
	data, err := a.readSmall(path)
	if err != nil {
		return nil, err
	}
	f, err := keyfile.Parse(data)
	return f, about(path, err)
}

// readKind reads a key or signature, and names any other kind as what it is.
func (a *app) readKind(path string, kind keyfile.Kind, purpose keyfile.Purpose) (*keyfile.File, error) {
	f, err := a.readFile(path)
	if err != nil {
		return nil, err
	}
	if err = f.Expect(kind, purpose); err == nil {
		return f, nil
	}
	switch {
	case f.Kind == keyfile.Signature || kind == keyfile.Signature:
	case purpose != "" && f.Purpose != purpose:
		err = fmt.Errorf("%w; 'etajac keygen --type %s' makes one", err, purpose)
	case kind == keyfile.PublicKey:
		err = fmt.Errorf("%w; 'etajac pubkey' prints it", err)
	}
	return nil, about(path, err)
}

// groupOfKey returns a key's group, if its set may be used.
func (a *app) groupOfKey(path string, f *keyfile.File) (*group.Group, error) {
	set, err := await(a.ctx, f.Set)
	if err != nil {
		return nil, about(path, err)
	}
	return a.groupOf(path, set)
}

// decodeKey runs one of keyfile's decoders, which is slow on a large custom set.
func decodeKey[K any](a *app, path string, g *group.Group, decode func(*group.Group) (K, error)) (K, error) {
	key, err := await(a.ctx, func() (K, error) { return decode(g) })
	return key, about(path, err)
}

type keygenOptions struct {
	purpose, out, set string
	ask               bool
	passphraseFile    string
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
	passphraseFileFlag(cmd, &o.passphraseFile)
	require(cmd, "type", "out")
	suggest(cmd, "type", "kex\tkey agreement", "sign\tsignatures")
	must(cmd.RegisterFlagCompletionFunc("set", completeSets))
	return cmd
}

func (a *app) keygen(o keygenOptions) error {
	purpose := keyfile.Purpose(o.purpose)
	if !purpose.Valid() {
		return usagef("--type is kex or sign, not %q", o.purpose)
	}
	if o.out == stream {
		return usagef("keygen writes two files, so --out cannot be -")
	}
	publicPath := o.out + publicSuffix
	for _, path := range []string{o.out, publicPath} {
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
	private, err := await(a.ctx, func() (*keyfile.File, error) { return keyfile.Generate(purpose, g) })
	if err != nil {
		return err
	}
	public, err := decodeKey(a, o.out, g, private.Public)
	if err != nil {
		return err
	}
	if o.ask || o.passphraseFile != "" {
		if private, err = a.lock(o.out, private, o.passphraseFile); err != nil {
			return err
		}
	}

	// The public key goes first, so that undoing it never deletes a secret.
	if err := create(publicPath, public.Marshal(), publicMode); err != nil {
		return err
	}
	if err := create(o.out, private.Marshal(), privateMode); err != nil {
		return errors.Join(err, os.Remove(publicPath))
	}
	if isTerminal(a.stderr) {
		a.say("Private key: %s (keep it secret)", o.out)
		a.say("Public key:  %s", publicPath)
		a.say("Key ID:      %s", public.KeyID)
	}
	return nil
}

func (a *app) deriveCommand() *cobra.Command {
	var keyPath, peerPath, passphraseFile string
	cmd := &cobra.Command{
		Use:     "derive --key NAME --peer OTHER.pub",
		Short:   "Agree a secret with another key",
		Long:    "Print, in hexadecimal, the 32-byte secret that your private key shares with a\npeer's public key. The peer gets the same from their private key and your public key.",
		Example: "  etajac derive --key alice --peer bob.pub",
		Args:    noArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error { return a.derive(keyPath, peerPath, passphraseFile) },
	}
	cmd.Flags().StringVarP(&keyPath, "key", "k", "", "your private kex key's `FILE`")
	cmd.Flags().StringVar(&peerPath, "peer", "", "the peer's public kex key's `FILE`")
	passphraseFileFlag(cmd, &passphraseFile)
	require(cmd, "key", "peer")
	return cmd
}

func (a *app) derive(keyPath, peerPath, passphraseFile string) error {
	keyFile, err := a.readKind(keyPath, keyfile.PrivateKey, keyfile.Kex)
	if err != nil {
		return err
	}
	peerFile, err := a.readKind(peerPath, keyfile.PublicKey, keyfile.Kex)
	if err != nil {
		return err
	}
	if keyFile.SetID != peerFile.SetID {
		return fmt.Errorf("the keys are of different sets: %s is of %s, and %s is of %s",
			displayName(keyPath), keyFile.SetID, displayName(peerPath), peerFile.SetID)
	}
	// The group is our own key's. Parameters that the peer sends are never used.
	g, err := a.groupOfKey(keyPath, keyFile)
	if err != nil {
		return err
	}
	peer, err := decodeKey(a, peerPath, g, peerFile.KexPublicKey)
	if err != nil {
		return err
	}
	if keyFile, err = a.unlock(keyPath, keyFile, passphraseFile); err != nil {
		return err
	}
	key, err := decodeKey(a, keyPath, g, keyFile.KexPrivateKey)
	if err != nil {
		return err
	}
	secret, err := key.ECDH(peer)
	if err != nil {
		return err
	}
	a.out.WriteString(hex.EncodeToString(secret) + "\n")
	return nil
}

func (a *app) pubkeyCommand() *cobra.Command {
	var keyPath, outPath, passphraseFile string
	cmd := &cobra.Command{
		Use:     "pubkey NAME",
		Short:   "Print the public key of a private key",
		Example: "  etajac pubkey alice\n  etajac pubkey --key alice --out alice.pub",
		RunE: func(cmd *cobra.Command, args []string) error {
			if keyPath != "" {
				args = append(args, keyPath)
			}
			if err := oneArg("private key")(cmd, args); err != nil {
				return err
			}
			return a.pubkey(args[0], outPath, passphraseFile)
		},
	}
	cmd.Flags().StringVarP(&keyPath, "key", "k", "", "the private key's `FILE`, in place of NAME")
	cmd.Flags().StringVarP(&outPath, "out", "o", stream, "write the public key to a new `FILE`")
	passphraseFileFlag(cmd, &passphraseFile)
	return cmd
}

func (a *app) pubkey(keyPath, outPath, passphraseFile string) error {
	if outPath != stream {
		if err := checkNew(outPath); err != nil {
			return err
		}
	}
	f, err := a.readKind(keyPath, keyfile.PrivateKey, "")
	if err != nil {
		return err
	}
	g, err := a.groupOfKey(keyPath, f)
	if err != nil {
		return err
	}
	if f, err = a.unlock(keyPath, f, passphraseFile); err != nil {
		return err
	}
	if f, err = decodeKey(a, keyPath, g, f.Public); err != nil {
		return err
	}
	if outPath != stream {
		return create(outPath, f.Marshal(), publicMode)
	}
	a.out.Write(f.Marshal())
	return nil
}
