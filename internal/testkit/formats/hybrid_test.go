package formats

import (
	"bytes"
	"crypto/ecdh"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/sha3"
	"encoding/base64"
	"encoding/json"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cloudflare/circl/kem/mlkem/mlkem768"
	"github.com/cloudflare/circl/kem/xwing"
	"golang.org/x/crypto/chacha20poly1305"

	"github.com/etajac/etajac/encoding"
	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/hybrid/circlhybrid"
	. "github.com/etajac/etajac/internal/testkit/keystest"
)

// hybridSample is a JSON file of testdata/hybrid.
type hybridSample struct {
	Seed, EncapsulationSeed hexBytes
	Private, Public         marshalled
	Ciphertext, Secret      hexBytes
}

func combiner(inputs ...[]byte) []byte {
	secret := sha3.Sum256(slices.Concat(inputs...))
	return secret[:]
}

// hybridKey uses circl's ML-KEM, where the library uses crypto/mlkem.
type hybridKey struct {
	model
	lattice   *mlkem768.PrivateKey
	b         *big.Int
	ek, point []byte
}

func (m model) hybridKey(seed []byte) hybridKey {
	expanded := sha3.SumSHAKE256(slices.Concat(m.tag("hybrid-key"), seed), 96)
	ek, dk := mlkem768.NewKeyFromSeed(expanded[:64])
	b := m.deriveKey(expanded[64:])
	return hybridKey{m, dk, b, Must(ek.MarshalBinary()), m.enc(m.generator.ScalarMultVarTime(b))}
}

// inputs returns what the combiner takes for a ciphertext.
func (k hybridKey) inputs(ciphertext []byte) [][]byte {
	label, share := k.label("hybrid-kem"), ciphertext[1088:]
	return [][]byte{
		Must(mlkem768.Scheme().Decapsulate(k.lattice, ciphertext[:1088])), k.ecdh(k.b, Must(encoding.Decode(k.curve, share))),
		share, k.point, append([]byte(label), byte(len(label))),
	}
}

func (m model) hybridSample(seed, encapsulationSeed []byte) hybridSample {
	k := m.hybridKey(seed)
	ciphertext, _, err := mlkem768.Scheme().EncapsulateDeterministically(k.lattice.Public(), encapsulationSeed[:32])
	ciphertext = append(Must(ciphertext, err), m.enc(m.generator.ScalarMultVarTime(m.deriveKey(encapsulationSeed[32:])))...)
	return hybridSample{
		seed, encapsulationSeed, m.marshal("hybrid-private", seed), m.marshal("hybrid-public", slices.Concat(k.ek, k.point)),
		ciphertext, combiner(k.inputs(ciphertext)...),
	}
}

func loadHybrid(t *testing.T, name string) (s hybridSample) {
	WantError(t, name, json.Unmarshal(read(t, "testdata", "hybrid", name+".json"), &s), nil)
	return s
}

func libraryHybridSample(t *testing.T, g *group.Group, seed, encapsulationSeed []byte) hybridSample {
	k := Must(hybrid.NewPrivateKey(g, seed))
	ciphertext, secret, err := circlhybrid.New(g).EncapsulateDeterministically(Must(circlhybrid.FromPublicKey(k.PublicKey())), encapsulationSeed)
	if !bytes.Equal(Must(k.Decapsulate(ciphertext)), Must(secret, err)) {
		t.Error("the two sides differ")
	}
	return hybridSample{seed, encapsulationSeed, marshal(k), marshal(k.PublicKey()), ciphertext, secret}
}

func TestHybridSamplesOpen(t *testing.T) {
	for _, name := range []string{"mestre5-p127", "mestre5-k127", "as7-7e37"} {
		g, s := Named(name), loadHybrid(t, name)
		if !reflect.DeepEqual(libraryHybridSample(t, g, s.Seed, s.EncapsulationSeed), s) {
			t.Errorf("%s: the library gives another sample", name)
		}
		k := Must(hybrid.ParsePrivateKey(g, []byte(s.Private.Text)))
		if !k.Equal(Must(hybrid.ParsePrivateKey(g, s.Private.Binary))) ||
			!k.PublicKey().Equal(Must(hybrid.ParsePublicKey(g, []byte(s.Public.Text)))) || !k.PublicKey().Equal(Must(hybrid.ParsePublicKey(g, s.Public.Binary))) {
			t.Errorf("%s opens as another key", name)
		}
	}
}

func TestHybridFollowsThePage(t *testing.T) {
	s := loadHybrid(t, "mestre5-k127")
	Each(t, func(t *testing.T, g *group.Group) {
		if g.Params().Endomorphism().Curve().Field().Degree() > 1 && g.Name() != "as7-7e37" {
			t.Skip("the general layer is slow over extension fields, so one stands for them all")
		}
		if !reflect.DeepEqual(libraryHybridSample(t, g, s.Seed, s.EncapsulationSeed), newModel(g.Params()).hybridSample(s.Seed, s.EncapsulationSeed)) {
			t.Error("the library and the page differ")
		}
	}, "tiny-f5")
}

// With X25519 in place of the group, and X-Wing's label, the combiner gives circl's X-Wing.
func TestCombinerIsXWings(t *testing.T) {
	seed := bytes.Repeat([]byte{7}, xwing.SeedSize)
	_, public := xwing.DeriveKeyPairPacked(seed)
	want, ciphertext, err := xwing.Encapsulate(public, nil)
	expanded := sha3.SumSHAKE256(seed, 96)
	_, lattice := mlkem768.NewKeyFromSeed(expanded[:64])
	dh := Must(Must(ecdh.X25519().NewPrivateKey(expanded[64:])).ECDH(Must(ecdh.X25519().NewPublicKey(ciphertext[1088:]))))
	got := combiner(Must(mlkem768.Scheme().Decapsulate(lattice, ciphertext[:1088])), dh, ciphertext[1088:], public[1184:], []byte(`\.//^\`))
	if err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %x, want %x, %v", got, want, err)
	}
}

func TestHybridSecretDependsOnEachInput(t *testing.T) {
	k := Must(hybrid.GenerateKey(group.K127(), nil))
	secret, ciphertext := k.PublicKey().Encapsulate()
	inputs := newModel(k.Group().Params()).hybridKey(k.Bytes()).inputs(ciphertext)
	if !bytes.Equal(combiner(inputs...), secret) {
		t.Fatal("the library's secret is not the combiner's")
	}
	for i, name := range []string{"ML-KEM's secret", "the shared element", "the ephemeral key", "the recipient's key", "the label"} {
		flipped := bytes.Clone(inputs[i])
		flipped[len(flipped)/2] ^= 1
		for _, other := range [][]byte{flipped, nil} {
			if bytes.Equal(combiner(slices.Replace(slices.Clone(inputs), i, i+1, other)...), secret) {
				t.Errorf("the secret does not depend on %s", name)
			}
		}
	}
}

// Debian's age wrote the sample. Its header's MAC shows that the page gives the right file key.
func TestAgeSampleFollowsThePage(t *testing.T) {
	lines := strings.SplitAfterN(string(read(t, "testdata", "hybrid", "message.txt.age")), "\n", 5)
	decode := func(line, prefix string) []byte {
		return Must(base64.RawStdEncoding.DecodeString(strings.TrimPrefix(line, prefix)))
	}
	ciphertext, body, mac := decode(lines[1], "-> etajac/mlkem768k127 "), decode(lines[2], ""), decode(lines[3], "--- ")
	k := newModel(group.K127().Params()).hybridKey(loadHybrid(t, "mestre5-k127").Seed)
	wrapKey := Must(hkdf.Key(sha256.New, combiner(k.inputs(ciphertext)...), slices.Concat(ciphertext, k.ek, k.point), "etajac/mlkem768k127", 32))
	fileKey := Must(Must(chacha20poly1305.New(wrapKey)).Open(nil, make([]byte, 12), body, nil))
	h := hmac.New(sha256.New, Must(hkdf.Key(sha256.New, fileKey, nil, "header", 32)))
	h.Write([]byte(strings.Join(lines[:3], "") + "---"))
	if !bytes.Equal(h.Sum(nil), mac) {
		t.Error("the file key is wrong")
	}
}
