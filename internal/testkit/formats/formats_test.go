package formats

import (
	"bytes"
	"crypto/sha512"
	"encoding"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/dhkem"
	"github.com/etajac/etajac/internal/testkit"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
)

type hexBytes []byte

func (h hexBytes) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, h), nil }

func (h *hexBytes) UnmarshalText(text []byte) error { return (*vectors.Hex)(h).UnmarshalText(text) }

// sample is a file of testdata/formats, whose README describes the members.
type sample struct {
	Inputs inputs

	HashToScalar, HashToElement, Uncompressed hexBytes

	KexPrivate, KexPublic, SignPrivate, SignPublic marshalled

	Ciphertext, ECDH, KEMSecret, AuthKEMSecret hexBytes
	Signature, PrehashedSignature              hexBytes
}

type inputs struct {
	Message, DST, Context                  string
	Seed, EphemeralSeed, SenderSeed, Noise hexBytes
}

type marshalled struct {
	Bytes, Binary hexBytes
	Text          string
}

type key interface {
	Bytes() []byte
	encoding.BinaryMarshaler
	encoding.TextMarshaler
	encoding.BinaryUnmarshaler
	encoding.TextUnmarshaler
}

func marshal(k key) marshalled {
	return marshalled{k.Bytes(), Must(k.MarshalBinary()), string(Must(k.MarshalText()))}
}

func (m model) sample(in inputs) sample {
	msg, digest := []byte(in.Message), sha512.Sum512([]byte(in.Message))
	hashed := m.hashToElement(msg, in.DST)
	b, e, s := m.deriveKey(in.Seed), m.deriveKey(in.EphemeralSeed), m.deriveKey(in.SenderSeed)
	recipient := m.generator.ScalarMultVarTime(b)
	ciphertext, dh := m.enc(m.generator.ScalarMultVarTime(e)), m.ecdh(e, recipient)
	context := slices.Concat(ciphertext, m.enc(recipient))
	public, signature := m.signer(in.Seed)
	return sample{
		in,
		m.scalarBytes(m.hashToScalar(msg, in.DST)), m.enc(hashed), m.uncompressed(hashed),
		m.marshal("kex-private", m.scalarBytes(b)), m.marshal("kex-public", m.enc(recipient)),
		m.marshal("sign-private", in.Seed), m.marshal("sign-public", public),
		ciphertext, dh, m.secret(dh, context),
		m.secret(slices.Concat(dh, m.ecdh(s, recipient)), slices.Concat(context, m.enc(m.generator.ScalarMultVarTime(s)))),
		signature(0, "", msg, nil), signature(1, in.Context, digest[:], in.Noise),
	}
}

func librarySample(g *group.Group, in inputs) sample {
	msg, dst := []byte(in.Message), []byte(in.DST)
	hashed, signer := g.HashToElement(msg, dst), Must(sign.NewPrivateKey(g, in.Seed))
	b, e, s := Must(kex.DeriveKey(g, in.Seed)), Must(kex.DeriveKey(g, in.EphemeralSeed)), Must(kex.DeriveKey(g, in.SenderSeed))
	var noise io.Reader
	if len(in.Noise) > 0 {
		noise = bytes.NewReader(in.Noise)
	}
	return sample{
		in,
		g.HashToScalar(msg, dst).Bytes(), hashed.Bytes(), hashed.BytesUncompressed(),
		marshal(b), marshal(b.PublicKey()), marshal(signer), marshal(signer.PublicKey()),
		e.PublicKey().Bytes(), Must(b.ECDH(e.PublicKey())), Must(b.Decapsulate(e.PublicKey().Bytes())),
		Must(dhkem.AuthDecap(dhkem.SuiteOf(g), e.PublicKey(), b, s.PublicKey())),
		sign.Sign(signer, msg), Must(signer.SignMessage(noise, msg, &sign.Options{Context: in.Context, Prehashed: true})),
	}
}

func (s sample) String() string { return string(Must(json.MarshalIndent(s, "", "  "))) + "\n" }

func wantSame(t *testing.T, what string, got, want sample) {
	t.Helper()
	wantLines := strings.Split(want.String(), "\n")
	for i, line := range strings.Split(got.String(), "\n") {
		if line != wantLines[i] {
			t.Errorf("%s has\n%s\nwant\n%s", what, line, wantLines[i])
		}
	}
}

func read(t *testing.T, path ...string) []byte {
	return Must(os.ReadFile(filepath.Join(vectors.ModuleRoot(t), filepath.Join(path...))))
}

func load(t *testing.T, name string) (s sample) {
	WantError(t, name, json.Unmarshal(read(t, "testdata", "formats", name+".json"), &s), nil)
	return s
}

func TestSamplesOpen(t *testing.T) {
	for _, name := range params.Names() {
		g, s := Named(name), load(t, name)
		wantSame(t, name, librarySample(g, s.Inputs), s)

		var public sign.PublicKey
		for _, row := range []struct {
			k    key
			want marshalled
		}{{new(kex.PrivateKey), s.KexPrivate}, {new(kex.PublicKey), s.KexPublic}, {new(sign.PrivateKey), s.SignPrivate}, {&public, s.SignPublic}} {
			WantError(t, name, row.k.UnmarshalBinary(row.want.Binary), nil)
			first := row.k.Bytes()
			WantError(t, name, row.k.UnmarshalText([]byte(row.want.Text)), nil)
			if !bytes.Equal(first, row.want.Bytes) || !bytes.Equal(row.k.Bytes(), first) {
				t.Errorf("%s opens as another key", row.want.Text)
			}
		}
		digest := sha512.Sum512([]byte(s.Inputs.Message))
		WantError(t, name, sign.VerifyWithOptions(&public, []byte(s.Inputs.Message), s.Signature, nil), nil)
		WantError(t, name, sign.VerifyWithOptions(&public, digest[:], s.PrehashedSignature, &sign.Options{Context: s.Inputs.Context, Prehashed: true}), nil)
		if Must(g.NewIdentity().SetBytes(s.HashToElement)).Equal(Must(g.NewIdentity().SetBytes(s.Uncompressed))) != 1 {
			t.Errorf("%s: the two forms of an element differ", name)
		}
	}
}

func TestSamplesFollowThePage(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		if !testkit.Long() && g.Params().Endomorphism().Curve().Field().Degree() > 1 {
			t.Skip("the general layer is slow over extension fields")
		}
		s := load(t, g.Name())
		wantSame(t, "the file", s, newModel(g.Params()).sample(s.Inputs))
	})
}

// Tiny sets reach the rules about 0, and the large one needs two blocks for a scalar.
func TestCustomSetsFollowThePage(t *testing.T) {
	for name, count := range map[string]byte{"tiny-f5": 24, "even-cofactor": 3, "even-cofactor-genus3": 1, "large-prime": 1} {
		if !testkit.Long() {
			count /= 4
		}
		if count == 0 {
			continue
		}
		g := Custom(t, name)
		m := newModel(g.Params())
		for i := range count {
			seed := func(role byte) []byte { return bytes.Repeat([]byte{role, i}, 16) }
			in := inputs{strings.Repeat("m", int(i)), strings.Repeat("d", 150*int(i%3)), strings.Repeat("c", 255-int(i)), seed(1), seed(2), seed(3), nil}
			wantSame(t, name, librarySample(g, in), m.sample(in))
		}
	}
}

func TestDecompressionFollowsThePage(t *testing.T) {
	check := func(g *group.Group, m model, b []byte) {
		want, ok := m.decompress(b)
		if got, err := g.NewIdentity().SetBytes(b); (err == nil) != ok || ok && !bytes.Equal(got.BytesUncompressed(), m.uncompressed(want)) {
			t.Errorf("%s: %x gives the error %v, and valid is %v", g.Name(), b, err, ok)
		}
	}
	tiny := Custom(t, "tiny-f5")
	for b := range 256 {
		check(tiny, newModel(tiny.Params()), []byte{byte(b)})
	}
	if !testkit.Long() {
		return
	}
	g := group.Default()
	m, file := newModel(g.Params()), vectors.Load(t, g.Name())
	for _, row := range file.Elements {
		check(g, m, row.Bytes)
	}
	for _, row := range file.Invalid {
		if len(row.Bytes) == g.ElementSize() {
			check(g, m, row.Bytes)
		}
	}
}

func TestFiguresOnThePage(t *testing.T) {
	page, lines := string(read(t, "docs", "formats.md")), []string{load(t, "mestre5-p127").SignPublic.Text}
	for _, name := range params.Names() {
		g := Named(name)
		lines = append(lines, fmt.Sprintf("| `%s` | %d | %d | %d | %d | %d |", name, g.ScalarSize(), g.ElementSize(), g.UncompressedSize(), sign.SignatureSize(g), g.UniformSize()))
	}
	for _, line := range lines {
		if !strings.Contains(page, line) {
			t.Errorf("the page lacks %s", line)
		}
	}
}

// ETAJAC_NEW_SAMPLE=NAME writes the sample of a new set. It replaces none.
func TestWriteNewSample(t *testing.T) {
	name := os.Getenv("ETAJAC_NEW_SAMPLE")
	if name == "" {
		t.Skip("ETAJAC_NEW_SAMPLE is not set")
	}
	s := newModel(Named(name).Params()).sample(load(t, "mestre5-p127").Inputs)
	f := Must(os.OpenFile(filepath.Join(vectors.ModuleRoot(t), "testdata", "formats", name+".json"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644))
	_, err := f.WriteString(s.String())
	WantError(t, name, errors.Join(err, f.Close()), nil)
}
