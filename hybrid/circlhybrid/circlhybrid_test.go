package circlhybrid_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/cloudflare/circl/kem"
	"github.com/cloudflare/circl/kem/xwing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/hybrid/circlhybrid"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/kex"
)

func derive(s kem.Scheme, id byte) (kem.PublicKey, kem.PrivateKey) {
	return s.DeriveKeyPair(bytes.Repeat([]byte{id}, s.SeedSize()))
}

func TestContract(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		s := circlhybrid.New(g)
		pk, sk, err := s.GenerateKeyPair()
		WantError(t, "GenerateKeyPair", err, nil)
		otherPK, otherSK := derive(s, 1)
		if s != circlhybrid.New(Must(group.FromParams(g.Params()))) || pk.Scheme() != s || sk.Scheme() != s || s.Name() != "etajac-MLKEM768-"+g.ID() {
			t.Error("the scheme is not equal to itself")
		}
		if !pk.Equal(Must(s.UnmarshalBinaryPublicKey(Must(pk.MarshalBinary())))) || !sk.Equal(Must(s.UnmarshalBinaryPrivateKey(Must(sk.MarshalBinary())))) ||
			!sk.Public().Equal(pk) || pk.Equal(otherPK) || sk.Equal(otherSK) || pk.Equal(nil) || sk.Equal(nil) {
			t.Error("a key does not come back, or equals another")
		}
		ours := Must(circlhybrid.ToPrivateKey(sk))
		if !Must(circlhybrid.FromPrivateKey(ours)).Equal(sk) || !Must(circlhybrid.ToPublicKey(pk)).Equal(ours.PublicKey()) {
			t.Error("a conversion changes the key")
		}
		ct, ss, err := s.Encapsulate(pk)
		if err != nil || len(ct) != s.CiphertextSize() || len(ss) != s.SharedKeySize() ||
			!bytes.Equal(Must(s.Decapsulate(sk, ct)), ss) || !bytes.Equal(Must(ours.Decapsulate(ct)), ss) {
			t.Errorf("the secret does not come back: %v", err)
		}
	}, "tiny-f5")
}

func second[T any](_ T, err error) error { return err }
func third(_, _ []byte, err error) error { return err }

func TestErrors(t *testing.T) {
	s := circlhybrid.New(group.K127())
	pk, sk := derive(s, 1)
	seed, zeros := make([]byte, s.EncapsulationSeedSize()), make([]byte, s.CiphertextSize())
	for _, foreign := range []kem.Scheme{xwing.Scheme(), circlhybrid.New(group.Default())} {
		pk, sk := derive(foreign, 1)
		WantError(t, "Encapsulate", third(s.Encapsulate(pk)), kem.ErrTypeMismatch)
		WantError(t, "EncapsulateDeterministically", third(s.EncapsulateDeterministically(pk, seed)), kem.ErrTypeMismatch)
		WantError(t, "Decapsulate", second(s.Decapsulate(sk, zeros)), kem.ErrTypeMismatch)
	}
	for i, c := range [][2]error{
		{third(s.Encapsulate(nil)), kem.ErrTypeMismatch},
		{third(s.EncapsulateDeterministically(pk, seed[1:])), kem.ErrSeedSize},
		{second(s.Decapsulate(sk, zeros[1:])), kem.ErrCiphertextSize},
		{second(s.Decapsulate(sk, zeros)), kem.ErrCipherText},
		{second(s.UnmarshalBinaryPublicKey(nil)), kem.ErrPubKeySize},
		{second(s.UnmarshalBinaryPublicKey(make([]byte, s.PublicKeySize()))), kem.ErrPubKey},
		{second(s.UnmarshalBinaryPrivateKey(nil)), kem.ErrPrivKeySize},
		{second(circlhybrid.FromPublicKey(nil)), kex.ErrNoKey},
		{second(circlhybrid.FromPrivateKey(new(hybrid.PrivateKey))), kex.ErrNoKey},
		{second(circlhybrid.ToPublicKey(nil)), kem.ErrTypeMismatch},
		{second(circlhybrid.ToPrivateKey(nil)), kem.ErrTypeMismatch},
	} {
		if !errors.Is(c[0], c[1]) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
	defer func() { WantError(t, "DeriveKeyPair", recover().(error), kem.ErrSeedSize) }()
	s.DeriveKeyPair(nil)
}

func TestPrivateKeyIsNotShown(t *testing.T) {
	_, sk, err := circlhybrid.New(group.K127()).GenerateKeyPair()
	if leaks := FindLeaks(Must(sk, err), Must(sk.MarshalBinary())); leaks != nil {
		t.Errorf("it is in %q", leaks)
	}
}
