// Command age-plugin-etajac lets the age command encrypt to age1etajac1...
// recipients, the keys of package agehybrid. age finds it on PATH and runs it.
// Run it yourself to make a key.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"filippo.io/age"
	"filippo.io/age/plugin"

	"github.com/etajac/etajac/hybrid/agehybrid"
	"github.com/etajac/etajac/internal/protocol/keyformat"
)

const usage = `Usage:
  age-plugin-etajac --keygen [-o FILE]   make an identity
  age-plugin-etajac -y [-o FILE] [KEY]   print the recipient of each identity in KEY

KEY is standard input if absent or "-". -o writes a new file, and never replaces one.

With this program on PATH, age takes these keys:
  age-plugin-etajac --keygen -o key.txt
  age-plugin-etajac -y key.txt > recipient.txt
  age -R recipient.txt -o notes.age notes
  age -d -i key.txt notes.age
`

// Exit statuses. When age runs the program, its plugin package chooses them.
const (
	failed  = 1
	misused = 2
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	fail := func(status int, err error) int {
		_, _ = fmt.Fprintln(stderr, "age-plugin-etajac:", err)
		return status
	}
	if slices.ContainsFunc(args, isSecret) {
		return fail(misused, errors.New("an argument is a private key, which other users can see on a command line; "+
			"give its file's name, or the key on standard input"))
	}
	p, err := newPlugin()
	if err != nil {
		return fail(failed, err)
	}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	keygen, convert, out := flags.Bool("keygen", false, ""), flags.Bool("y", false, ""), flags.String("o", stream, "")
	p.RegisterFlags(flags)
	err = flags.Parse(args)
	serve := flags.Lookup("age-plugin").Value.String() != ""

	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = io.WriteString(stdout, usage)
	case err != nil:
		return fail(misused, fmt.Errorf("%w; see --help", err))
	case *out == "", slices.Contains(flags.Args(), ""): // an unset variable must not send a secret to a log
		return fail(misused, errors.New("a file's name is empty"))
	case serve && flags.NFlag() == 1 && flags.NArg() == 0:
		p.SetIO(stdin, stdout, stderr)
		return p.Main()
	case *keygen && !*convert && !serve && flags.NArg() == 0:
		err = streams{stdin, stdout, stderr}.keygen(*out)
	case *convert && !*keygen && !serve && flags.NArg() <= 1:
		err = streams{stdin, stdout, stderr}.recipients(cmp.Or(flags.Arg(0), stream), *out)
	default:
		_, _ = io.WriteString(stderr, usage)
		return misused
	}
	if err != nil {
		return fail(failed, err)
	}
	return 0
}

func isSecret(arg string) bool {
	_, err := os.Lstat(arg)
	return err != nil && keyformat.HoldsSecret(arg)
}

func newPlugin() (*plugin.Plugin, error) {
	p, err := plugin.New("etajac")
	if err != nil {
		return nil, err
	}
	p.HandleRecipientEncoding(func(s string) (age.Recipient, error) { return agehybrid.ParseRecipient(s) })
	p.HandleIdentityEncoding(func(s string) (age.Identity, error) { return agehybrid.ParseIdentity(s) })
	p.HandleIdentityEncodingAsRecipient(func(s string) (age.Recipient, error) {
		identity, err := agehybrid.ParseIdentity(s)
		return identity.Recipient(), err
	})
	return p, nil
}
