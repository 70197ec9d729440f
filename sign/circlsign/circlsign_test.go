package circlsign_test

import (
	"bytes"
	"crypto"
	"crypto/rand"
	"errors"
	"os"
	"strings"
	"testing"

	circl "github.com/cloudflare/circl/sign"
	"github.com/cloudflare/circl/sign/ed25519"
	"github.com/cloudflare/circl/sign/mldsa/mldsa44"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/params"
	"github.com/etajac/etajac/sign"
	"github.com/etajac/etajac/sign/circlsign"
)

const message = "message"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func setNames() []string {
	if !testkit.Long() {
		return []string{"mestre5-p127", "mestre5-k127"}
	}
	return params.Names()
}

func derive(s circl.Scheme) (circl.PublicKey, circl.PrivateKey) {
	return s.DeriveKey([]byte("a seed of exactly thirty-two b's"))
}

func second[T any](_ T, err error) error { return err }

// returns and panics want the bare sentinel, which is what circl's schemes give.
func returns(t *testing.T, want, got error) {
	t.Helper()
	if got != want { //nolint:errorlint // a wrapped sentinel would fail a caller's ==
		t.Errorf("got %v, want %v", got, want)
	}
}

func panics(t *testing.T, want error, f func()) {
	t.Helper()
	defer func() {
		if got := recover(); got != any(want) {
			t.Errorf("got panic %v, want %v", got, want)
		}
	}()
	f()
}

// TestContract runs on one of circl's schemes too, to show that the rules are circl's.
func TestContract(t *testing.T) {
	t.Run("ML-DSA-44", func(t *testing.T) { contract(t, mldsa44.Scheme(), ed25519.Scheme()) })
	names := setNames()
	for i, name := range names {
		t.Run(name, func(t *testing.T) {
			next := must(group.ByName(names[(i+1)%len(names)]))
			contract(t, circlsign.New(must(group.ByName(name))), circlsign.New(next), ed25519.Scheme())
		})
	}
}

func contract(t *testing.T, s circl.Scheme, strangers ...circl.Scheme) {
	pk, sk, err := s.GenerateKey()
	if err != nil {
		t.Fatal(err)
	}
	derivedPK, derivedSK := derive(s)
	if pk.Scheme() != s || sk.Scheme() != s || !sk.Public().(circl.PublicKey).Equal(pk) || derivedPK.Equal(pk) || derivedSK.Equal(sk) {
		t.Error("Scheme, Public or Equal is wrong")
	}
	if _, again := s.DeriveKey(sk.(circl.Seeded).Seed()); !again.Equal(sk) {
		t.Error("a key's seed gives another key")
	}
	public, private := must(pk.MarshalBinary()), must(sk.MarshalBinary())
	if len(public) != s.PublicKeySize() || !must(s.UnmarshalBinaryPublicKey(public)).Equal(pk) ||
		len(private) != s.PrivateKeySize() || !must(s.UnmarshalBinaryPrivateKey(private)).Equal(sk) {
		t.Error("keys do not survive marshalling")
	}

	msg, longest := []byte(message), &circl.SignatureOpts{Context: strings.Repeat("c", 255)}
	tooLong := &circl.SignatureOpts{Context: longest.Context + "c"}
	plain, inContext := s.Sign(sk, msg, nil), s.Sign(sk, msg, longest)
	for name, ok := range map[string]bool{
		"sizes":             len(plain) == s.SignatureSize() && s.SupportsContext(),
		"no options":        s.Verify(pk, msg, plain, nil),
		"empty options":     s.Verify(pk, msg, plain, &circl.SignatureOpts{}),
		"longest context":   s.Verify(pk, msg, inContext, longest),
		"crypto.Signer":     s.Verify(pk, msg, must(sk.Sign(rand.Reader, msg, crypto.Hash(0))), nil),
		"missing context":   !s.Verify(pk, msg, inContext, nil),
		"too long context":  !s.Verify(pk, msg, inContext, tooLong),
		"another message":   !s.Verify(pk, msg[1:], plain, nil),
		"another key":       !s.Verify(derivedPK, msg, plain, nil),
		"a short signature": !s.Verify(pk, msg, plain[1:], nil),
	} {
		if !ok {
			t.Errorf("%s: wrong verdict", name)
		}
	}

	panics(t, circl.ErrContextTooLong, func() { s.Sign(sk, msg, tooLong) })
	for _, off := range []int{-1, 1} {
		panics(t, circl.ErrSeedSize, func() { s.DeriveKey(make([]byte, s.SeedSize()+off)) })
		returns(t, circl.ErrPubKeySize, second(s.UnmarshalBinaryPublicKey(make([]byte, len(public)+off))))
		returns(t, circl.ErrPrivKeySize, second(s.UnmarshalBinaryPrivateKey(make([]byte, len(private)+off))))
	}
	panics(t, circl.ErrTypeMismatch, func() { s.Sign(nil, msg, nil) })
	panics(t, circl.ErrTypeMismatch, func() { s.Verify(nil, msg, plain, nil) })
	for _, stranger := range strangers {
		foreignPK, foreignSK := derive(stranger)
		panics(t, circl.ErrTypeMismatch, func() { s.Sign(foreignSK, msg, nil) })
		panics(t, circl.ErrTypeMismatch, func() { s.Verify(foreignPK, msg, plain, nil) })
		if derivedPK.Equal(foreignPK) || derivedSK.Equal(foreignSK) {
			t.Errorf("one seed gives equal keys in %s", stranger.Name())
		}
	}
}

func TestWorksWithSign(t *testing.T) {
	for _, name := range setNames() {
		g, msg := must(group.ByName(name)), []byte(message)
		s, key := circlsign.New(g), must(sign.GenerateKey(g, nil))
		pk, sk := must(circlsign.FromPublicKey(key.PublicKey())), must(circlsign.FromPrivateKey(key))
		context, prehash := &sign.Options{Context: "context"}, &sign.Options{Prehashed: true}
		for what, ok := range map[string]bool{
			"conversion":    must(circlsign.ToPublicKey(pk)).Equal(key.PublicKey()) && must(circlsign.ToPrivateKey(sk)).Equal(key),
			"MarshalBinary": bytes.Equal(must(pk.MarshalBinary()), key.PublicKey().Bytes()) && bytes.Equal(must(sk.MarshalBinary()), key.Bytes()),
			"Sign":          bytes.Equal(s.Sign(sk, msg, nil), sign.Sign(key, msg)),
			"context":       bytes.Equal(s.Sign(sk, msg, &circl.SignatureOpts{Context: "context"}), must(key.Sign(nil, msg, context))),
			"Verify":        s.Verify(pk, msg, must(key.Sign(rand.Reader, msg, context)), &circl.SignatureOpts{Context: "context"}),
			"SignMessage":   bytes.Equal(must(crypto.SignMessage(sk, nil, msg, prehash)), must(key.SignMessage(nil, msg, prehash))),
		} {
			if !ok {
				t.Errorf("%s: %s differs from package sign", name, what)
			}
		}
		if pk, err := s.UnmarshalBinaryPublicKey(make([]byte, g.ElementSize())); pk != nil || !errors.Is(err, sign.ErrIdentity) {
			t.Errorf("%s: the identity gives %v", name, err)
		}
	}
}

func TestCustomSetHasOneScheme(t *testing.T) {
	set := must(params.Parse(must(os.ReadFile("../../testdata/params/even-cofactor.json"))))
	s, other := circlsign.New(must(group.FromParams(set))), circlsign.New(must(group.FromParams(set)))
	pk, sk := derive(s)
	if s != other || !other.Verify(pk, nil, other.Sign(sk, nil, nil), nil) {
		t.Error("two groups of one set have different schemes")
	}
}

func TestConversionsRefuseAndCopy(t *testing.T) {
	foreignPK, foreignSK := derive(ed25519.Scheme())
	returns(t, circl.ErrTypeMismatch, second(circlsign.ToPublicKey(foreignPK)))
	returns(t, circl.ErrTypeMismatch, second(circlsign.ToPrivateKey(foreignSK)))
	returns(t, sign.ErrNoKey, second(circlsign.FromPublicKey(new(sign.PublicKey))))
	returns(t, sign.ErrNoKey, second(circlsign.FromPrivateKey(nil)))

	_, want := derive(circlsign.New(group.Default()))
	key := must(circlsign.ToPrivateKey(want))
	sk := must(circlsign.FromPrivateKey(key))
	*key = sign.PrivateKey{}
	if !sk.Equal(want) {
		t.Error("a converted key shares memory")
	}
}

func TestPrivateKeyIsNeverShown(t *testing.T) {
	_, sk := derive(circlsign.New(group.Default()))
	if leaks := keystest.FindLeaks(sk, sk.(circl.Seeded).Seed()); leaks != nil {
		t.Errorf("the seed shows in %q", leaks)
	}
}
