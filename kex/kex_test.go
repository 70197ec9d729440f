package kex_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/kex"
)

// internal/protocol/keys tests the keys themselves, and internal/testkit/formats the bytes.

func generate(g *group.Group) *kex.PrivateKey { return Must(kex.GenerateKey(g, nil)) }

func TestAgreement(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		a, b := generate(g), generate(g)
		secret := Must(a.ECDH(b.PublicKey()))
		if len(secret) != kex.SecretSize || !bytes.Equal(secret, Must(b.ECDH(a.PublicKey()))) {
			t.Error("the two sides differ")
		}
		if table := b.PublicKey().Precompute(); !table.Equal(b.PublicKey()) || !bytes.Equal(secret, Must(a.ECDH(table))) {
			t.Error("a precomputed key differs")
		}
	}, "tiny-f5", "even-cofactor-genus3")
}

// The key 1 hashes its peer's element, so it gives the secret of a known product.
func TestTrapPeers(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		one := Must(kex.NewPrivateKey(g, g.NewScalar().SetUint64(1).Bytes()))
		public := func(b []byte) *kex.PublicKey {
			return Must(kex.NewPublicKey(g, Must(g.NewIdentity().SetBytes(b)).Bytes()))
		}
		for _, row := range Traps(t, g) {
			if keys.IsZero(row.Product) {
				continue
			}
			k, peer, want := Must(kex.NewPrivateKey(g, row.K)), public(row.P), Must(one.ECDH(public(row.Product)))
			batch, _ := k.ECDHBatch([]*kex.PublicKey{one.PublicKey(), peer, one.PublicKey()})
			if !bytes.Equal(Must(k.ECDH(peer)), want) || !bytes.Equal(batch[1], want) {
				t.Errorf("%s: wrong secret for %x", row.Case, row.K)
			}
		}
	})
}

func TestPrivateKeyRange(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		_, err := kex.NewPrivateKey(g, g.NewScalar().Bytes())
		WantError(t, "0", err, kex.ErrIdentity)
		n := g.Order().Bytes()
		slices.Reverse(n)
		_, err = kex.NewPrivateKey(g, n)
		WantError(t, "n", err, group.ErrNonCanonical)
		n[0]--
		minusG := new(group.Element).Negate(g.NewGenerator())
		if !bytes.Equal(Must(kex.NewPrivateKey(g, n)).PublicKey().Bytes(), minusG.Bytes()) {
			t.Error("the public key of n - 1 is not -G")
		}
	}, "tiny-f5")
}

func TestTinyGroupGivesEveryKeyButZero(t *testing.T) {
	g, source := Custom(t, "tiny-f5"), rand.NewChaCha8([32]byte{})
	generated, derived := map[byte]bool{}, map[byte]bool{}
	for i := range 60 {
		generated[Must(kex.GenerateKey(g, source)).Bytes()[0]] = true
		derived[Must(kex.DeriveKey(g, make([]byte, 32+i))).Bytes()[0]] = true
	}
	if generated[0] || derived[0] || len(generated) != 10 || len(derived) != 10 {
		t.Errorf("n = 11, but generated %v and derived %v", generated, derived)
	}
}

func TestBatch(t *testing.T) {
	foreign := generate(Custom(t, "mestre-genus2")).PublicKey()
	Each(t, func(t *testing.T, g *group.Group) {
		k := generate(g)
		var peers []*kex.PublicKey
		var causes []error
		size := 12
		if g == group.Default() {
			size = 2*keys.Chunk + 12
		}
		for range size {
			peers, causes = append(peers, generate(g).PublicKey()), append(causes, nil)
		}
		peers[2] = peers[2].Precompute()
		if _, errs := k.ECDHBatch(peers); errs != nil {
			t.Errorf("good peers give %v", errs)
		}
		peers[0], causes[0] = nil, kex.ErrNoKey
		peers[5], causes[5] = foreign, kex.ErrGroupMismatch
		peers[size-1], causes[size-1] = new(kex.PublicKey), kex.ErrNoKey
		secrets, errs := k.ECDHBatch(peers)
		for i, peer := range peers {
			want, err := k.ECDH(peer)
			WantError(t, "ECDH", err, causes[i])
			WantError(t, "ECDHBatch", errs[i], causes[i])
			if !bytes.Equal(secrets[i], want) || cap(secrets[i]) != len(want) {
				t.Errorf("secret %d is %x with room for %d, want %x", i, secrets[i], cap(secrets[i]), want)
			}
		}
		if secrets, errs := k.ECDHBatch(nil); len(secrets) != 0 || errs != nil {
			t.Errorf("no peers give %v, %v", secrets, errs)
		}
	}, "tiny-f5")
}

func TestKEM(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		k := generate(g)
		secret, ciphertext := k.Encapsulator().Encapsulate()
		if len(secret) != kex.SecretSize || !bytes.Equal(Must(k.Decapsulate(ciphertext)), secret) {
			t.Error("the two sides differ")
		}
		if again, _ := k.PublicKey().Encapsulate(); bytes.Equal(again, secret) || bytes.Equal(Must(generate(g).Decapsulate(ciphertext)), secret) {
			t.Error("a secret is repeated")
		}
		_, err := k.Decapsulate(ciphertext[1:])
		WantError(t, "short ciphertext", err, group.ErrLength)
		_, err = k.Decapsulate(make([]byte, len(ciphertext)))
		WantError(t, "zero ciphertext", err, kex.ErrIdentity)
		_, err = kex.DeriveKey(g, make([]byte, 31))
		WantError(t, "short keying material", err, group.ErrLength)
	})
}

func TestNoKey(t *testing.T) {
	peer := generate(group.Default()).PublicKey()
	for _, k := range []*kex.PrivateKey{nil, {}} {
		_, err := k.ECDH(peer)
		WantError(t, "ECDH", err, kex.ErrNoKey)
		_, errs := k.ECDHBatch([]*kex.PublicKey{peer})
		WantError(t, "ECDHBatch", errs[0], kex.ErrNoKey)
		_, err = k.Decapsulate(peer.Bytes())
		WantError(t, "Decapsulate", err, kex.ErrNoKey)
		if k.Encapsulator() != nil || k.PublicKey().Precompute().Group() != nil {
			t.Error("no key has a public key")
		}
	}
	defer func() { WantError(t, "Encapsulate", recover().(error), kex.ErrNoKey) }()
	new(kex.PublicKey).Encapsulate()
}

func TestSharedBetweenGoroutines(t *testing.T) {
	g := Custom(t, "mestre-genus2") // new, so that its lazy tables are raced for
	a, b := generate(g), generate(g)
	peers := []*kex.PublicKey{b.PublicKey(), b.PublicKey().Precompute()}
	secrets := make([][]byte, 16)
	var wg sync.WaitGroup
	for i := range secrets {
		wg.Go(func() {
			batch, _ := a.ECDHBatch(peers)
			secrets[i] = slices.Concat(batch[0], batch[1], Must(a.ECDH(peers[i%2])))
		})
	}
	wg.Wait()
	want := bytes.Repeat(Must(b.ECDH(a.PublicKey())), 3)
	for _, secret := range secrets {
		if !bytes.Equal(secret, want) {
			t.Errorf("got %x, want %x", secret, want)
		}
	}
}

func TestAllocations(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		k := generate(g)
		private, public := k.Bytes(), k.PublicKey().Bytes()
		peers := slices.Repeat([]*kex.PublicKey{k.PublicKey()}, 8)
		encodings, table := slices.Repeat([][]byte{public}, 8), peers[0].Precompute()
		WantAllocations(t, "GenerateKey and Bytes", 2, func() { public = generate(g).PublicKey().Bytes() })
		WantAllocations(t, "NewPrivateKey", 1, func() { Must(kex.NewPrivateKey(g, private)) })
		WantAllocations(t, "NewPublicKey", 1, func() { Must(kex.NewPublicKey(g, public)) })
		WantAllocations(t, "NewPublicKeys", 1+8, func() { kex.NewPublicKeys(g, encodings) })
		WantAllocations(t, "ECDH", 1, func() { Must(k.ECDH(peers[0])) })
		WantAllocations(t, "ECDH by table", 1, func() { Must(k.ECDH(table)) })
		WantAllocations(t, "ECDHBatch", 2, func() { k.ECDHBatch(peers) })
	})
}

func FuzzDecapsulate(f *testing.F) {
	k := Must(kex.DeriveKey(group.Default(), make([]byte, 32)))
	_, ciphertext := k.PublicKey().Encapsulate()
	f.Add(ciphertext)
	f.Fuzz(func(t *testing.T, ciphertext []byte) {
		secret, err := k.Decapsulate(ciphertext)
		_, invalid := kex.NewPublicKey(k.Group(), ciphertext)
		if (err == nil) != (invalid == nil) || (err == nil) != (len(secret) == kex.SecretSize) {
			t.Errorf("%x gives %x, %v, but as a key %v", ciphertext, secret, err, invalid)
		}
	})
}

// BenchmarkBatch shows that the time for each peer does not grow with the batch.
func BenchmarkBatch(b *testing.B) {
	g := group.Default()
	k := generate(g)
	for _, size := range []int{1, 64, 1000, 10000} {
		encodings := slices.Repeat([][]byte{generate(g).PublicKey().Bytes()}, size)
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				peers, _ := kex.NewPublicKeys(g, encodings)
				k.ECDHBatch(peers)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*size), "ns/peer")
		})
	}
}
