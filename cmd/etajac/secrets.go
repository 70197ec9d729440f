package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/etajac/etajac/internal/protocol/keyformat"
)

// refuseSecrets stops a private key that is given in place of a file's name,
// before a message or a new file's name can repeat it.
func refuseSecrets(args []string) error {
	for i, arg := range args {
		isContext := strings.HasPrefix(arg, "--context=") || i > 0 && args[i-1] == "--context"
		if !isContext && keyformat.HoldsSecret(arg) && !exists(arg) && !exists(flagValue(arg)) {
			return usagef("argument %d is a private key, which other users can see on a command line; "+
				"give its file's name, or - and the key on standard input", i+1)
		}
	}
	return nil
}

// flagValue returns the value of --flag=VALUE or -fVALUE, and otherwise arg.
func flagValue(arg string) string {
	if _, value, ok := strings.Cut(arg, "="); ok && strings.HasPrefix(arg, "--") {
		return value
	}
	if len(arg) > 2 && arg[0] == '-' && arg[1] != '-' {
		return strings.TrimPrefix(arg[2:], "=")
	}
	return arg
}

// bareKey is hexadecimal, padded base64, or 32 bytes in any base64. It may be
// quoted, or follow a variable's name.
var bareKey = regexp.MustCompile(`^(?:\w+=)?["']?(?:(?:0x)?([[:xdigit:]]{40,})|` +
	`((?:[A-Za-z0-9+/]{4}){6,}(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?|[\w+/-]{43}=?))["']?$`)

// bareKeys returns each word of args that may be a key without its label, and is
// not a file's name.
func bareKeys(args []string) (words []string) {
	for _, arg := range args {
		for word := range strings.FieldsSeq(flagValue(arg)) {
			m := bareKey.FindStringSubmatch(word)
			if m == nil || exists(firstElement(word)) {
				continue
			}
			if hex, base64 := m[1], m[2]; hex != "" || base64 != strings.ToLower(base64) && base64 != strings.ToUpper(base64) {
				words = append(words, hex+base64)
			}
		}
	}
	return words
}

// firstElement returns a path up to the end of its first name.
func firstElement(path string) string {
	if i := strings.IndexByte(path[1:], '/'); i >= 0 {
		return path[:i+1]
	}
	return path
}

// flagError words a flag's error without what may be a passphrase, as in
// --passphrase=TEXT or -pTEXT.
func flagError(_ *cobra.Command, err error) error {
	if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok && bad.GetFlag().Value.Type() == "bool" {
		err = fmt.Errorf("--%s takes no value", bad.GetFlag().Name)
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && len(unknown.GetSpecifiedShortnames()) > 1 {
		err = errors.New("unknown shorthand flag in a group of them")
	}
	if _, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		err = errors.New("bad flag syntax; put -- before an argument that starts with a dash")
	}
	return usageError{err}
}
