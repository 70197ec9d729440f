package agehybrid_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"filippo.io/age"
	"filippo.io/age/plugin"

	"github.com/etajac/etajac/hybrid/agehybrid"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/kex"
)

var fileKey = []byte("sixteen bytes ok")

func sample(name string) string {
	return string(Must(os.ReadFile(filepath.Join("..", "..", "testdata", "hybrid", name))))
}

func sampleIdentity() *agehybrid.Identity {
	return Must(agehybrid.ParseIdentity(sample("identity.txt")))
}

func encrypt(recipients ...age.Recipient) (string, error) {
	r, err := age.EncryptReader(strings.NewReader("plain"), recipients...)
	if err != nil {
		return "", err
	}
	return string(Must(io.ReadAll(r))), nil
}

func decrypt(file string, identity age.Identity) (string, error) {
	r, err := age.Decrypt(strings.NewReader(file), identity)
	if err != nil {
		return "", err
	}
	plain, err := io.ReadAll(r)
	return string(plain), err
}

func TestSamplesOpen(t *testing.T) {
	identity, line := sampleIdentity(), sample("recipient.txt")
	if Must(decrypt(sample("message.txt.age"), identity)) != sample("message.txt") {
		t.Error("the file gives another message")
	}
	if got := fmt.Sprintf("# public key: %v\n%s\n", Must(agehybrid.ParseRecipient(line)), Must(identity.MarshalText())); got != sample("identity.txt") {
		t.Errorf("the keys are written as %s", got)
	}
	if identity.Recipient().String()+"\n" != line {
		t.Error("the identity has another recipient")
	}
}

func TestSeveralRecipients(t *testing.T) {
	a, b, native := sampleIdentity(), Must(agehybrid.GenerateIdentity()), Must(age.GenerateHybridIdentity())
	file := Must(encrypt(native.Recipient(), a.Recipient(), b.Recipient()))
	for i, identity := range []age.Identity{a, b, native} {
		if plain, err := decrypt(file, identity); plain != "plain" {
			t.Errorf("identity %d: %v", i, err)
		}
	}
	_, err := decrypt(file, Must(agehybrid.GenerateIdentity()))
	WantError(t, "a stranger", err, age.ErrIncorrectIdentity)
}

func TestLabelKeepsClassicRecipientsOut(t *testing.T) {
	ours, classic := sampleIdentity().Recipient(), Must(age.GenerateX25519Identity()).Recipient()
	if _, err := encrypt(ours, classic); err == nil || !strings.Contains(err.Error(), "post-quantum") {
		t.Errorf("mixing gives %v", err)
	}
	// A client that ignores labels, as age 1.1 does, mixes them.
	if plain := Must(decrypt(Must(encrypt(classic, struct{ age.Recipient }{ours})), sampleIdentity())); plain != "plain" {
		t.Errorf("got %q", plain)
	}
}

func TestMalformedStanzasAreErrors(t *testing.T) {
	identity := sampleIdentity()
	good := Must(identity.Recipient().Wrap(fileKey))[0]
	arg, encode := good.Args[0], base64.RawStdEncoding.EncodeToString
	for name, s := range map[string]age.Stanza{
		"no argument":        {Body: good.Body},
		"two arguments":      {Args: []string{arg, arg}, Body: good.Body},
		"short body":         {Args: good.Args, Body: good.Body[1:]},
		"long body":          {Args: good.Args, Body: append(bytes.Clone(good.Body), 0)},
		"padding":            {Args: []string{arg + "=="}, Body: good.Body},
		"a line break":       {Args: []string{arg + "\n"}, Body: good.Body},
		"stray bits":         {Args: []string{arg[:len(arg)-1] + string(arg[len(arg)-1]+1)}, Body: good.Body},
		"a short ciphertext": {Args: []string{encode(make([]byte, 1119))}, Body: good.Body},
		"the identity":       {Args: []string{encode(make([]byte, 1120))}, Body: good.Body},
	} {
		if got, err := identity.Unwrap([]*age.Stanza{&s, good}); err != nil || !bytes.Equal(got, fileKey) {
			t.Errorf("%s, in a stanza of another type: %v", name, err)
		}
		s.Type = good.Type
		if _, err := identity.Unwrap([]*age.Stanza{&s, good}); err == nil || errors.Is(err, age.ErrIncorrectIdentity) || !strings.Contains(err.Error(), "malformed") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBadKeysAreRefusedUnquoted(t *testing.T) {
	secret, public := string(Must(sampleIdentity().MarshalText())), sample("recipient.txt")
	for _, text := range []string{
		"", "# only a comment", secret + "\n" + secret, public + public, secret[:len(secret)-1], public[:1000], strings.ToLower(secret),
		strings.Replace(secret, "QQQ", "QQP", 1), Must(age.GenerateX25519Identity()).String(),
		plugin.EncodeIdentity("etajac", make([]byte, 31)), plugin.EncodeIdentity("etajac-1x", make([]byte, 32)),
		plugin.EncodeRecipient("etajac", make([]byte, 1216)),
	} {
		identity, recipient := sampleIdentity(), sampleIdentity().Recipient()
		for _, err := range []error{identity.UnmarshalText([]byte(text)), recipient.UnmarshalText([]byte(text))} {
			if err == nil || strings.Contains(strings.ToUpper(err.Error()), secret[25:35]) {
				t.Errorf("%.40q gives %v", text, err)
			}
		}
		if identity.Recipient().String()+"\n" != public || recipient.String()+"\n" != public {
			t.Errorf("%.40q changes a key", text)
		}
	}
	if _, err := agehybrid.ParseRecipient(secret); !errors.Is(err, kex.ErrFormat) || strings.Contains(err.Error(), secret[25:35]) {
		t.Errorf("an identity as a recipient gives %v", err)
	}
}

func TestWindowsIdentityFile(t *testing.T) {
	file := "\ufeff" + strings.ReplaceAll(sample("identity.txt"), "\n", "\r\n")
	if got := Must(agehybrid.ParseIdentity(file)).Recipient(); got.String() != sampleIdentity().Recipient().String() {
		t.Error("it is another key")
	}
}

func TestMisuseIsAnError(t *testing.T) {
	for _, identity := range []*agehybrid.Identity{nil, {}} {
		_, err := identity.Unwrap(nil)
		WantError(t, "Unwrap", err, kex.ErrNoKey)
		_, err = identity.Recipient().Wrap(fileKey)
		WantError(t, "Wrap", err, kex.ErrNoKey)
	}
	if _, err := sampleIdentity().Recipient().Wrap(fileKey[1:]); err == nil {
		t.Error("a short file key is wrapped, and could not be unwrapped")
	}
}

func TestIdentityIsNotShown(t *testing.T) {
	identity := Must(agehybrid.GenerateIdentity())
	line := Must(identity.MarshalText())
	_, seed, err := plugin.ParseIdentity(string(line))
	WantError(t, "reading the seed", err, nil)
	for _, secret := range [][]byte{seed, line[20:]} {
		if leaks := FindLeaks(identity, secret); leaks != nil {
			t.Errorf("it is in %q", leaks)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample("recipient.txt"))
	f.Add(string(Must(sampleIdentity().MarshalText())))
	f.Fuzz(func(t *testing.T, text string) {
		var again string
		if r, err := agehybrid.ParseRecipient(text); err == nil {
			again = r.String()
		} else if i, err := agehybrid.ParseIdentity(text); err == nil {
			again = string(Must(i.MarshalText()))
		}
		if !strings.Contains(strings.ReplaceAll(text, "\x00", ""), again) { // UTF-16 has zeros
			t.Errorf("%q is read as %q", text, again)
		}
	})
}

func FuzzUnwrap(f *testing.F) {
	identity := sampleIdentity()
	lines := strings.Split(sample("message.txt.age"), "\n")
	stanza, body := strings.TrimPrefix(lines[1], "-> "), Must(base64.RawStdEncoding.DecodeString(lines[2]))
	f.Add(stanza, body)
	f.Fuzz(func(t *testing.T, line string, b []byte) {
		words := strings.Split(line, " ")
		_, err := identity.Unwrap([]*age.Stanza{{Type: words[0], Args: words[1:], Body: b}})
		if (err == nil) != (line == stanza && bytes.Equal(b, body)) {
			t.Errorf("got %v", err)
		}
	})
}
