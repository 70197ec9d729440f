package main

import (
	"crypto/sha512"
	"encoding/pem"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/sign"
)

func TestVerifyRejects(t *testing.T) {
	s := newSession(t).furnish()
	s.ok("keygen -t sign -o other")
	s.ok("keygen -t sign -o far --set cyclotomic5-p129")
	s.ok("sign -k s -o c.sig m --context mail")
	s.ok("verify -k s.pub -s c.sig m --context mail")
	s.refuses(1, "names another key", "verify -k other.pub m")
	s.refuses(1, "of the set mestre5-p127, and the key is of cyclotomic5-p129", "verify -k far.pub m")
	s.refuses(1, "the context", "verify -k s.pub -s c.sig m")
	s.refuses(1, "the context", "verify -k s.pub m --context mail")

	block, _ := pem.Decode([]byte(s.read("m.sig")))
	for i := range block.Bytes {
		if i%9 != 0 && !testkit.Long() {
			continue
		}
		block.Bytes[i] ^= 1
		s.write("bad.sig", string(pem.EncodeToMemory(block)))
		block.Bytes[i] ^= 1
		s.refuses(1, "does not verify", "verify -k s.pub -s bad.sig m")
	}
	block.Bytes = block.Bytes[1:]
	s.write("bad.sig", string(pem.EncodeToMemory(block)))
	s.refuses(1, "63 bytes, not 64", "verify -k s.pub -s bad.sig m")
	s.write("bad.sig", s.read("m.sig")[:200])
	s.refuses(2, "cut short", "verify -k s.pub -s bad.sig m")
}

func TestStatusZeroMeansVerified(t *testing.T) {
	s := newSession(t).furnish()
	s.contains(s.ok("verify --help").stdout, "Usage:")
	s.contains(s.ok("verify -h").stdout, "Usage:")
	for _, line := range []string{"-k s.pub -h", "-k s.pub --help", "-k s.pub m -h", "-k s.pub -qh m", "-h m", "-k s.pub --help=true m"} {
		s.refuses(2, "nothing was verified", "verify "+line)
	}
	s.refuses(2, "more than once", "verify -k s.pub -s absent -s m.sig m")
	s.refuses(2, "more than once", "verify -k s.pub --context a --context= m")

	// What "verify -k other.pub *" becomes, among files with hostile names.
	s.ok("keygen -t sign -o other")
	for _, name := range []string{"-h", "--help", "--help=false", "-q", "--insecure", "--key=s.pub", "-ks.pub", "--sig=m.sig", "--"} {
		s.write(name, "message")
		s.refuses(2, "./-", "verify -k other.pub "+name+" m")
		s.refuses(2, "./-", "verify -k s.pub "+name+" m")
		s.ok("verify -k s.pub -s m.sig -- " + name)
		s.check(os.Remove(name))
	}
}

func TestSeveralFilesAndKeys(t *testing.T) {
	s := newSession(t).furnish()
	s.ok("keygen -t sign -o other --set mestre5-k127")
	s.ok("keygen -t sign -o third")
	for _, name := range []string{"a", "b", "c"} {
		s.write(name, name)
	}
	s.refuses(2, "absent", "sign -k other a absent b")
	s.refuses(2, "add --force", "sign -k other a m")
	s.refuses(2, "the file to sign", "sign -k other -f m m.sig")
	s.ok("sign -k other a b ./a")
	s.ok("sign -k third c")
	for _, keys := range []string{"-k s.pub -k other.pub", "-k other.pub -k s.pub -k other.pub"} {
		if o := s.ok("verify a m b " + keys); strings.Count(o.stdout, "Good signature") != 3 {
			t.Errorf("%s: %+v", keys, o)
		}
	}
	s.refuses(2, "absent", "verify -k absent -k s.pub m")
	s.refuses(2, "a sign public key is needed", "verify -k s.pub -k k.pub m")
	s.write("b", "changed")
	for files, status := range map[string]int{"b a": 1, "a b": 1, "c a": 1, "a absent": 2, "absent b a": 2} {
		o := s.run("verify -k s.pub -k other.pub " + files)
		if o.status != status || strings.Count(o.stdout, "\n") != 1 || !strings.Contains(o.stdout, "on a by") {
			t.Errorf("%s: got %+v, want status %d", files, o, status)
		}
	}

	// Were each key tried in turn, the second would see an empty stream.
	s.write("empty", "")
	s.ok("sign -k s empty")
	s.refuses(1, "does not verify", "verify -k s.pub -k s.pub -s empty.sig m")
}

func TestPastedKeys(t *testing.T) {
	s := newSession(t)
	t.Chdir(s.testdata("keys/pasted"))
	paths, _ := filepath.Glob("*.pub")
	if len(paths) < 11 {
		t.Fatal(paths)
	}
	for _, path := range paths {
		for _, key := range []string{path, s.read(path)} {
			if path == "mistyped.pub" {
				s.refuses(2, "a character is probably wrong", "verify message.txt -k", key)
			} else {
				s.ok("verify message.txt -k", key)
			}
		}
	}
}

// A program with encoding/pem and package sign verifies what the command signs.
func TestSignStream(t *testing.T) {
	s := newSession(t).furnish()
	public, _ := pem.Decode([]byte(s.read("s.pub")))
	key, err := sign.NewPublicKey(group.Default(), public.Bytes)
	s.check(err)
	for _, message := range []string{"", strings.Repeat("0123456789\r\n", 50_000)} {
		s.stdin = iotest.DataErrReader(strings.NewReader(message))
		text := s.ok("sign -k s --context c -").stdout
		block, _ := pem.Decode([]byte(text))
		digest := sha512.Sum512([]byte(message))
		s.check(sign.VerifyWithOptions(key, digest[:], block.Bytes, &sign.Options{Context: "c", Prehashed: true}))

		s.write("m.sig", text)
		s.stdin = strings.NewReader(message)
		if o := s.ok("verify - -q -k s.pub -s m.sig --context c"); o != (outcome{}) {
			t.Errorf("not quiet: %+v", o)
		}
	}
	s.stdin = io.MultiReader(strings.NewReader("start"), iotest.ErrReader(errors.New("bad sector")))
	s.refuses(2, "standard input: bad sector", "sign -k s -o x.sig -")
}

type readFunc func([]byte) (int, error)

func (f readFunc) Read(b []byte) (int, error) { return f(b) }

func TestSignKeepsNoData(t *testing.T) {
	const size = 16 << 20
	s := newSession(t).furnish()
	s.stdin = io.LimitReader(readFunc(func(b []byte) (int, error) { return len(b), nil }), size)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	s.ok("sign -k s -")
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > size/4 {
		t.Errorf("allocated %d bytes to sign %d", used, size)
	}
}

func TestKeyThatAppearsDuringSigningSurvives(t *testing.T) {
	s := newSession(t).furnish()
	key := s.read("k")
	s.stdin = readFunc(func([]byte) (int, error) {
		s.write("m.sig", key)
		return 0, io.EOF
	})
	if o := s.run("sign -k s --force -o m.sig -"); o.status != 2 || s.read("m.sig") != key {
		t.Errorf("the key was overwritten: %+v", o)
	}
}

func TestTransferLine(t *testing.T) {
	for total, want := range map[int64]string{
		1e10: "Signing: 25% of 10.0 GB, 500.0 MB/s, 15s left",
		-1:   "Signing: 2.5 GB, 500.0 MB/s",
	} {
		if got := transferLine("Signing", 25e8, total, 5*time.Second); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
