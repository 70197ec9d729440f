package noisedh_test

import (
	"bytes"
	"crypto/sha512"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/flynn/noise"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/testkit"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/kex/noisedh"
	"github.com/etajac/etajac/params"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func namedGroups() (groups []*group.Group) {
	names := params.Names()
	if !testkit.Long() {
		names = []string{"mestre5-p127", "mestre5-k127", "as5-5e37"}
	}
	for _, name := range names {
		groups = append(groups, must(group.ByName(name)))
	}
	return groups
}

func customGroup(name string) *group.Group {
	return must(group.FromParams(must(params.Parse(must(os.ReadFile("../../testdata/params/" + name + ".json"))))))
}

func allGroups() []*group.Group { return append(namedGroups(), customGroup("even-cofactor")) }

func suiteOf(g *group.Group) noise.CipherSuite {
	return noise.NewCipherSuite(noisedh.New(g), noise.CipherChaChaPoly, noise.HashSHA256)
}

func TestXXOverLoopback(t *testing.T) {
	ciphers := []noise.CipherFunc{noise.CipherChaChaPoly, noise.CipherAESGCM}
	for i, g := range allGroups() {
		for j, hash := range []noise.HashFunc{noise.HashSHA256, noise.HashSHA512, noise.HashBLAKE2s, noise.HashBLAKE2b} {
			suite := noise.NewCipherSuite(noisedh.New(g), ciphers[(i+j)%2], hash)
			if got, err := converse(suite, "a", "", "bc"); err != nil || !slices.Equal(got, []string{"A", "", "BC"}) {
				t.Errorf("%s: %q, %v", suite.Name(), got, err)
			}
		}
	}
}

// parties returns the two sides of a handshake that starts with both static keys known or neither.
func parties(config noise.Config, other noise.CipherSuite) [2]*noise.HandshakeState {
	configs := [2]noise.Config{config, config}
	configs[0].Initiator, configs[1].CipherSuite = true, other
	for i := range configs {
		configs[i].StaticKeypair = must(configs[i].CipherSuite.GenerateKeypair(nil))
	}
	if len(config.Pattern.ResponderPreMessages) > 0 {
		configs[0].PeerStatic = configs[1].StaticKeypair.Public
	}
	if len(config.Pattern.InitiatorPreMessages) > 0 {
		configs[1].PeerStatic = configs[0].StaticKeypair.Public
	}
	return [2]*noise.HandshakeState{must(noise.NewHandshakeState(configs[0])), must(noise.NewHandshakeState(configs[1]))}
}

func complete(sides [2]*noise.HandshakeState) error {
	for i := 0; ; i++ {
		message, done, _, err := sides[i%2].WriteMessage(nil, []byte("payload"))
		if err == nil {
			_, _, _, err = sides[1-i%2].ReadMessage(nil, message)
		}
		if err != nil || done != nil {
			return err
		}
	}
}

func TestOtherPatterns(t *testing.T) {
	for _, g := range namedGroups() {
		suite := suiteOf(g)
		for _, config := range []noise.Config{
			{Pattern: noise.HandshakeN},
			{Pattern: noise.HandshakeIK},
			{Pattern: noise.HandshakeKK},
			{Pattern: noise.HandshakeNN, PresharedKey: bytes.Repeat([]byte{7}, 32)},
		} {
			config.CipherSuite = suite
			sides := parties(config, suite)
			if err := complete(sides); err != nil || !bytes.Equal(sides[0].ChannelBinding(), sides[1].ChannelBinding()) {
				t.Errorf("%s, %s: %v", g.ID(), config.Pattern.Name, err)
			}
		}
	}
}

func TestTwoSetsDoNotAgree(t *testing.T) {
	for _, g := range namedGroups()[1:] {
		if complete(parties(noise.Config{CipherSuite: suiteOf(group.Default()), Pattern: noise.HandshakeXX}, suiteOf(g))) == nil {
			t.Errorf("the default set shakes hands with %s", g.ID())
		}
	}
}

func TestInvalidEphemeralEndsTheHandshake(t *testing.T) {
	suite := suiteOf(group.Default())
	responder := parties(noise.Config{CipherSuite: suite, Pattern: noise.HandshakeXX}, suite)[1]
	if _, _, _, err := responder.ReadMessage(nil, make([]byte, suite.DHLen())); err != nil {
		t.Fatal(err)
	}
	if _, _, _, err := responder.WriteMessage(nil, nil); !errors.Is(err, kex.ErrIdentity) {
		t.Errorf("got %v", err)
	}
}

// TestKnownAnswers hashes the model's products as docs/ecosystem.md says.
func TestKnownAnswers(t *testing.T) {
	for _, g := range namedGroups() {
		compress := func(b []byte) []byte { return must(g.NewIdentity().SetBytes(b)).Bytes() }
		label, count := "etajac-v1:ecdh:"+g.ID(), 0
		for _, row := range vectors.Load(t, g.ID()).Products {
			if bytes.Equal(row.Product, make([]byte, len(row.Product))) {
				continue
			}
			var want []byte
			for i := range byte(2) {
				block := sha512.Sum512(slices.Concat([]byte{byte(len(label))}, []byte(label), []byte{i}, compress(row.Product)))
				want = append(want, block[:]...)
			}
			if got, err := noisedh.New(g).DH(row.K, compress(row.P)); !bytes.Equal(got, want[:g.ElementSize()]) {
				t.Errorf("%s, %s: %x, %v", g.ID(), row.Case, got, err)
			}
			if count++; count == 5 {
				break
			}
		}
		if count == 0 {
			t.Errorf("%s has no usable product", g.ID())
		}
	}
}

func TestKeysAreThoseOfKex(t *testing.T) {
	for _, g := range allGroups() {
		f := noisedh.New(g)
		pair, peer := must(f.GenerateKeypair(nil)), must(kex.GenerateKey(g, nil))
		key := must(kex.NewPrivateKey(g, pair.Private))
		if !bytes.Equal(key.PublicKey().Bytes(), pair.Public) {
			t.Errorf("%s: kex derives another public key", g.ID())
		}
		secret, common := must(f.DH(peer.Bytes(), pair.Public)), min(f.DHLen(), kex.SecretSize)
		if len(secret) != f.DHLen() || len(pair.Public) != f.DHLen() {
			t.Errorf("%s: DHLen is %d, a key %d and a result %d", g.ID(), f.DHLen(), len(pair.Public), len(secret))
		}
		if !bytes.Equal(secret[:common], must(key.ECDH(peer.PublicKey()))[:common]) {
			t.Errorf("%s: DH and ECDH differ", g.ID())
		}
	}
}

func TestNamesAndLengths(t *testing.T) {
	allowed, seen := regexp.MustCompile(`^[A-Za-z0-9/]+$`), map[string]bool{}
	for _, g := range allGroups() {
		f := noisedh.New(g)
		name := f.DHName()
		if !allowed.MatchString(name) || len("Noise_XXfallback+psk0_"+name+"_ChaChaPoly_BLAKE2b") > 255 || seen[name] {
			t.Errorf("%q is not a name of its own that Noise allows", name)
		}
		seen[name] = true
		if g.Params().IsNamed() && (f.DHLen() < 32) != (g.ID() == "as5-5e37") {
			t.Errorf("%s: DHLen is %d, against the package comment", g.ID(), f.DHLen())
		}
	}
}

func TestReader(t *testing.T) {
	f := noisedh.New(group.Default())
	draw := func(r io.Reader) string { return string(must(f.GenerateKeypair(r)).Private) }
	seeded := func(seed byte) string { return draw(rand.NewChaCha8([32]byte{seed})) }
	if first, fresh := seeded(1), draw(nil); first != seeded(1) || first == seeded(2) || fresh == draw(nil) {
		t.Error("a key does not follow from its reader")
	}
	if key, err := f.GenerateKeypair(strings.NewReader("short")); !errors.Is(err, group.ErrRandom) || key.Private != nil {
		t.Errorf("a short reader gives %v", err)
	}
}

func TestBadKeys(t *testing.T) {
	for _, g := range namedGroups() {
		f := noisedh.New(g)
		good := must(f.GenerateKeypair(nil))
		for _, c := range []struct {
			name            string
			private, public []byte
			want            error
		}{
			{"no private key", nil, good.Public, group.ErrLength},
			{"zero", make([]byte, g.ScalarSize()), good.Public, kex.ErrIdentity},
			{"unreduced", bytes.Repeat([]byte{0xff}, g.ScalarSize()), good.Public, group.ErrNonCanonical},
			{"no public key", good.Private, nil, group.ErrLength},
			{"identity", good.Private, make([]byte, f.DHLen()), kex.ErrIdentity},
		} {
			if secret, err := f.DH(c.private, c.public); !errors.Is(err, c.want) || secret != nil {
				t.Errorf("%s, %s: %v", g.ID(), c.name, err)
			}
		}
		for _, row := range vectors.Load(t, g.ID()).Invalid {
			if _, err := f.DH(good.Private, row.Bytes); err == nil {
				t.Errorf("%s accepts %s", g.ID(), row.Case)
			}
		}
		if _, err := f.DH(good.Private, g.NewGenerator().BytesUncompressed()); (err == nil) != (g.Params().Genus() == 3) {
			t.Errorf("%s: the uncompressed form gives %v", g.ID(), err)
		}
	}
}
