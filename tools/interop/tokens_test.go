package interop

import (
	"errors"
	"testing"

	"github.com/go-jose/go-jose/v4"
	"github.com/golang-jwt/jwt/v5"

	"github.com/etajac/etajac/group"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/sign"
)

// No registry has a name for these signatures, so both ends must agree on one.
const algorithm = "etajac-Schnorr"

func newKey() *sign.PrivateKey { return Must(sign.GenerateKey(group.K127(), nil)) }

// method is a jwt.SigningMethod.
type method struct{}

func (method) Alg() string { return algorithm }

func (method) Sign(text string, key any) ([]byte, error) {
	k, ok := key.(*sign.PrivateKey)
	if !ok {
		return nil, jwt.ErrInvalidKeyType
	}
	return k.Sign(nil, []byte(text), nil)
}

func (method) Verify(text string, signature []byte, key any) error {
	k, ok := key.(*sign.PublicKey)
	if !ok {
		return jwt.ErrInvalidKeyType
	}
	return sign.VerifyWithOptions(k, []byte(text), signature, nil)
}

func TestGolangJWT(t *testing.T) {
	jwt.RegisterSigningMethod(algorithm, func() jwt.SigningMethod { return method{} })
	k := newKey()
	text := Must(jwt.NewWithClaims(method{}, jwt.RegisteredClaims{Subject: "subject"}).SignedString(k))
	parse := func(k *sign.PublicKey) (*jwt.Token, error) {
		return jwt.Parse(text, func(*jwt.Token) (any, error) { return k, nil }, jwt.WithValidMethods([]string{algorithm}))
	}
	if subject := Must(Must(parse(k.PublicKey())).Claims.GetSubject()); subject != "subject" {
		t.Errorf("the subject is %q", subject)
	}
	_, err := parse(newKey().PublicKey())
	WantError(t, "another key", err, jwt.ErrTokenSignatureInvalid)
}

// signer is a jose.OpaqueSigner. JWK has no form for the key, so it gives an ID alone.
type signer struct{ key *sign.PrivateKey }

func (signer) Public() *jose.JSONWebKey        { return &jose.JSONWebKey{KeyID: "key"} }
func (signer) Algs() []jose.SignatureAlgorithm { return []jose.SignatureAlgorithm{algorithm} }

func (s signer) SignPayload(payload []byte, _ jose.SignatureAlgorithm) ([]byte, error) {
	return s.key.Sign(nil, payload, nil)
}

// verifier is a jose.OpaqueVerifier.
type verifier struct{ key *sign.PublicKey }

func (v verifier) VerifyPayload(payload, signature []byte, alg jose.SignatureAlgorithm) error {
	if alg != algorithm {
		return errors.New("another algorithm")
	}
	return sign.VerifyWithOptions(v.key, payload, signature, nil)
}

func TestGoJOSE(t *testing.T) {
	k := newKey()
	signed := Must(Must(jose.NewSigner(jose.SigningKey{Algorithm: algorithm, Key: signer{k}}, nil)).Sign([]byte("payload")))
	parsed := Must(jose.ParseSignedCompact(Must(signed.CompactSerialize()), []jose.SignatureAlgorithm{algorithm}))
	if payload := Must(parsed.Verify(verifier{k.PublicKey()})); string(payload) != "payload" {
		t.Errorf("the payload is %q", payload)
	}
	_, err := parsed.Verify(verifier{newKey().PublicKey()})
	WantError(t, "another key", err, jose.ErrCryptoFailure)
}
