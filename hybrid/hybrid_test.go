package hybrid_test

import (
	"bytes"
	"crypto"
	"crypto/mlkem"
	"slices"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/kex"
)

// internal/protocol/keys tests the keys themselves, and internal/testkit/formats the bytes.

func TestRoundTrip(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		var k crypto.Decapsulator = Must(hybrid.GenerateKey(g, nil))
		secret, ciphertext := Must(hybrid.NewPublicKey(g, k.Encapsulator().Bytes())).Encapsulate()
		if len(secret) != hybrid.SecretSize || len(ciphertext) != hybrid.CiphertextSize(g) || !bytes.Equal(Must(k.Decapsulate(ciphertext)), secret) {
			t.Errorf("the secret %x does not come back", secret)
		}
		if bytes.Equal(Must(Must(hybrid.GenerateKey(g, nil)).Decapsulate(ciphertext)), secret) {
			t.Error("another key finds the secret")
		}
	}, "tiny-f5", "mestre-genus3")
}

func TestEachHalfIsFreshAndCounts(t *testing.T) {
	const cut = mlkem.CiphertextSize768
	k := Must(hybrid.GenerateKey(group.K127(), nil))
	_, a := k.PublicKey().Encapsulate()
	_, b := k.PublicKey().Encapsulate()
	secrets := map[string]bool{}
	for _, ciphertext := range [][]byte{a, b, slices.Concat(a[:cut], b[cut:]), slices.Concat(b[:cut], a[cut:])} {
		secrets[string(Must(k.Decapsulate(ciphertext)))] = true
	}
	if len(secrets) != 4 {
		t.Errorf("four ciphertexts give %d secrets", len(secrets))
	}
}

func TestOneSeedGivesUnrelatedKeys(t *testing.T) {
	seed := make([]byte, hybrid.SeedSize)
	a, b := Must(hybrid.NewPrivateKey(group.Default(), seed)), Must(hybrid.NewPrivateKey(group.K127(), seed))
	if a.Equal(b) || bytes.HasPrefix(a.PublicKey().Bytes(), b.PublicKey().Bytes()[:mlkem.EncapsulationKeySize768]) {
		t.Error("two sets share an ML-KEM key")
	}
}

func TestInvalidHalves(t *testing.T) {
	g := group.K127()
	k := Must(hybrid.GenerateKey(g, nil))
	public := k.PublicKey().Bytes()
	_, ciphertext := k.PublicKey().Encapsulate()
	elements := [][]byte{g.NewIdentity().Bytes(), g.NewGenerator().BytesUncompressed()}
	for _, row := range vectors.Load(t, g.Name()).Invalid {
		elements = append(elements, row.Bytes)
	}
	for _, element := range elements {
		_, errKey := hybrid.NewPublicKey(g, slices.Concat(public[:mlkem.EncapsulationKeySize768], element))
		secret, errCiphertext := k.Decapsulate(slices.Concat(ciphertext[:mlkem.CiphertextSize768], element))
		if errKey == nil || errCiphertext == nil || secret != nil {
			t.Errorf("%x gives %v and %v", element, errKey, errCiphertext)
		}
	}
	_, err := k.Decapsulate(ciphertext[:100])
	WantError(t, "a short ciphertext", err, group.ErrLength)
	public[0], public[1] = 0xff, 0xff
	_, err = hybrid.NewPublicKey(g, public)
	WantError(t, "an unreduced ML-KEM key", err, group.ErrNonCanonical)
}

func TestNoKey(t *testing.T) {
	for _, k := range []*hybrid.PrivateKey{nil, {}} {
		_, err := k.Decapsulate(nil)
		WantError(t, "Decapsulate", err, kex.ErrNoKey)
		if k.Encapsulator() != nil || hybrid.CiphertextSize(k.Group()) != 0 {
			t.Error("no key has a public key or a size")
		}
	}
	_, err := hybrid.GenerateKey(nil, nil)
	WantError(t, "GenerateKey", err, kex.ErrNoGroup)
	defer func() { WantError(t, "Encapsulate", recover().(error), kex.ErrNoKey) }()
	new(hybrid.PublicKey).Encapsulate()
}

func FuzzDecapsulate(f *testing.F) {
	k := Must(hybrid.NewPrivateKey(group.K127(), make([]byte, hybrid.SeedSize)))
	secret, good := k.PublicKey().Encapsulate()
	f.Add(good)
	f.Fuzz(func(t *testing.T, ciphertext []byte) {
		_, errElement := kex.NewPublicKey(k.Group(), ciphertext[min(len(ciphertext), mlkem.CiphertextSize768):])
		got, err := k.Decapsulate(ciphertext)
		if (err == nil) != (errElement == nil) || bytes.Equal(got, secret) != bytes.Equal(ciphertext, good) {
			t.Errorf("got %x, %v", got, err)
		}
	})
}
