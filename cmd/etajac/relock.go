package main

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/cmd/etajac/internal/atomicfile"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/keyfile"
)

type relockOptions struct {
	out, oldFile, newFile string
	remove                bool
}

func (a *app) passphraseCommand() *cobra.Command {
	var o relockOptions
	cmd := &cobra.Command{
		Use:     "passphrase NAME",
		Short:   "Add, change or remove a private key's passphrase",
		Long:    "Rewrite the private key NAME under a new passphrase, or with none.\nThe key and its public key stay the same.",
		Example: "  etajac passphrase release\n  etajac passphrase --remove release --out ci.key",
		Args:    oneArg("private key"),
		RunE:    func(_ *cobra.Command, args []string) error { return a.relock(args[0], o) },
	}
	passphraseFileFlag(cmd, &o.oldFile)
	cmd.Flags().StringVar(&o.newFile, "new-passphrase-file", "", "take the new passphrase from the first line of `FILE`")
	cmd.Flags().BoolVar(&o.remove, "remove", false, "leave the key with no passphrase")
	cmd.Flags().StringVarP(&o.out, "out", "o", "", "write the key to a new `FILE`, and leave NAME as it is")
	return cmd
}

func (a *app) relock(path string, o relockOptions) error {
	switch {
	case o.remove && o.newFile != "":
		return usagef("--remove and --new-passphrase-file exclude each other")
	case o.out == stream:
		return usagef("a private key is written only to a file, so --out cannot be -")
	}
	in, err := a.readKind(path, keyformat.PrivateKey, "")
	if err != nil {
		return err
	}
	if o.out != "" {
		err = cmp.Or(checkPrivateName(o.out), checkNew(o.out))
	} else {
		_, _, err = rewritable(in)
	}
	if err != nil {
		return err
	}
	g, err := a.groupOfKey(in)
	if err != nil {
		return err
	}
	key, err := a.privateKey(in, g, o.oldFile)
	if err != nil {
		return err
	}
	target, options := cmp.Or(o.out, path), judged(g)
	options.Comment = in.Comment
	if !o.remove {
		if options.Passphrase, err = a.newPassphrase(target, o.newFile, "--new-passphrase-file"); err != nil {
			return err
		}
	}
	text, err := await(a.ctx, func() ([]byte, error) { return keyfile.MarshalPrivateKey(key, options) })
	switch {
	case err != nil:
		return about(path, err)
	case o.out != "":
		err = create(o.out, text, privateMode)
	default:
		err = a.rewrite(in, text)
	}
	if err != nil {
		return err
	}
	a.checkWritten(target)
	if isTerminal(a.stderr) {
		a.say("Private key: %s (keep it secret)", target)
	}
	return nil
}

// rewritable returns the file behind any links, if replacing it loses nothing:
// it must hold the key that was read, and only that.
func rewritable(in *keyInput) (path string, info os.FileInfo, err error) {
	if path, err = filepath.EvalSymlinks(in.name); err == nil {
		info, err = os.Lstat(path)
	}
	if err != nil || in.name == stream || !info.Mode().IsRegular() {
		return "", nil, about(in.name, errors.New("it is not a regular file; give --out"))
	}
	if !holdsOnly(in.data, in.File) {
		return "", nil, about(in.name, errors.New("it holds other text beside the key, which would be lost; give --out"))
	}
	data, err := os.ReadFile(path)
	if err == nil && !bytes.Equal(data, in.data) {
		err = errors.New("it has changed since it was read, and is left as it is")
	}
	return path, info, cmp.Or(about(in.name, err), checkPrivateName(in.name), checkPrivateName(path))
}

// rewrite replaces a private key's file, and keeps its owner.
func (a *app) rewrite(in *keyInput, text []byte) error {
	path, info, err := rewritable(in)
	if err != nil {
		return err
	}
	if err := atomicfile.Replace(path, text, info.Mode().Perm()&privateMode|0o400); err != nil {
		return about(in.name, err)
	}
	if err := keepOwner(path, info); err != nil {
		a.warn("%s now has another owner: %v", in.name, cause(err))
	}
	if hasOtherLinks(info) {
		a.warn("%s had other hard links, which hold the key as it was", in.name)
	}
	return nil
}
