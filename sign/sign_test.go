package sign

import (
	"bytes"
	"crypto"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha512"
	"math/big"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/domain"
	"github.com/etajac/etajac/internal/testkit"
	. "github.com/etajac/etajac/internal/testkit/keystest"
)

// internal/protocol/keys tests the keys themselves, and internal/testkit/formats the bytes.

// testKey returns the same key of g every time.
func testKey(g *group.Group, id byte) *PrivateKey {
	return Must(NewPrivateKey(g, bytes.Repeat([]byte{id}, SeedSize)))
}

func TestSignAndVerify(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		k, msg := Must(GenerateKey(g, nil)), []byte("message")
		sig := Sign(k, msg)
		if len(sig) != SignatureSize(g) || !bytes.Equal(sig, Must(k.Sign(nil, msg, crypto.Hash(0)))) {
			t.Errorf("the signature %x has the wrong length, or is not deterministic", sig)
		}
		hedged := Must(k.Sign(rand.Reader, msg, nil))
		for _, public := range []*PublicKey{k.PublicKey(), k.PublicKey().Precompute()} {
			if !Verify(public, msg, sig) || !Verify(public, msg, hedged) || Verify(public, msg[1:], sig) {
				t.Error("wrong verdict")
			}
		}
		if bytes.Equal(sig, hedged) || Verify(testKey(g, 1).PublicKey(), msg, sig) {
			t.Error("the reader or the key is ignored")
		}
		for _, wrong := range [][]byte{nil, sig[1:], append(sig, 0)} {
			err := VerifyWithOptions(k.PublicKey(), msg, wrong, nil)
			WantError(t, "length", err, ErrSignature)
			WantError(t, "length", err, group.ErrLength)
		}
	}, "mestre-genus3", "large-prime")
}

func TestEveryBitCounts(t *testing.T) {
	k := testKey(group.Default(), 1)
	sig := Sign(k, nil)
	step := 1
	if !testkit.Long() {
		step = 7
	}
	for bit := 0; bit < 8*len(sig); bit += step {
		changed := bytes.Clone(sig)
		changed[bit/8] ^= 1 << (bit % 8)
		WantError(t, "a changed bit", VerifyWithOptions(k.PublicKey(), nil, changed, nil), ErrSignature)
	}
}

func TestPrehashInterfaces(t *testing.T) {
	k, msg := testKey(group.Default(), 1), []byte("a long stream")
	digest, opts := sha512.Sum512(msg), &Options{Prehashed: true}
	want := Must(k.Sign(nil, digest[:], opts))
	WantError(t, "the digest", VerifyWithOptions(k.PublicKey(), digest[:], want, opts), nil)
	for i, got := range [][]byte{
		Must(k.Sign(nil, digest[:], crypto.SHA512)),
		Must(crypto.SignMessage(k, nil, msg, crypto.SHA512)),
		Must(crypto.SignMessage(k, nil, msg, opts)),
		Must(crypto.SignMessage(struct{ crypto.Signer }{k}, nil, msg, opts)),
	} {
		if !bytes.Equal(got, want) {
			t.Errorf("route %d gives another signature", i)
		}
	}
	if !bytes.Equal(Must(k.SignMessage(nil, msg, (*Options)(nil))), Sign(k, msg)) {
		t.Error("nil options are not the default")
	}
}

func TestBadOptions(t *testing.T) {
	k, msg := testKey(group.Default(), 1), make([]byte, 32)
	long := &Options{Context: strings.Repeat("c", MaxContextSize+1)}
	for _, opts := range []crypto.SignerOpts{crypto.SHA256, crypto.SHA3_512, crypto.Hash(999), long, &ed25519.Options{Context: "c"}} {
		_, err := k.Sign(nil, msg, opts)
		WantError(t, "Sign", err, ErrOptions)
		_, err = k.SignMessage(nil, msg, opts)
		WantError(t, "SignMessage", err, ErrOptions)
	}
	for _, opts := range []*Options{long, {Prehashed: true}} {
		_, err := k.Sign(nil, msg, opts)
		WantError(t, "Sign", err, ErrOptions)
		WantError(t, "Verify", VerifyWithOptions(k.PublicKey(), msg, Sign(k, msg), opts), ErrOptions)
	}
}

func TestNoKey(t *testing.T) {
	for _, k := range []*PrivateKey{nil, {}} {
		_, err := k.Sign(nil, nil, nil)
		WantError(t, "Sign", err, ErrNoKey)
		_, err = k.SignMessage(nil, nil, crypto.SHA512)
		WantError(t, "SignMessage", err, ErrNoKey)
	}
	for _, k := range []*PublicKey{nil, {}, new(PublicKey).Precompute()} {
		WantError(t, "Verify", VerifyWithOptions(k, nil, nil, nil), ErrNoKey)
	}
	if size := SignatureSize(nil); size != 0 {
		t.Errorf("no group has signatures of %d bytes", size)
	}
	defer func() { WantError(t, "Sign", recover().(error), ErrNoKey) }()
	Sign(nil, nil)
}

// nonceOf returns s - ha.
func nonceOf(k *PrivateKey, msg, sig []byte, o Options) *big.Int {
	var c claim
	if err := c.set(&k.state().public, msg, sig, o); err != nil {
		panic(err)
	}
	b := c.s.MultiplyAdd(&c.minusH, &k.state().scalar, &c.s).Bytes()
	slices.Reverse(b)
	return new(big.Int).SetBytes(b)
}

// One seed signs inputs that careless framing would confuse, in every set,
// with no reader and with one that repeats itself.
func TestOneNonceNeverServesTwoChallenges(t *testing.T) {
	block, noise := strings.Repeat("x", 64), strings.Repeat("x", SeedSize)
	inputs := []struct {
		msg string
		Options
	}{
		{"", Options{}}, {"\x00", Options{}}, {"", Options{Context: "\x00"}},
		{"ab", Options{}}, {"b", Options{Context: "a"}}, {"", Options{Context: "ab"}}, {"\x01ab", Options{}},
		{block, Options{}}, {block, Options{Prehashed: true}}, {"\x01\x00" + block, Options{}},
		{block, Options{Context: "a", Prehashed: true}}, {block, Options{Context: "b", Prehashed: true}},
		{noise, Options{}}, {"", Options{Context: strings.Repeat("x", MaxContextSize)}},
	}
	seen := map[string]bool{}
	Each(t, func(t *testing.T, g *group.Group) {
		k := testKey(g, 1)
		for i, in := range inputs {
			msg := []byte(in.msg)
			sig := Must(k.Sign(nil, msg, &in.Options))
			for _, sig := range [][]byte{sig, Must(k.Sign(strings.NewReader(noise), msg, &in.Options))} {
				nonce := nonceOf(k, msg, sig, in.Options).String()
				if seen[nonce] {
					t.Errorf("input %d repeats a nonce", i)
				}
				seen[nonce] = true
			}
			for j, other := range inputs {
				if g == group.Default() && (VerifyWithOptions(k.PublicKey(), []byte(other.msg), sig, &other.Options) == nil) != (i == j) {
					t.Errorf("wrong verdict on the signature of input %d as input %d", i, j)
				}
			}
		}
	})
}

// Two sets can have one n, so a nonce must differ before it is reduced.
func TestNonceHashCoversTheSet(t *testing.T) {
	var first, second [64]byte
	domain.SignNonce.Hash(first[:], Named("as7-7e37"), []byte("input"))
	domain.SignNonce.Hash(second[:], Named("mestre7-7e37"), []byte("input"))
	if first == second {
		t.Error("two sets share a hash")
	}
}

// A nonce that is short by two bits or more leaves a quarter of the range empty.
func TestNoncesFillTheRange(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		k, quarters := testKey(g, 1), map[int64]bool{}
		for i := 0; i < 64 && len(quarters) < 4; i++ {
			msg := []byte{byte(i)}
			r := nonceOf(k, msg, Sign(k, msg), Options{})
			quarters[r.Div(r.Lsh(r, 2), g.Order()).Int64()] = true
		}
		if len(quarters) != 4 {
			t.Errorf("nonces reach only the quarters %v", quarters)
		}
	}, "large-prime", "largest-prime")
}

func TestTinyGroupNeverUsesZero(t *testing.T) {
	g := Custom(t, "tiny-f5")
	for i := range byte(40) {
		k, msg := testKey(g, i), []byte{i}
		sig := Sign(k, msg)
		if !Verify(Must(NewPublicKey(g, k.PublicKey().Bytes())), msg, sig) || nonceOf(k, msg, sig, Options{}).Sign() == 0 {
			t.Errorf("key %d gives the signature %x", i, sig)
		}
	}
}

func TestSharedBetweenGoroutines(t *testing.T) {
	k := testKey(Custom(t, "mestre-genus2"), 1)
	public := []*PublicKey{k.PublicKey(), k.PublicKey().Precompute()}
	var wg sync.WaitGroup
	for i := range byte(16) {
		wg.Go(func() {
			item := BatchItem{Key: public[i%2], Message: []byte{i}}
			item.Signature = Must(k.Sign(rand.Reader, item.Message, nil))
			if !Verify(item.Key, item.Message, item.Signature) || VerifyBatch(slices.Repeat([]BatchItem{item}, 9)) != nil {
				t.Error("a good signature fails")
			}
		})
	}
	wg.Wait()
}

func TestAllocations(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		k, digest := testKey(g, 1), make([]byte, sha512.Size)
		public, table, sig, items := k.PublicKey().Bytes(), k.PublicKey().Precompute(), Sign(k, digest), goodItems(g, 8)
		WantAllocations(t, "GenerateKey", 1, func() { Must(GenerateKey(g, rand.Reader)) })
		WantAllocations(t, "Sign", 1, func() { Sign(k, digest) })
		WantAllocations(t, "SignMessage", 1, func() { Must(k.SignMessage(rand.Reader, digest, &Options{"context", true})) })
		WantAllocations(t, "NewPublicKey and Verify", 1, func() { Verify(Must(NewPublicKey(g, public)), digest, sig) })
		WantAllocations(t, "Verify by table", 0, func() { Verify(table, digest, sig) })
		for _, how := range strategies {
			WantAllocations(t, "VerifyBatch", 0, func() { verifyBatch(items, always(how)) })
		}
	})
}
