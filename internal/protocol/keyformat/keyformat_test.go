package keyformat

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/pem"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/crypto/argon2"
	"golang.org/x/crypto/chacha20poly1305"

	"github.com/etajac/etajac/group"
)

const (
	samples    = "../../../testdata/keys/"
	passphrase = "caf\u00e9 noir"
)

// must is for steps that are not under test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func text(name string) string      { return string(must(os.ReadFile(samples + name))) }
func sample(name string) *File     { return must(Parse([]byte(text(name)))) }
func groupOf(f *File) *group.Group { return must(group.FromParams(must(f.Set()))) }

// sampleNames lists the keys and signatures.
func sampleNames() []string {
	var names []string
	for _, pattern := range []string{"*.key", "*.pub", "*.sig"} {
		for _, path := range must(filepath.Glob(samples + pattern)) {
			names = append(names, filepath.Base(path))
		}
	}
	return names
}

// open validates an unlocked key.
func open(f *File, g *group.Group) (Key, error) {
	if f.Kind == PrivateKey {
		return f.PrivateKey(g)
	}
	return f.PublicKey(g)
}

// The public package opens and uses the samples.
func TestSamplesAreWrittenAsBefore(t *testing.T) {
	names := sampleNames()
	if len(names) < 32 {
		t.Fatalf("the samples are %q", names)
	}
	for _, name := range names {
		if got := string(sample(name).Marshal()); got != text(name) {
			t.Errorf("%s is now written as\n%s", name, got)
		}
	}
}

// This follows docs/key-files.md, with none of the package's own parsing.
func TestSpecification(t *testing.T) {
	block, _ := pem.Decode([]byte(text("custom-locked.key")))
	h := block.Headers
	parameters, rest, _ := bytes.Cut(block.Bytes, []byte("\n"))
	associated := "ETAJAC ENCRYPTED PRIVATE KEY\nArgon2id: m=64,t=2,p=3\nKey-ID: " + h["Key-ID"] +
		"\nPurpose: sign\nSet: " + h["Set"] + "\nVersion: 1\n" + string(parameters) + "\n"
	aead := must(chacha20poly1305.NewX(argon2.IDKey([]byte(passphrase), rest[:16], 2, 64, 3, 32)))
	seed, err := aead.Open(nil, rest[16:40], rest[40:], []byte(associated))
	if err != nil || !bytes.Equal(seed, must(sample("custom-locked.key").Unlock(passphrase)).payload) {
		t.Errorf("decrypted %x, %v", seed, err)
	}

	block, _ = pem.Decode([]byte(text("default-kex.pub")))
	id := sha256.Sum256(append([]byte("etajac/v1/key-id\nkex\nmestre5-p127\n"), block.Bytes...))
	if got := block.Headers["Key-ID"]; got != hex.EncodeToString(id[:16]) {
		t.Errorf("the Key-ID is %s", got)
	}
	if manual := string(must(os.ReadFile("../../../docs/key-files.md"))); !strings.Contains(manual, text("default-kex.pub")) {
		t.Error("the specification's example is not the sample")
	}
}

func TestMalformed(t *testing.T) {
	for _, c := range []struct {
		name, old, new string
		want           error
		message        string
	}{
		{"default-kex.pub", "Version: 1", "Version: 2\nNew: x", ErrVersion, `version "2"`},
		{"default-kex.pub", "PUBLIC KEY", "TICKET", ErrVersion, "label"},
		{"default-kex.pub", "mestre5-p127", "p\x1b256", ErrVersion, `"p\x1b256" is unknown`},
		{"default-kex.pub", "Version: 1\n", "", ErrFormat, "Version header is missing"},
		{"default-kex.pub", "Version: 1", "Version: 1\nPurpose: sign", ErrFormat, "twice"},
		{"default-kex.pub", "Version: 1", "Version: 1\nArgon2id: x", ErrFormat, "does not belong"},
		{"default-kex.pub", "Key-ID", "my Key-ID", ErrFormat, "stray text"},
		{"default-kex.pub", "Version: 1", "Version: 12", ErrVersion, `version "12"`},
		{"default-kex.pub", "Purpose", "Expires: 2030\nPurpose", ErrFormat, `"Expires" does not belong`},
		{"default-kex.pub", "8JI=", "8JJ=", ErrFormat, "probably wrong"},
		{"default-kex.pub", "-----END", "", ErrFormat, "no END line"},
		{"default-kex.pub", "Purpose: kex", "Purpose: both", ErrFormat, "purpose"},
		{"default-kex.pub", "Key-ID: ", "Key-ID: 0", ErrFormat, "Key-ID"},
		{"default-kex.pub", "\n\n", "\n\n*", ErrFormat, "base64"},
		{"default-kex.pub", "END ETAJAC PUBLIC", "END ETAJAC PRIVATE", ErrFormat, "no END line"},
		{"default-kex.pub", "-----BEGIN", "", ErrFormat, "BEGIN line is missing"},
		{"default-kex.pub", "-----BEGIN", text("default.sig") + "-----BEGIN", ErrKind, "holds several"},
		{"default-kex.pub", "\n\n", strings.Repeat(" ", MaxSize), ErrLimit, "bytes"},
		{"default.sig", "Purpose: sign", "Purpose: kex", ErrFormat, "purpose"},
		{"custom.sig", "custom-", "custom-0", ErrFormat, "digest"},
		{"custom-locked.key", "m=64", "m=262145", ErrLimit, "m=262144,t=16,p=16"},
		{"custom-locked.key", "t=2", "t=17", ErrLimit, "costs"},
		{"custom-locked.key", "p=3", "p=259", ErrLimit, "costs"},
		{"custom-locked.key", "m=64", "m=4294967360", ErrFormat, "cannot be read"},
		{"custom-locked.key", "m=64", "m=064", ErrFormat, "cannot be read"},
		{"custom-locked.key", "m=64", "m=23", ErrFormat, "minimum"},
		{"custom-locked.key", "t=2", "t=0", ErrFormat, "minimum"},
		{"custom-locked.key", "p=3", "p=0", ErrFormat, "minimum"},
	} {
		_, err := Parse([]byte(strings.ReplaceAll(text(c.name), c.old, c.new)))
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s with %.40q: %v", c.name, c.new, err)
		}
	}
	bare, short := sample("custom-kex.pub"), sample("custom-locked.key")
	bare.parameters, bare.payload, short.payload = nil, []byte("key"), short.payload[:lockOverhead]
	for _, f := range []*File{bare, short} {
		if _, err := Parse(f.Marshal()); !errors.Is(err, ErrFormat) {
			t.Errorf("%v with a part missing: %v", f, err)
		}
	}
}

func TestAlteredKeyIsNoticed(t *testing.T) {
	for _, name := range []string{"default-kex.key", "default-kex.pub", "default-sign.key", "default-sign.pub"} {
		f := sample(name)
		for i := range f.payload {
			f.payload[i] ^= 1
			if _, err := open(f, group.Default()); !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), "probably wrong") {
				t.Errorf("%s, byte %d: %v", name, i, err)
			}
			f.payload[i] ^= 1
		}
	}
	f := sample("custom-kex.pub")
	if _, err := open(f, group.Default()); !errors.Is(err, ErrKind) {
		t.Errorf("in another group: %v", err)
	}
	f.SetID = customPrefix + strings.Repeat("0", 64)
	if _, err := f.Set(); !errors.Is(err, ErrFormat) {
		t.Errorf("under another set's name: %v", err)
	}
}

func TestLockCoversTheWholeFile(t *testing.T) {
	for part, alter := range map[string]func(*File){
		"purpose":    func(f *File) { f.Purpose = Kex },
		"set":        func(f *File) { f.SetID = "mestre5-p127" },
		"key ID":     func(f *File) { f.KeyID = strings.Repeat("0", 32) },
		"costs":      func(f *File) { f.costs.MemoryKiB++ },
		"parameters": func(f *File) { f.parameters[3] ^= 1 },
		"salt":       func(f *File) { f.payload[0] ^= 1 },
		"nonce":      func(f *File) { f.payload[saltSize] ^= 1 },
		"ciphertext": func(f *File) { f.payload[prefixSize] ^= 1 },
	} {
		f := sample("custom-locked.key")
		if _, err := f.Unlock(passphrase); err != nil {
			t.Fatal(err)
		}
		alter(f)
		if _, err := f.Unlock(passphrase); !errors.Is(err, ErrPassphrase) {
			t.Errorf("%s: %v", part, err)
		}
	}
	key, costs := sample("default-kex.key"), Costs{8, 1, 1}
	a, b := must(key.Lock(passphrase, costs)), must(key.Lock(passphrase, costs))
	if bytes.Equal(a.payload[:saltSize], b.payload[:saltSize]) || bytes.Contains(a.payload, key.payload) {
		t.Error("the salt repeats, or the key shows")
	}
	if got := must(must(Parse(a.Marshal())).Unlock("cafe\u0301 noir")); !bytes.Equal(got.Marshal(), key.Marshal()) {
		t.Error("unlocking gives another key")
	}
}
