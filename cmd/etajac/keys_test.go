package main

import (
	"encoding"
	"encoding/binary"
	"encoding/json"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/keyfile"
	"github.com/etajac/etajac/params"
)

// exercise agrees a key and signs on a set, and returns each step's warnings.
func (s *session) exercise(set, flags string) []string {
	s.Helper()
	s.write("m", "message")
	steps := []outcome{
		s.ok("keygen --type kex --out alice "+flags, "--set", set),
		s.ok("keygen --type kex --out bob "+flags, "--set", set),
		s.ok("keygen --type sign --out carol "+flags, "--set", set),
		s.ok("derive --key alice --peer bob.pub " + flags),
		s.ok("derive --key bob --peer alice.pub " + flags),
		s.ok("sign --key carol --out m.sig m " + flags),
		s.ok("verify m --key carol.pub --sig m.sig " + flags),
	}
	if a, b := steps[3].stdout, steps[4].stdout; a != b || !regexp.MustCompile(`^[0-9a-f]{64}\n$`).MatchString(a) {
		s.Errorf("the secrets are %q and %q", a, b)
	}
	var warnings []string
	for _, o := range steps {
		warnings = append(warnings, o.stderr)
	}
	return warnings
}

func TestNamedSets(t *testing.T) {
	ratings := map[string]string{
		"as5-5e37": "about 85 bits", "as7-7e37": "about 104 bits", "cyclotomic7-13e29": "about 107 bits", "mestre7-7e37": "about 104 bits",
	}
	for _, name := range params.Names() {
		t.Run(name, func(t *testing.T) {
			if set, _ := params.ByName(name); set != params.Default() && name != "as5-5e37" && name != "mestre5-k127" {
				testkit.SkipUnlessLong(t)
			}
			s := newSession(t)
			for step, warning := range s.exercise(name, "") {
				if want := ratings[name]; (want == "") != (warning == "") || !strings.Contains(warning, want) || strings.Count(warning, "\n") > 1 {
					t.Errorf("step %d warns %q, want %q", step, warning, want)
				}
			}
			if s.ok("pubkey carol").stdout != s.read("carol.pub") || s.ok("pubkey --key bob").stdout != s.read("bob.pub") {
				t.Error("pubkey differs from keygen's public key")
			}
			s.write("other", "massage")
			s.refuses(1, "does not verify", "verify -k carol.pub -s m.sig other")

			s.write("set.json", s.ok("params show", name).stdout)
			s.ok("keygen -t kex -o dave --set set.json")
			s.contains(s.read("dave.pub"), "Set: "+name+"\n")
			if dave, bob := s.ok("derive -k alice --peer dave.pub"), s.ok("derive -k alice --peer bob.pub"); dave.stdout == bob.stdout {
				t.Error("two peers give one secret")
			}
			s.contains(s.ok("params list").stdout, name)

			s.write("pass", "x")
			s.ok("passphrase carol --new-passphrase-file pass")
			s.ok("sign -k carol other --passphrase-file pass")
			s.ok("verify m other -k", s.ok("pubkey --one-line carol.pub").stdout)
			s.contains(s.ok("inspect carol m.sig").stdout, "Set:        "+name, "Strength:   about ")
		})
	}
}

func TestCustomSets(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/params/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatal("no parameter files", err)
	}
	for _, path := range paths {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			if strings.HasPrefix(name, "large") && os.Getenv("ETAJAC_TEST_LARGE") == "" {
				t.Skip("validating a large set for each command is slow: set ETAJAC_TEST_LARGE=1")
			}
			testkit.SkipUnlessLong(t)
			s := newSession(t)
			s.exercise(s.testdata("params/"+name), "--insecure")
		})
	}
}

func TestWeakSetNeedsInsecure(t *testing.T) {
	s := newSession(t)
	path := s.testdata("params/even-cofactor.json")
	s.refuses(1, "add --insecure", "keygen -t kex -o x --set", path)
	for _, warning := range s.exercise(path, "--insecure") {
		s.contains(warning, "warning", "weak set")
	}
	for _, line := range []string{"derive -k alice --peer bob.pub", "sign -k carol -o x m", "verify -k carol.pub m", "pubkey carol"} {
		s.refuses(1, "add --insecure", line)
	}
	s.contains(s.ok("inspect bob.pub").stdout, "kex public key", "custom-", "Insecure:")
	if s.ok("params show bob.pub").stdout != s.ok("params show", path).stdout {
		t.Error("the key carries other parameters")
	}
}

// The other tau, -1 - tau, makes a strong custom set of a named curve, with the
// eigenvalue -1 - lambda.
func TestStrongCustomSetNeedsNoFlag(t *testing.T) {
	testkit.SkipUnlessLong(t)
	s := newSession(t)
	var set map[string]string
	s.check(json.Unmarshal([]byte(s.ok("params show cyclotomic5-p129").stdout), &set))
	for root, modulus := range map[string]string{"tau": "p", "lambda": "order"} {
		x, _ := new(big.Int).SetString(set[root], 10)
		m, _ := new(big.Int).SetString(set[modulus], 10)
		set[root] = x.Mod(x.Not(x), m).String()
	}
	data, err := json.Marshal(set)
	s.check(err)
	s.write("set.json", string(data))
	if warnings := strings.Join(s.exercise("set.json", ""), ""); warnings != "" {
		t.Error(warnings)
	}
	s.contains(s.read("bob.pub"), "Set: custom-") // whatever name the file claims
}

func TestKeysAreNeverOverwritten(t *testing.T) {
	s := newSession(t).furnish()
	if info, err := os.Stat("k"); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the private key: %v, %v", info, err)
	}
	s.write("lone.pub", "x")
	s.write("both", s.read("m.sig")+s.read("s"))
	s.write("mixed", s.read("m.sig")+"AGE-SECRET-KEY-1\n")
	s.refuses(2, "k: it already exists", "keygen -t kex -o k")
	s.refuses(2, "lone.pub: it already exists", "keygen -t kex -o lone")
	s.write("noted", strings.Replace(s.read("m.sig"), "Key-ID", "Comment: AGE-SECRET-KEY-1\nKey-ID", 1))
	s.refuses(2, "already exists", "pubkey k -o k")
	s.refuses(2, "already exists", "passphrase k --remove -o s")
	for _, force := range []string{"", "--force"} {
		for _, target := range []string{"s", "s.pub", "k", "./k.pub", "lone.pub", "both", "mixed", "noted"} {
			s.refuses(2, "never overwritten", "sign -k s m "+force, "--out", target)
		}
		s.refuses(2, "the file to sign", "sign -k s -o m.sig m.sig "+force)
	}

	s.write("m", "changed")
	s.refuses(2, "add --force", "sign -k s m")
	s.ok("sign -k s m --force")
	s.ok("verify -k s.pub m")

	if os.Symlink("s", "link") == nil && os.Symlink("nowhere", "dangling") == nil {
		s.refuses(2, "not a regular file", "sign -k s -f -o link m")
		s.refuses(2, "already exists", "keygen -t kex -o dangling")
	}
}

func TestWrongKindIsNamed(t *testing.T) {
	s := newSession(t).furnish()
	s.ok("keygen -t kex -o k2 --set cyclotomic5-p129")
	s.write("set.json", s.ok("params show mestre5-p127").stdout)
	s.write("ssh.pub", "ssh-ed25519 AAAA user@host\n")
	for line, message := range map[string]string{
		"derive -k k.pub --peer k.pub":     "k.pub: wrong kind of file: it is a kex public key, and a kex private key is needed",
		"derive -k k --peer k":             "it is a kex private key, and a kex public key is needed",
		"derive -k k --peer s.pub":         "it is a sign public key",
		"derive -k k --peer k2.pub":        "k is of mestre5-p127, and k2.pub is of cyclotomic5-p129",
		"derive -k k --peer ssh.pub":       "an SSH public key",
		"sign -k k -o x m":                 "it is a kex private key, and a sign private key is needed",
		"sign -k set.json -o x m":          "it is a parameter file",
		"verify -k m.sig m":                "it is a signature, and a sign public key is needed",
		"verify -k s.pub -s s.pub m":       "it is a sign public key, and a signature is needed",
		"verify -k s.pub -s m m.sig":       "holds no etajac key or signature",
		"pubkey k.pub":                     "it is a kex public key, and a private key is needed",
		"params check k.pub":               "it is a kex public key, not a parameter file",
		"params show m.sig":                "it is a signature, not a parameter file",
		"keygen -t kex -o x --set ssh.pub": "an SSH public key, not a parameter file",
		"inspect ssh.pub":                  "an SSH public key",
	} {
		s.refuses(2, message, line)
	}
}

func utf16File(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"))) {
		data = binary.LittleEndian.AppendUint16(data, unit)
	}
	return string(data)
}

func TestFilesFromWindows(t *testing.T) {
	s := newSession(t).furnish()
	s.write("set.json", s.ok("params show mestre5-p127").stdout)
	secret := s.ok("derive -k k --peer k.pub")
	for _, path := range []string{"k", "k.pub", "s.pub", "m.sig", "set.json"} {
		s.write(path, utf16File(s.read(path)))
	}
	if got := s.ok("derive -k k --peer k.pub"); got != secret {
		t.Errorf("got %+v, want %+v", got, secret)
	}
	s.ok("verify -k s.pub m")
	s.contains(s.ok("inspect set.json").stdout, "parameter file", "mestre5-p127", "2^127-1")
	s.write("set.json", `{"family": "mestre",}`)
	s.refuses(2, "malformed parameter file", "inspect set.json")
}

func TestPassphraseFile(t *testing.T) {
	s := newSession(t).furnish()
	s.write("pass", "caf\u00e9 noir\n")
	s.ok("keygen -t kex -o locked --passphrase-file pass")
	want := s.ok("derive -k k --peer locked.pub")
	for _, text := range []string{"caf\u00e9 noir", "cafe\u0301 noir\r\n", utf16File("caf\u00e9 noir\nnote\n")} {
		s.write("pass", text)
		if got := s.ok("derive -k locked --peer k.pub --passphrase-file pass"); got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
	s.ok("keygen -t sign -o signer --passphrase-file pass")
	s.ok("sign -k signer -o x.sig m --passphrase-file pass")
	s.ok("verify -k signer.pub -s x.sig m")
	s.contains(s.ok("inspect locked").stdout, "kex private key", "Passphrase: yes")
	s.contains(s.ok("inspect k").stdout, "Passphrase: none")

	s.write("pass", "caf\u00e9 noir \n")
	s.refuses(2, "ends with a space", "pubkey locked --passphrase-file pass")
	s.refuses(2, "wrong passphrase", "pubkey locked --passphrase-file m")
	s.refuses(2, "use --passphrase-file", "pubkey locked")
	s.refuses(2, "use --passphrase-file", "keygen -t kex -o x --passphrase")
	s.refuses(2, "--passphrase-file is empty", "keygen -t kex -o x --passphrase-file=")
	for text, message := range map[string]string{"\nsecond": "is empty", "caf\xe9": "not Unicode", s.read("k"): "PEM file"} {
		s.write("pass", text)
		s.refuses(2, message, "keygen -t kex -o x --passphrase-file pass")
	}
	if o := s.run("keygen -t kex -o x --passphrase hunter2"); o.status != 2 || strings.Contains(o.stderr, "hunter2") {
		t.Errorf("a passphrase as an argument: %+v", o)
	}
}

func TestPrivateKeyIsNeverNamedPub(t *testing.T) {
	s := newSession(t).furnish()
	s.write("secret.pub", s.read("k"))
	for _, line := range []string{
		"keygen -t kex -o x.pub", "keygen -t kex -o x.PUB", "keygen -t kex -o x.pub.", "passphrase k --remove -o x.pub", "passphrase secret.pub --remove",
	} {
		s.refuses(2, "cannot end in .pub", line)
	}
	s.ok("keygen -t kex -o x.public")
	s.ok("pubkey secret.pub")
}

func TestKeysOfASetNowKnownToBeWeak(t *testing.T) {
	s := newSession(t)
	t.Chdir(s.testdata("keys"))
	const derive = "derive -k descent-kex.key --peer descent-peer.pub"
	if got := s.ok(derive + " --insecure").stdout; got != s.read("descent-secret.txt") {
		t.Errorf("the secret is %s", got)
	}
	if testkit.Long() {
		s.refuses(1, "add --insecure", derive)
		s.ok("verify -k descent-sign.pub -s descent.sig --context sample message.txt --insecure")
		s.contains(s.ok("inspect descent-sign.pub").stdout, "no cost is claimed")
	}
}

func TestComment(t *testing.T) {
	s := newSession(t)
	const comment = "Zo\u00eb <zoe@example.org>"
	s.write("pass", "x")
	s.ok("keygen -t sign -o s --passphrase-file pass --comment", comment)
	s.ok("passphrase s --passphrase-file pass --remove")
	for _, path := range []string{"s", "s.pub"} {
		s.contains(s.ok("inspect", path).stdout, "Comment:    "+comment+"\n")
	}
	if got := s.ok("pubkey s").stdout; got != s.read("s.pub") {
		t.Errorf("pubkey prints\n%s", got)
	}
	s.refuses(2, "one line", "keygen -t kex -o x -C", "a\nb")
}

func TestOneLineAndInlineKeys(t *testing.T) {
	s := newSession(t).furnish()
	secret, line := s.ok("derive -k k --peer k.pub"), s.ok("pubkey --one-line k").stdout
	for _, path := range []string{"k", "s"} {
		key, err := keyfile.ParsePrivateKey([]byte(s.read(path)), nil)
		s.check(err)
		text, err := key.(encoding.TextMarshaler).MarshalText()
		s.check(err)
		s.write(path+".line", string(text)+"\n")
		if s.ok("inspect", path+".line") != s.ok("inspect", path) || s.ok("pubkey", path+".line").stdout != s.read(path+".pub") {
			t.Errorf("%s is another key on one line", path)
		}
	}
	for _, peer := range []string{line, strings.TrimSpace(line), s.read("k.pub")} {
		if got := s.ok("derive -k k.line --peer", peer); got != secret {
			t.Errorf("%s: got %+v, want %+v", peer, got, secret)
		}
	}
	if s.ok("sign -k s.line -o - m").stdout != s.read("m.sig") || s.ok("inspect", line) != s.ok("inspect k.pub") {
		t.Error("a one-line key differs from its file")
	}
	s.refuses(2, "the key on the command line: wrong kind", "verify m -k", line)
	s.ok("passphrase s.line --remove")
	if s.read("s.line") != s.read("s") {
		t.Error("a one-line key is rewritten as another")
	}

	// A file named after a key does not stand in for it.
	s.ok("keygen -t sign -o other")
	if line = strings.TrimSpace(s.ok("pubkey --one-line other").stdout); runtime.GOOS != "windows" {
		s.write(line, s.read("s.pub"))
		s.refuses(1, "names another key", "verify m -k", line)
		s.ok("verify m -k", "./"+line)
	}

	// The peer's set is our own, so its key needs no parameters.
	t.Chdir(s.testdata("keys"))
	line = s.ok("pubkey --one-line custom-peer.pub --insecure").stdout
	if got := s.ok("derive -k custom-kex.key --insecure --peer", line).stdout; got != s.read("custom-secret.txt") {
		t.Errorf("the secret is %s", got)
	}
	s.refuses(2, "does not carry its custom set's parameters", "inspect", line)
}

func TestChangingAPassphrase(t *testing.T) {
	s := newSession(t).furnish()
	plain := s.read("s")
	s.write("one", "1")
	s.write("two", "2")
	s.ok("passphrase s --new-passphrase-file one")
	s.refuses(2, "use --passphrase-file", "pubkey s")
	s.refuses(2, "wrong passphrase", "passphrase s --passphrase-file two --remove")
	s.refuses(2, "use --new-passphrase-file", "passphrase s --passphrase-file one")
	s.ok("passphrase s --passphrase-file one --new-passphrase-file two")
	s.refuses(2, "wrong passphrase", "pubkey s --passphrase-file one")
	s.ok("passphrase s --passphrase-file two --remove --out copy")
	s.contains(s.read("s"), "ENCRYPTED")
	s.ok("passphrase s --passphrase-file two --remove")
	if s.read("s") != plain || s.read("copy") != plain {
		t.Error("the key has changed")
	}

	s.write("env", "TOKEN=1\nKEY='"+plain+"'\n")
	s.refuses(2, "would be lost", "passphrase env --new-passphrase-file one")
	s.refuses(2, "exclude each other", "passphrase s --remove --new-passphrase-file one")
	s.refuses(2, "cannot be -", "passphrase s --remove -o -")
	s.refuses(2, "a private key is needed", "passphrase s.pub --remove")
	s.stdin = strings.NewReader(plain)
	s.refuses(2, "give --out", "passphrase - --remove")

	other := s.read("k")
	s.stdin = readFunc(func(b []byte) (int, error) { s.write("s", other); return copy(b, "3"), io.EOF })
	if o := s.run("passphrase s --new-passphrase-file -"); o.status != 2 || s.read("s") != other {
		t.Errorf("a key that appeared meanwhile was overwritten: %+v", o)
	}
}

func TestInspectSeveral(t *testing.T) {
	s := newSession(t).furnish()
	want := "File:       k\n" + s.ok("inspect k").stdout + "\nFile:       m.sig\n" + s.ok("inspect m.sig").stdout
	if o := s.run("inspect absent k m m.sig"); o.status != 2 || o.stdout != want || !strings.Contains(o.stderr, "2 of 4 files") {
		t.Errorf("got %+v, want\n%s", o, want)
	}
}
