package dhkem_test

import (
	"bytes"
	"crypto/ecdh"
	"testing"

	"github.com/cloudflare/circl/hpke"
	"github.com/cloudflare/circl/kem"

	"github.com/etajac/etajac/internal/protocol/dhkem"
	. "github.com/etajac/etajac/internal/testkit/keystest"
)

// x25519 is the suite of DHKEM(X25519, HKDF-SHA256).
var x25519 = dhkem.Suite("KEM\x00\x20")

func derive(ikm []byte) *ecdh.PrivateKey {
	return Must(ecdh.X25519().NewPrivateKey(Must(x25519.KeyBytes(ikm, 32))))
}

func TestX25519MatchesCircl(t *testing.T) {
	scheme := hpke.KEM_X25519_HKDF_SHA256.Scheme()
	for i := range byte(8) {
		seed := func(role byte) []byte { return bytes.Repeat([]byte{i, role}, dhkem.SeedSize/2) }
		ephemeral, recipient, sender := derive(seed('e')), derive(seed('r')), derive(seed('s'))
		theirRecipient, _ := scheme.DeriveKeyPair(seed('r'))
		_, theirSender := scheme.DeriveKeyPair(seed('s'))

		wantEnc, want, err := scheme.EncapsulateDeterministically(theirRecipient, seed('e'))
		WantError(t, "circl", err, nil)
		secret, enc, err := dhkem.Encap(x25519, ephemeral, recipient.PublicKey())
		if err != nil || !bytes.Equal(secret, want) || !bytes.Equal(enc, wantEnc) {
			t.Errorf("Encap gives %x, %x, %v; want %x, %x", secret, enc, err, want, wantEnc)
		}
		if got := Must(dhkem.Decap(x25519, ephemeral.PublicKey(), recipient)); !bytes.Equal(got, want) {
			t.Errorf("Decap gives %x, want %x", got, want)
		}

		wantEnc, want, err = scheme.(kem.AuthScheme).AuthEncapsulateDeterministically(theirRecipient, theirSender, seed('e'))
		WantError(t, "circl", err, nil)
		secret, enc, err = dhkem.AuthEncap(x25519, ephemeral, recipient.PublicKey(), sender)
		if err != nil || !bytes.Equal(secret, want) || !bytes.Equal(enc, wantEnc) {
			t.Errorf("AuthEncap gives %x, %x, %v; want %x, %x", secret, enc, err, want, wantEnc)
		}
		if got := Must(dhkem.AuthDecap(x25519, ephemeral.PublicKey(), recipient, sender.PublicKey())); !bytes.Equal(got, want) {
			t.Errorf("AuthDecap gives %x, want %x", got, want)
		}
	}
}

func TestFailedAgreementIsAnError(t *testing.T) {
	k, lowOrder := derive([]byte("key")), Must(ecdh.X25519().NewPublicKey(make([]byte, 32)))
	if _, _, err := dhkem.Encap(x25519, k, lowOrder); err == nil {
		t.Error("Encap accepts a low-order recipient")
	}
	if _, err := dhkem.AuthDecap(x25519, k.PublicKey(), k, lowOrder); err == nil {
		t.Error("AuthDecap accepts a low-order sender")
	}
}
