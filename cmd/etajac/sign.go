package main

import (
	"crypto/sha512"
	"errors"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/cmd/etajac/internal/atomicfile"
	"github.com/etajac/etajac/internal/protocol/keyfile"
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
		Use:   "sign --key NAME [--out FILE.sig] FILE",
		Short: "Sign a file",
		Long:  "Sign FILE, which may be of any size, or - for standard input.",
		Example: `  etajac sign --key release app.tar
  tar c src | etajac sign --key release --context nightly --out src.sig -`,
		Args: oneArg("file to sign, or - for standard input"),
		RunE: func(_ *cobra.Command, args []string) error { return a.sign(args[0], o) },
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

func (a *app) sign(path string, o signOptions) error {
	if err := checkContext(o.context); err != nil {
		return err
	}
	switch {
	case o.signature == "/dev/stdout", o.signature == "" && path == stream:
		o.signature = stream
	case o.signature == "":
		o.signature = path + signatureSuffix
	}
	keyFile, err := a.readKind(o.key, keyfile.PrivateKey, keyfile.Sign)
	if err != nil {
		return err
	}
	in, err := a.open(path)
	if err != nil {
		return err
	}
	defer in.close()
	if o.signature != stream {
		if in.isFile(o.signature) {
			return about(o.signature, errors.New("the signature would overwrite the file to sign"))
		}
		if _, err := a.signatureTarget(o.signature, o.force); err != nil {
			return err
		}
	}
	g, err := a.groupOfKey(o.key, keyFile)
	if err != nil {
		return err
	}
	if keyFile, err = a.unlock(o.key, keyFile, o.passphraseFile); err != nil {
		return err
	}
	key, err := decodeKey(a, o.key, g, keyFile.SignPrivateKey)
	if err != nil {
		return err
	}
	digest, err := a.hash("Signing", in, o.quiet)
	if err != nil {
		return about(path, err)
	}
	signature, err := keyfile.NewSignature(key, digest, o.context)
	if err != nil {
		return err
	}
	return a.writeSignature(signature.Marshal(), o)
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
	file, ok := in.Reader.(*os.File)
	if !ok {
		return false
	}
	open, err1 := file.Stat()
	named, err2 := os.Stat(path)
	return err1 == nil && err2 == nil && os.SameFile(open, named)
}

func (a *app) verifyCommand() *cobra.Command {
	var o signOptions
	cmd := &cobra.Command{
		Use:     "verify --key NAME.pub [--sig FILE.sig] FILE",
		Short:   "Verify a file's signature",
		Long:    "Verify the signature of FILE, or of standard input for -.\nThe exit status is 0 if it is good, 1 if it is not, and 2 for any other error.",
		Example: "  etajac verify --key release.pub app.tar",
		Args:    oneArg("file to verify, or - for standard input"),
		RunE:    func(_ *cobra.Command, args []string) error { return a.verify(args[0], o) },
	}
	cmd.Flags().StringVarP(&o.key, "key", "k", "", "the signer's public key's `FILE`")
	cmd.Flags().StringVarP(&o.signature, "sig", "s", "", "read the signature from `PATH` (default FILE.sig)")
	cmd.Flags().StringVar(&o.context, "context", "", "the `TEXT` that the signer gave as context")
	cmd.Flags().BoolVarP(&o.quiet, "quiet", "q", false, "print only warnings and errors")
	require(cmd, "key")
	suggest(cmd, "context")
	return cmd
}

func (a *app) verify(path string, o signOptions) error {
	if err := checkContext(o.context); err != nil {
		return err
	}
	switch {
	case o.signature == "" && path == stream:
		return usagef("verify needs --sig when the data is standard input")
	case o.signature == "":
		o.signature = path + signatureSuffix
	}
	keyFile, err := a.readKind(o.key, keyfile.PublicKey, keyfile.Sign)
	if err != nil {
		return err
	}
	signature, err := a.readKind(o.signature, keyfile.Signature, keyfile.Sign)
	if err != nil {
		return err
	}
	in, err := a.open(path)
	if err != nil {
		return err
	}
	defer in.close()
	g, err := a.groupOfKey(o.key, keyFile)
	if err != nil {
		return err
	}
	key, err := decodeKey(a, o.key, g, keyFile.SignPublicKey)
	if err != nil {
		return err
	}
	if err := signature.ClaimsKey(key); err != nil {
		return about(o.signature, err)
	}
	digest, err := a.hash("Verifying", in, o.quiet)
	if err != nil {
		return about(path, err)
	}
	if err := signature.Verify(key, digest, o.context); err != nil {
		return about(o.signature, err)
	}
	if !o.quiet {
		a.result("Good signature on %s by key %s", displayName(path), keyFile.KeyID)
	}
	return nil
}

func checkContext(context string) error {
	if len(context) > sign.MaxContextSize {
		return usagef("--context has %d bytes, and the most is %d", len(context), sign.MaxContextSize)
	}
	return nil
}

// pipeGrace is how long to wait for an interrupt after a pipe ends. Ctrl-C also
// kills the writer, and the early end that this causes can arrive first.
const pipeGrace = 50 * time.Millisecond

// hash reads in to its end, in constant memory.
func (a *app) hash(verb string, in *input, quiet bool) (keyfile.Digest, error) {
	var done atomic.Int64
	if !quiet && !a.announce(in) && isTerminal(a.stderr) {
		defer a.showProgress(func(elapsed time.Duration) string {
			return transferLine(verb, done.Load(), in.size, elapsed)
		})()
	}
	return await(a.ctx, func() (digest keyfile.Digest, err error) {
		h, buffer := sha512.New(), make([]byte, 256<<10)
		for err == nil && a.ctx.Err() == nil {
			var n int
			n, err = in.Read(buffer)
			h.Write(buffer[:n])
			done.Add(int64(n))
		}
		if !errors.Is(err, io.EOF) {
			return digest, err
		}
		if _, isFile := in.Reader.(*os.File); isFile && in.size < 0 {
			time.Sleep(pipeGrace)
		}
		return keyfile.Digest(h.Sum(nil)), nil
	})
}
