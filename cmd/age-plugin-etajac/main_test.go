package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"filippo.io/age"
	"filippo.io/age/plugin"

	"github.com/etajac/etajac/hybrid/agehybrid"
	. "github.com/etajac/etajac/internal/testkit/keystest"
)

// .ci/age-check runs the plugin under the age command.

const name = "age-plugin-etajac"

// The test binary is the plugin when it has the plugin's name.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == name {
		main()
	}
	os.Exit(m.Run())
}

func call(t *testing.T, status int, stdin string, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if got := run(args, strings.NewReader(stdin), &out, &errs); got != status {
		t.Errorf("%q: status %d, want %d: %s", args, got, status, &errs)
	}
	return out.String(), errs.String()
}

func TestKeygenAndRecipient(t *testing.T) {
	file, _ := call(t, 0, "", "--keygen")
	recipient, _ := call(t, 0, file, "-y")
	if !strings.HasPrefix(recipient, "age1etajac1") || !strings.HasPrefix(file, "# public key: "+recipient+"AGE-PLUGIN-ETAJAC-1") {
		t.Errorf("the recipient of %q is %q", file, recipient)
	}
	if other, _ := call(t, 0, "", "--keygen"); other == file {
		t.Error("two keys are the same")
	}
}

func TestKeyFileIsPrivateAndNeverReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "key")
	call(t, 0, "", "--keygen", "-o", path)
	first := string(Must(os.ReadFile(path)))
	if mode := Must(os.Stat(path)).Mode(); runtime.GOOS != "windows" && mode.Perm() != 0o600 {
		t.Errorf("the mode is %v", mode)
	}
	call(t, failed, "", "--keygen", "-o", path)
	call(t, failed, "", "-y", "-o", path, path)
	if recipient, _ := call(t, 0, "", "-y", path); string(Must(os.ReadFile(path))) != first || !strings.Contains(first, recipient) {
		t.Error("the file changed")
	}
}

func TestRedirectedKey(t *testing.T) {
	f := Must(os.Create(filepath.Join(t.TempDir(), "key")))
	for mode, warns := range map[os.FileMode]bool{0o600: false, 0o644: runtime.GOOS != "windows"} {
		var stderr bytes.Buffer
		if f.Chmod(mode) != nil || run([]string{"--keygen"}, nil, f, &stderr) != 0 || strings.Contains(stderr.String(), "warning") != warns {
			t.Errorf("mode %v gives %q", mode, &stderr)
		}
		if _, stderr := call(t, 0, "", "-y", f.Name()); strings.Contains(stderr, "warning") != warns {
			t.Errorf("reading with mode %v gives %q", mode, stderr)
		}
	}
	if f.Close() != nil || run([]string{"--keygen"}, nil, f, io.Discard) != failed {
		t.Error("a key that was not written is a success")
	}
}

func TestMisuse(t *testing.T) {
	for _, args := range [][]string{
		nil, {"--keygen", "key"}, {"--keygen", "-y"}, {"-y", "a", "b"}, {"--what"}, {"--age-plugin=identity-v1", "--keygen"},
		{"--keygen", "-o", ""}, {"-y", ""},
	} {
		if stdout, stderr := call(t, misused, "", args...); stdout != "" || stderr == "" {
			t.Errorf("%q prints %q and %q", args, stdout, stderr)
		}
	}
	if stdout, _ := call(t, 0, "", "--help"); stdout != usage {
		t.Errorf("the help is %q", stdout)
	}
	call(t, failed, strings.Repeat("#", maxIdentityFile+1), "-y")
	call(t, failed, "# only a comment\n", "-y")
	call(t, failed, "", "--keygen", "-o", filepath.Join(t.TempDir(), "key.pub"))
}

func TestNoMessageShowsAKey(t *testing.T) {
	t.Chdir(t.TempDir())
	file, _ := call(t, 0, "", "--keygen")
	line := strings.Split(file, "\n")[1]
	secret := line[20:]
	for _, text := range []string{line, file, "-----BEGIN ETAJAC PRIVATE KEY-----\n" + secret} {
		for _, args := range [][]string{{"-y", text}, {"-y=" + text}, {"-y", "-o", text}, {"--keygen", "-o", text}, {"--age-plugin=" + text}} {
			if _, stderr := call(t, misused, file, args...); strings.Contains(stderr, secret) {
				t.Errorf("%.60q shows the key", args)
			}
		}
	}
	for _, args := range [][]string{{"-y", secret}, {"-y"}} {
		if _, stderr := call(t, failed, secret, args...); strings.Contains(stderr, secret) {
			t.Errorf("%q shows the key", args)
		}
	}
}

func TestSeveralIdentities(t *testing.T) {
	a, _ := call(t, 0, "", "--keygen")
	b, _ := call(t, 0, "", "--keygen")
	first, _ := call(t, 0, a, "-y")
	second, _ := call(t, 0, b, "-y")
	if both, _ := call(t, 0, a+"\n"+b, "-y"); both != first+second {
		t.Errorf("got %q", both)
	}
	if stdout, stderr := call(t, failed, a+b[:len(b)-2], "-y"); stdout != "" || !strings.Contains(stderr, "line 4") {
		t.Errorf("a damaged one gives %q and %q", stdout, stderr)
	}
}

func TestUnderAgesClient(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOARCH != "amd64" {
		t.Skip("it links to the test binary and runs it, which fails on Windows and under qemu")
	}
	dir := t.TempDir()
	WantError(t, "linking", os.Symlink(Must(os.Executable()), filepath.Join(dir, name)), nil)
	t.Setenv("PATH", dir)
	ui, key := &plugin.ClientUI{}, Must(agehybrid.GenerateIdentity())
	identity := Must(plugin.NewIdentity(string(Must(key.MarshalText())), ui))
	recipient := Must(plugin.NewRecipient(key.Recipient().String(), ui))
	stranger := Must(agehybrid.GenerateIdentity()).Recipient()

	for _, r := range []age.Recipient{recipient, identity.Recipient()} {
		for _, i := range []age.Identity{identity, key} {
			file := Must(age.EncryptReader(strings.NewReader("plain"), stranger, r))
			if plain := Must(io.ReadAll(Must(age.Decrypt(file, i)))); string(plain) != "plain" {
				t.Errorf("got %q", plain)
			}
		}
		if _, err := age.Encrypt(io.Discard, r, Must(age.GenerateX25519Identity()).Recipient()); err == nil || !strings.Contains(err.Error(), "post-quantum") {
			t.Errorf("mixing gives %v", err)
		}
	}
	stanzas := Must(stranger.Wrap(make([]byte, 16)))
	_, err := identity.Unwrap(stanzas)
	WantError(t, "another key's stanza", err, age.ErrIncorrectIdentity)
	stanzas[0].Body = nil
	if _, err := identity.Unwrap(stanzas); err == nil || !strings.Contains(err.Error(), "malformed") {
		t.Errorf("a malformed stanza gives %v", err)
	}
	bad := Must(plugin.NewRecipient(plugin.EncodeRecipient("etajac", []byte("short")), ui))
	if _, err := bad.Wrap(make([]byte, 16)); err == nil || !strings.Contains(err.Error(), "invalid public key") {
		t.Errorf("a bad recipient gives %v", err)
	}
}
