// Command age-plugin-etajac lets the age command encrypt to age1etajac1...
// recipients, the keys of package agehybrid. age finds it on PATH and runs it.
// Run it yourself to make a key.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"filippo.io/age"
	"filippo.io/age/plugin"

	"github.com/etajac/etajac/hybrid/agehybrid"
)

const usage = `Usage:
  age-plugin-etajac --keygen [-o FILE]   make an identity
  age-plugin-etajac -y [-o FILE] [KEY]   print the recipient of the identity in KEY

KEY is standard input if absent or "-". -o writes a new file that only you can read.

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
	p, err := newPlugin()
	if err != nil {
		return fail(failed, err)
	}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	keygen, convert, out := flags.Bool("keygen", false, ""), flags.Bool("y", false, ""), flags.String("o", "", "")
	p.RegisterFlags(flags)
	err = flags.Parse(args)
	serve := flags.Lookup("age-plugin").Value.String() != ""

	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = io.WriteString(stdout, usage)
	case err != nil:
		return fail(misused, fmt.Errorf("%w; see --help", err))
	case serve && flags.NFlag() == 1 && flags.NArg() == 0:
		p.SetIO(stdin, stdout, stderr)
		return p.Main()
	case *keygen && !*convert && !serve && flags.NArg() == 0:
		if *out == "" && othersCanRead(stdout) {
			_, _ = io.WriteString(stderr, "age-plugin-etajac: warning: others can read the file that takes the identity; use -o\n")
		}
		err = emit(stdout, *out, identityFile)
	case *convert && !*keygen && !serve && flags.NArg() <= 1:
		err = emit(stdout, *out, func() ([]byte, error) { return recipientFile(flags.Arg(0), stdin) })
	default:
		_, _ = io.WriteString(stderr, usage)
		return misused
	}
	if err != nil {
		return fail(failed, err)
	}
	return 0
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
