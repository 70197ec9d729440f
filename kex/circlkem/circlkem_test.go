package circlkem_test

import (
	"bytes"
	"crypto/hkdf"
	"crypto/sha256"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/cloudflare/circl/kem"
	"github.com/cloudflare/circl/kem/mlkem/mlkem512"
	"github.com/cloudflare/circl/kem/mlkem/mlkem768"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/kex/circlkem"
	"github.com/etajac/etajac/params"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eachSet(t *testing.T, test func(*testing.T, *group.Group)) {
	names := params.Names()
	if !testkit.Long() {
		names = []string{"mestre5-p127", "mestre5-k127"}
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) { test(t, must(group.ByName(name))) })
	}
}

func seed(b byte, size int) []byte { return bytes.Repeat([]byte{b}, size) }

func errorOf[T any](_ T, err error) error { return err }

func encapsulationError(_, _ []byte, err error) error { return err }

func requireSame(t *testing.T, what string, got, want error) {
	t.Helper()
	if got != want { //nolint:errorlint // circl returns these bare, and callers compare with ==
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// TestContract runs on one of circl's schemes too, to show that the rules are circl's.
func TestContract(t *testing.T) {
	t.Run("ML-KEM-768", func(t *testing.T) { contract(t, mlkem768.Scheme(), mlkem512.Scheme()) })
	eachSet(t, func(t *testing.T, g *group.Group) {
		sibling := group.Default()
		if g == sibling {
			sibling = must(group.ByName("as5-5e37"))
		}
		contract(t, circlkem.New(g), circlkem.New(sibling), mlkem512.Scheme())
	})
}

func contract(t *testing.T, s kem.Scheme, strangers ...kem.Scheme) {
	pk, sk, err := s.GenerateKeyPair()
	if err != nil {
		t.Fatal(err)
	}
	otherPK, otherSK := s.DeriveKeyPair(seed(1, s.SeedSize()))
	if pk.Scheme() != s || sk.Scheme() != s || !sk.Public().Equal(pk) || pk.Equal(otherPK) || sk.Equal(otherSK) {
		t.Error("Scheme, Public or Equal is wrong")
	}
	if _, again := s.DeriveKeyPair(seed(1, s.SeedSize())); !again.Equal(otherSK) {
		t.Error("one seed gives two keys")
	}

	public, private := must(pk.MarshalBinary()), must(sk.MarshalBinary())
	decodedPK, decodedSK := must(s.UnmarshalBinaryPublicKey(public)), must(s.UnmarshalBinaryPrivateKey(private))
	clear(public)
	clear(private)
	if len(public) != s.PublicKeySize() || len(private) != s.PrivateKeySize() || !decodedPK.Equal(pk) || !decodedSK.Equal(sk) {
		t.Error("keys do not survive marshalling")
	}

	ct, ss, err := s.Encapsulate(decodedPK)
	if err != nil || len(ct) != s.CiphertextSize() || len(ss) != s.SharedKeySize() || !bytes.Equal(must(s.Decapsulate(decodedSK, ct)), ss) {
		t.Errorf("no round trip: %v", err)
	}
	if again, _, _ := s.Encapsulate(pk); bytes.Equal(again, ct) || bytes.Equal(must(s.Decapsulate(otherSK, ct)), ss) {
		t.Error("a ciphertext repeats, or opens with another key")
	}

	for _, off := range []int{-1, 1} {
		requireSame(t, "public key", errorOf(s.UnmarshalBinaryPublicKey(seed(1, len(public)+off))), kem.ErrPubKeySize)
		requireSame(t, "private key", errorOf(s.UnmarshalBinaryPrivateKey(seed(1, len(private)+off))), kem.ErrPrivKeySize)
		requireSame(t, "ciphertext", errorOf(s.Decapsulate(sk, seed(1, len(ct)+off))), kem.ErrCiphertextSize)
		requireSame(t, "seed", encapsulationError(s.EncapsulateDeterministically(pk, seed(1, s.EncapsulationSeedSize()+off))), kem.ErrSeedSize)
		func() {
			defer func() {
				err, _ := recover().(error)
				requireSame(t, "DeriveKeyPair", err, kem.ErrSeedSize)
			}()
			s.DeriveKeyPair(seed(1, s.SeedSize()+off))
		}()
	}

	refuses := func(foreignPK kem.PublicKey, foreignSK kem.PrivateKey) {
		if pk.Equal(foreignPK) || sk.Equal(foreignSK) {
			t.Error("a foreign key is equal")
		}
		errs := []error{
			encapsulationError(s.Encapsulate(foreignPK)),
			encapsulationError(s.EncapsulateDeterministically(foreignPK, seed(1, s.EncapsulationSeedSize()))),
			errorOf(s.Decapsulate(foreignSK, ct)),
		}
		if auth, ok := s.(kem.AuthScheme); ok {
			errs = append(errs,
				encapsulationError(auth.AuthEncapsulate(foreignPK, sk)), encapsulationError(auth.AuthEncapsulate(pk, foreignSK)),
				errorOf(auth.AuthDecapsulate(foreignSK, ct, pk)), errorOf(auth.AuthDecapsulate(sk, ct, foreignPK)))
		}
		for _, err := range errs {
			requireSame(t, "foreign key", err, kem.ErrTypeMismatch)
		}
	}
	refuses(nil, nil)
	for _, stranger := range strangers {
		refuses(stranger.DeriveKeyPair(seed(1, stranger.SeedSize())))
	}
}

func TestWorksWithKex(t *testing.T) {
	eachSet(t, func(t *testing.T, g *group.Group) {
		s, key := circlkem.New(g), must(kex.DeriveKey(g, seed(1, 32)))
		pk, sk := s.DeriveKeyPair(seed(1, 32))
		if !must(circlkem.FromPublicKey(key.PublicKey())).Equal(pk) || !must(circlkem.FromPrivateKey(key)).Equal(sk) ||
			!must(circlkem.ToPublicKey(pk)).Equal(key.PublicKey()) || !must(circlkem.ToPrivateKey(sk)).Equal(key) {
			t.Error("a conversion changes the key")
		}
		if !bytes.Equal(must(pk.MarshalBinary()), key.PublicKey().Bytes()) || !bytes.Equal(must(sk.MarshalBinary()), key.Bytes()) {
			t.Error("MarshalBinary is not Bytes")
		}
		if ss, ct := key.PublicKey().Encapsulate(); !bytes.Equal(must(s.Decapsulate(sk, ct)), ss) {
			t.Error("the scheme misreads a ciphertext of kex")
		}
		if ct, ss, err := s.Encapsulate(pk); err != nil || !bytes.Equal(must(key.Decapsulate(ct)), ss) {
			t.Errorf("kex misreads a ciphertext of the scheme: %v", err)
		}
	})
}

// extractAndExpand is section 4.1 of RFC 9180, with the suite_id of g.
func extractAndExpand(g *group.Group, dh, context []byte) []byte {
	label := "etajac-v1:kem:" + g.ID()
	prefix := "HPKE-v1" + string([]byte{byte(len(label))}) + label
	prk := must(hkdf.Extract(sha256.New, append([]byte(prefix+"eae_prk"), dh...), nil))
	return must(hkdf.Expand(sha256.New, prk, "\x00\x20"+prefix+"shared_secret"+string(context), 32))
}

func TestFollowsRFC9180(t *testing.T) {
	eachSet(t, func(t *testing.T, g *group.Group) {
		s := circlkem.New(g).(kem.AuthScheme)
		ephemeral, sender := must(kex.DeriveKey(g, seed(1, 32))), must(kex.DeriveKey(g, seed(2, 32)))
		pkS, skS := s.DeriveKeyPair(seed(2, 32))
		pkR, skR := s.DeriveKeyPair(seed(3, 32))
		recipient := must(circlkem.ToPublicKey(pkR))
		enc, dh := ephemeral.PublicKey().Bytes(), must(ephemeral.ECDH(recipient))

		ct, ss, err := s.EncapsulateDeterministically(pkR, seed(1, 32))
		if !bytes.Equal(ct, enc) || !bytes.Equal(ss, extractAndExpand(g, dh, slices.Concat(enc, recipient.Bytes()))) {
			t.Errorf("Encap differs: %v", err)
		}
		want := extractAndExpand(g, slices.Concat(dh, must(sender.ECDH(recipient))), slices.Concat(enc, recipient.Bytes(), sender.PublicKey().Bytes()))
		ct, ss, err = s.AuthEncapsulateDeterministically(pkR, skS, seed(1, 32))
		if !bytes.Equal(ct, enc) || !bytes.Equal(ss, want) || !bytes.Equal(must(s.AuthDecapsulate(skR, ct, pkS)), want) {
			t.Errorf("AuthEncap or AuthDecap differs: %v", err)
		}

		ct, ss, err = s.AuthEncapsulate(pkR, skS)
		if err != nil || !bytes.Equal(must(s.AuthDecapsulate(skR, ct, pkS)), ss) || bytes.Equal(must(s.AuthDecapsulate(skR, ct, pkR)), ss) {
			t.Errorf("the secret does not follow the sender's key: %v", err)
		}
		if again, _, _ := s.AuthEncapsulate(pkR, skS); bytes.Equal(again, ct) {
			t.Error("an authenticated ciphertext repeats")
		}
		requireSame(t, "seed", encapsulationError(s.AuthEncapsulateDeterministically(pkR, skS, nil)), kem.ErrSeedSize)
	})
}

func TestInvalidBytes(t *testing.T) {
	eachSet(t, func(t *testing.T, g *group.Group) {
		s := circlkem.New(g).(kem.AuthScheme)
		pk, sk := s.DeriveKeyPair(seed(1, 32))
		matches := func(name string, err, sentinel, cause error) {
			if !errors.Is(err, sentinel) || !errors.Is(err, cause) {
				t.Errorf("%s: got %v, want %v and %v", name, err, sentinel, cause)
			}
		}
		zeros := seed(0, g.ElementSize())
		matches("identity", errorOf(s.UnmarshalBinaryPublicKey(zeros)), kem.ErrPubKey, kex.ErrIdentity)
		matches("identity", errorOf(s.Decapsulate(sk, zeros)), kem.ErrCipherText, kex.ErrIdentity)
		matches("identity", errorOf(s.AuthDecapsulate(sk, zeros, pk)), kem.ErrCipherText, kex.ErrIdentity)
		matches("zero", errorOf(s.UnmarshalBinaryPrivateKey(seed(0, g.ScalarSize()))), kem.ErrPrivKey, kex.ErrIdentity)
		matches("unreduced", errorOf(s.UnmarshalBinaryPrivateKey(seed(0xff, g.ScalarSize()))), kem.ErrPrivKey, group.ErrNonCanonical)
		for _, row := range vectors.Load(t, g.ID()).Invalid {
			if errorOf(s.UnmarshalBinaryPublicKey(row.Bytes)) == nil || errorOf(s.Decapsulate(sk, row.Bytes)) == nil {
				t.Errorf("%s is accepted", row.Case)
			}
		}
	})
}

func TestOneIDIsOneScheme(t *testing.T) {
	file := must(os.ReadFile("../../testdata/params/even-cofactor.json"))
	load := func() *group.Group { return must(group.FromParams(must(params.Parse(file)))) }
	s, key := circlkem.New(load()), must(kex.GenerateKey(load(), nil))
	ss, ct := key.PublicKey().Encapsulate()
	if sk := must(circlkem.FromPrivateKey(key)); sk.Scheme() != s || !bytes.Equal(must(s.Decapsulate(sk, ct)), ss) {
		t.Error("two groups of one custom set have different schemes")
	}
}

func TestConversionsRefuseAndCopy(t *testing.T) {
	foreignPK, foreignSK := mlkem512.Scheme().DeriveKeyPair(seed(1, mlkem512.KeySeedSize))
	for _, err := range []error{errorOf(circlkem.ToPublicKey(foreignPK)), errorOf(circlkem.ToPrivateKey(foreignSK)), errorOf(circlkem.ToPublicKey(nil))} {
		requireSame(t, "foreign key", err, kem.ErrTypeMismatch)
	}
	for _, err := range []error{errorOf(circlkem.FromPublicKey(nil)), errorOf(circlkem.FromPrivateKey(nil)), errorOf(circlkem.FromPrivateKey(new(kex.PrivateKey)))} {
		requireSame(t, "no key", err, kex.ErrNoKey)
	}
	key := must(kex.GenerateKey(group.Default(), nil))
	want, sk := key.Bytes(), must(circlkem.FromPrivateKey(key))
	*key, *must(circlkem.ToPrivateKey(sk)) = kex.PrivateKey{}, kex.PrivateKey{}
	if !bytes.Equal(must(sk.MarshalBinary()), want) {
		t.Error("a converted key shares memory")
	}
}

func TestPrivateKeyIsNeverShown(t *testing.T) {
	_, sk := circlkem.New(group.Default()).DeriveKeyPair(seed(1, 32))
	if leaks := keystest.FindLeaks(sk, must(sk.MarshalBinary())); leaks != nil {
		t.Errorf("the key shows in %q", leaks)
	}
}
