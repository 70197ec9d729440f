package keyfile_test

import (
	"bytes"
	"crypto"
	"crypto/ed25519"
	"crypto/sha512"
	"encoding/hex"
	"encoding/pem"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/keyfile"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
)

const samples = "../testdata/keys/"

func init() { keyformat.WrittenCosts = keyformat.Costs{MemoryKiB: 8, Passes: 1, Lanes: 1} }

// must is for steps that are not under test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func failure[T any](_ T, err error) error { return err }

func sample(name string) []byte { return must(os.ReadFile(samples + name)) }

func TestStoredKeysOpen(t *testing.T) {
	paths := must(filepath.Glob(samples + "*.key"))
	if len(paths) < 12 {
		t.Fatal(paths)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".key")
		data := sample(name + ".key")
		info := must(keyfile.Inspect(data))
		if (info.Locked && name != "custom-locked" || strings.HasPrefix(name, "descent")) && !testkit.Long() {
			continue
		}
		o := &keyfile.Options{Insecure: true, Comment: info.Comment, Passphrase: []byte("caf\u00e9 noir")}
		if shortened, ok := map[string]string{"shortened-koi8": "1", "shortened-tab": "leftright"}[name]; ok {
			o.Passphrase = []byte(shortened)
		}
		key := must(keyfile.ParsePrivateKey(data, o))
		o.Passphrase = nil
		public := key.(interface{ Public() crypto.PublicKey }).Public()
		if got := must(keyfile.MarshalPublicKey(public, o)); !bytes.Equal(got, sample(name+".pub")) {
			t.Errorf("%s has the public key\n%s", name, got)
		}
		if got := must(keyfile.MarshalPrivateKey(key, o)); !info.Locked && !bytes.Equal(got, data) {
			t.Errorf("%s is now written as\n%s", name, got)
		}
	}
}

func TestStoredSecretsAndSignatures(t *testing.T) {
	message := sample("message.txt")
	for _, set := range []string{"default", "k127", "custom", "descent"} {
		o := &keyfile.Options{Context: "sample", Insecure: set == "custom" || set == "descent"}
		key := must(keyfile.ParsePrivateKey(sample(set+"-kex.key"), o)).(*kex.PrivateKey)
		o.Group = key.Group()
		peer := must(keyfile.ParsePublicKey(sample(set+"-peer.pub"), o)).(*kex.PublicKey)
		if got := hex.EncodeToString(must(key.ECDH(peer))); got+"\n" != string(sample(set+"-secret.txt")) {
			t.Errorf("%s: the secret is %s", set, got)
		}
		signer := must(keyfile.ParsePrivateKey(sample(set+"-sign.key"), o)).(*sign.PrivateKey)
		if got := must(keyfile.Sign(signer, iotest.OneByteReader(bytes.NewReader(message)), o)); !bytes.Equal(got, sample(set+".sig")) {
			t.Errorf("%s: the signature is\n%s", set, got)
		}
		public := must(keyfile.ParsePublicKey(sample(set+"-sign.pub"), o)).(*sign.PublicKey)
		if err := keyfile.Verify(public, bytes.NewReader(message), sample(set+".sig"), o); err != nil {
			t.Errorf("%s: %v", set, err)
		}
		o.Context = ""
		if err := keyfile.Verify(public, bytes.NewReader(message), sample(set+".sig"), o); !errors.Is(err, sign.ErrSignature) {
			t.Errorf("%s in another context: %v", set, err)
		}
	}
}

func TestPastedKeys(t *testing.T) {
	want := must(keyfile.ParsePublicKey(sample("pasted/one-line.pub"), nil)).(*sign.PublicKey)
	if err := keyfile.Verify(want, bytes.NewReader(sample("pasted/message.txt")), sample("pasted/message.txt.sig"), nil); err != nil {
		t.Fatal(err)
	}
	for _, path := range must(filepath.Glob(samples + "pasted/*.pub")) {
		key, err := keyfile.ParsePublicKey(must(os.ReadFile(path)), nil)
		if filepath.Base(path) != "mistyped.pub" {
			if !want.Equal(key) {
				t.Errorf("%s: %v, %v", path, key, err)
			}
		} else if key != nil || !errors.Is(err, keyfile.ErrFormat) || !strings.Contains(err.Error(), "a character is probably wrong") {
			t.Errorf("%s: %v, %v", path, key, err)
		}
	}
}

func TestSignatureIsPrehashed(t *testing.T) {
	key := must(sign.GenerateKey(group.Default(), nil))
	block, _ := pem.Decode(must(keyfile.Sign(key, strings.NewReader("data"), nil)))
	digest := sha512.Sum512([]byte("data"))
	if err := sign.VerifyWithOptions(key.PublicKey(), digest[:], block.Bytes, &sign.Options{Prehashed: true}); err != nil {
		t.Error(err)
	}
}

func TestWeakSetsAreRefusedUnlessAsked(t *testing.T) {
	insecure := &keyfile.Options{Insecure: true}
	custom := must(keyfile.ParsePublicKey(sample("custom-sign.pub"), insecure)).(*sign.PublicKey).Group()
	for g, want := range map[*group.Group]error{
		custom: params.ErrWeak, must(group.ByName("as5-5e37")): params.ErrWeak, must(group.ByName("mestre7-7e37")): nil,
	} {
		key := must(sign.GenerateKey(g, nil))
		public := key.PublicKey()
		for i, err := range []error{
			failure(keyfile.MarshalPublicKey(public, nil)),
			failure(keyfile.MarshalPrivateKey(key, nil)),
			failure(keyfile.ParsePublicKey(must(keyfile.MarshalPublicKey(public, insecure)), nil)),
			failure(keyfile.ParsePrivateKey(must(keyfile.MarshalPrivateKey(key, insecure)), nil)),
			failure(keyfile.ParsePublicKey(must(public.MarshalText()), &keyfile.Options{Group: g})),
			failure(keyfile.Sign(key, strings.NewReader(""), nil)),
			keyfile.Verify(public, strings.NewReader(""), must(keyfile.Sign(key, strings.NewReader(""), insecure)), nil),
		} {
			if !errors.Is(err, want) {
				t.Errorf("%s, call %d: got %v, want %v", g.ID(), i, err, want)
			}
		}
	}
}

func TestOneLineKeyOfACustomSet(t *testing.T) {
	o := &keyfile.Options{Insecure: true}
	key := must(keyfile.ParsePrivateKey(sample("custom-kex.key"), o)).(*kex.PrivateKey)
	line := append(must(key.MarshalText()), '\n')
	if _, err := keyfile.ParsePrivateKey(line, o); !errors.Is(err, keyfile.ErrKind) || !strings.Contains(err.Error(), "Options.Group") {
		t.Error(err)
	}
	o.Group = key.Group()
	if got, err := keyfile.ParsePrivateKey(line, o); !key.Equal(got) {
		t.Error(err)
	}
}

func TestPassphraseAndComment(t *testing.T) {
	key := must(kex.GenerateKey(group.K127(), nil))
	o := &keyfile.Options{Passphrase: []byte("a\tb"), Comment: "bob@work"}
	locked, public := must(keyfile.MarshalPrivateKey(key, o)), must(keyfile.MarshalPublicKey(key.PublicKey(), o))
	block, _ := pem.Decode(public)
	want := keyfile.Info{Kind: "public key", Purpose: "kex", SetID: "mestre5-k127", KeyID: block.Headers["Key-ID"], Comment: "bob@work"}
	if got := *must(keyfile.Inspect(public)); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	want.Kind, want.Locked = "private key", true
	if got := *must(keyfile.Inspect(locked)); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got, err := keyfile.ParsePrivateKey(locked, o); !key.Equal(got) {
		t.Error(err)
	}
	for _, wrong := range []*keyfile.Options{nil, {Passphrase: []byte("ab")}} {
		if got, err := keyfile.ParsePrivateKey(locked, wrong); got != nil || !errors.Is(err, keyfile.ErrPassphrase) {
			t.Errorf("%v: %v, %v", wrong, got, err)
		}
	}
	// The command could not open a key under any of these.
	for _, passphrase := range []string{"", "a\n", "caf\xe9", "a\x00", "\ufeffa"} {
		if data, err := keyfile.MarshalPrivateKey(key, &keyfile.Options{Passphrase: []byte(passphrase)}); data != nil || err == nil {
			t.Errorf("%q is accepted", passphrase)
		}
	}
}

func TestRefusals(t *testing.T) {
	key, other := must(sign.GenerateKey(group.Default(), nil)), must(sign.GenerateKey(group.Default(), nil))
	signature := must(keyfile.Sign(key, strings.NewReader(""), nil))
	errRead := errors.New("bad sector")
	broken, long := iotest.ErrReader(errRead), &keyfile.Options{Context: strings.Repeat("c", 256)}
	for i, c := range [][2]error{
		{keyfile.ErrKind, failure(keyfile.ParsePublicKey(sample("default-kex.key"), nil))},
		{keyfile.ErrKind, failure(keyfile.ParsePublicKey(must(key.MarshalText()), nil))},
		{keyfile.ErrKind, failure(keyfile.ParsePrivateKey(sample("default-kex.pub"), nil))},
		{keyfile.ErrKind, failure(keyfile.ParsePublicKey(signature, nil))},
		{keyfile.ErrKind, failure(keyfile.ParsePublicKey(sample("k127-kex.pub"), &keyfile.Options{Group: group.Default()}))},
		{keyfile.ErrKind, failure(keyfile.Inspect(nil))},
		{keyfile.ErrKind, keyfile.Verify(key.PublicKey(), broken, sample("default-sign.pub"), nil)},
		{keyfile.ErrLimit, failure(keyfile.Inspect(make([]byte, 1<<20+1)))},
		{keyfile.ErrVersion, failure(keyfile.Inspect([]byte("etajac-v1:kex-public:new:00")))},
		{sign.ErrNoGroup, failure(keyfile.ParsePublicKey(sample("k127-kex.pub"), &keyfile.Options{Group: new(group.Group)}))},
		{sign.ErrPurpose, failure(keyfile.MarshalPublicKey(key, nil))},
		{sign.ErrPurpose, failure(keyfile.MarshalPublicKey(nil, nil))},
		{sign.ErrPurpose, failure(keyfile.MarshalPrivateKey(ed25519.PrivateKey{}, nil))},
		{sign.ErrNoKey, failure(keyfile.MarshalPublicKey((*kex.PublicKey)(nil), nil))},
		{sign.ErrNoKey, failure(keyfile.MarshalPrivateKey(new(sign.PrivateKey), nil))},
		{sign.ErrNoKey, failure(keyfile.MarshalPrivateKey((*kex.PrivateKey)(nil), nil))},
		{sign.ErrNoKey, failure(keyfile.Sign(nil, broken, nil))},
		{sign.ErrNoKey, keyfile.Verify(nil, broken, signature, nil)},
		{sign.ErrOptions, failure(keyfile.Sign(key, broken, long))},
		{sign.ErrOptions, keyfile.Verify(key.PublicKey(), broken, signature, long)},
		{sign.ErrSignature, keyfile.Verify(other.PublicKey(), broken, signature, nil)},
		{sign.ErrSignature, keyfile.Verify(key.PublicKey(), strings.NewReader("x"), signature, nil)},
		{errRead, failure(keyfile.Sign(key, broken, nil))},
		{errRead, keyfile.Verify(key.PublicKey(), broken, signature, nil)},
	} {
		if !errors.Is(c[1], c[0]) || !strings.HasPrefix(c[1].Error(), "keyfile: ") {
			t.Errorf("case %d: got %v, want %v", i, c[1], c[0])
		}
	}
	if keyfile.Verify(key.PublicKey(), nil, signature, nil) == nil {
		t.Error("a nil reader passes for empty data")
	}
}

func TestOptionsHideThePassphrase(t *testing.T) {
	o := &keyfile.Options{Passphrase: []byte("hunter2"), Context: "nightly"}
	const want = `keyfile.Options{Passphrase:redacted Comment:"" Context:"nightly" Group:<nil> Insecure:false}`
	for _, got := range []string{fmt.Sprint(o), fmt.Sprintf("%s", *o), fmt.Sprintf("%#v", o), slog.AnyValue(o).Resolve().String()} {
		if got != want {
			t.Errorf("got %s", got)
		}
	}
}
