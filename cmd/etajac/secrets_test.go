package main

import (
	"encoding/base64"
	"encoding/hex"
	"encoding/pem"
	"strings"
	"testing"
)

// hides expects a refusal that shows no 12 characters in a row of any secret,
// and leaves no file.
func (s *session) hides(secrets []string, line string, whole ...string) {
	s.Helper()
	before := s.snapshot()
	o := s.run(line, whole...)
	if o.status != 2 {
		s.Errorf("%s %q: %+v", line, whole, o)
	}
	for _, secret := range secrets {
		for i := range len(secret) - 11 {
			if strings.Contains(o.stdout+o.stderr, secret[i:i+12]) {
				s.Errorf("%s %q shows a secret: %+v", line, whole, o)
				break
			}
		}
	}
	s.unchanged(before)
}

func TestNoMessageShowsAKey(t *testing.T) {
	s := newSession(t).furnish()
	key := s.read("s")
	block, _ := pem.Decode([]byte(key))
	body, digits := base64.StdEncoding.EncodeToString(block.Bytes), hex.EncodeToString(block.Bytes)
	secrets := []string{body, digits}
	labelled := []string{
		key, strings.ReplaceAll(key, "\n", `\n`), strings.ReplaceAll(key, "\n", ""), key[40:], key[:len(key)-33],
		"etajac-v1:sign-private:mestre5-p127:" + digits, "etajac-v1:hybrid-private:mestre5-k127:" + digits, "AGE-SECRET-KEY-1" + digits,
		string(pem.EncodeToMemory(&pem.Block{Type: "OPENSSH PRIVATE KEY", Bytes: block.Bytes})),
	}
	for _, text := range append(labelled, body, digits) {
		for _, line := range []string{
			"", "help", "sign m --key", "sign -k s", "verify m -k", "verify -k s.pub m -s", "derive -k k --peer", "pubkey", "inspect --",
			"passphrase --remove --", "params show --", "params check", "keygen -t kex -o x --set", "keygen -o x -t",
			"keygen -t kex -o x --passphrase-file", "params search --genus",
		} {
			s.hides(secrets, line, text)
		}
		s.hides(secrets, "sign m", "--key="+text)
		s.hides(secrets, "sign m", "-k"+text)
		s.hides(secrets, "sign m --key "+text) // unquoted, so split into words
	}
	inURL := base64.RawURLEncoding.EncodeToString(block.Bytes)
	for _, text := range []string{inURL, strings.TrimRight(body, "="), `"` + body + `"`, "KEY=" + body, "KEY='" + digits + "'", "0x" + digits} {
		s.hides(append(secrets, inURL), "sign m", "--key="+text)
	}
	for _, text := range labelled {
		s.hides(secrets, "keygen -t kex -o", text)
		s.hides(secrets, "keygen -t kex -o x --comment", text)
	}
	s.refuses(2, "argument 3 is a private key", "sign --key", key, "m")

	// A damaged file can put the body where a header's value is expected.
	for _, old := range []string{"1\n\n", "mestre5-p127\nVersion: 1\n\n", "\nVersion: 1\n\n", "\n\n"} {
		s.write("damaged", strings.Replace(key, old+body, body+":", 1))
		s.hides(secrets, "inspect damaged")
		s.hides(secrets, "params check damaged")
	}
}

func TestNoMessageShowsAPassphrase(t *testing.T) {
	s := newSession(t).furnish()
	const passphrase = "my-little-secret"
	s.write("pass", "x")
	s.ok("keygen -t sign -o locked --passphrase-file pass")
	for _, line := range []string{
		"keygen -t kex -o x --passphrase=", "keygen -t kex -o x -p", "keygen -t kex -o x -p=", "keygen -t kex -o x -p ",
		"keygen -t kex -o x --passphrase-file ", "pubkey locked --passphrase-file ", "pubkey locked --passphrase=", "pubkey locked -p",
		"passphrase s --new-passphrase-file ", "passphrase s ",
	} {
		s.hides([]string{passphrase}, line+passphrase)
	}
}

func TestNamesThatResembleSecrets(t *testing.T) {
	s := newSession(t).furnish()
	digest := strings.Repeat("0f", 32)
	s.write("PRIVATE KEY--old", s.read("s"))
	s.write(digest, "data")
	s.ok("sign "+digest+" --context sign-private:x -k", "PRIVATE KEY--old")
	s.refuses(1, digest+".sig: ", "verify -k s.pub "+digest)
	s.refuses(2, "./QuiteALongNameForAFile12: ", "inspect ./QuiteALongNameForAFile12")
}
