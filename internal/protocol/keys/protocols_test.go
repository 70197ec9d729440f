package keys_test

import (
	"bytes"
	"crypto"
	"encoding"
	"errors"
	"io"
	"testing"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/hybrid"
	"github.com/etajac/etajac/internal/protocol/keys"
	. "github.com/etajac/etajac/internal/testkit/keystest"
	"github.com/etajac/etajac/internal/testkit/vectors"
	"github.com/etajac/etajac/kex"
	"github.com/etajac/etajac/sign"
)

// The tests in this package run on the keys of kex, sign and hybrid alike.

type key interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
	encoding.TextMarshaler
	encoding.TextUnmarshaler
	Bytes() []byte
	Group() *group.Group
}

// kind is one of the key types.
type kind struct {
	name            string
	generate        func(*group.Group) key
	parse           func(*group.Group, []byte) (key, error)
	parseMarshalled func(*group.Group, []byte) (key, error)
	zero            func() key
	null            key
}

func kindOf[T any, K interface {
	*T
	key
}](name string, generate func(*group.Group) K, parse, parseMarshalled func(*group.Group, []byte) (K, error)) kind {
	return kind{
		name,
		func(g *group.Group) key { return generate(g) },
		func(g *group.Group, b []byte) (key, error) { return parse(g, b) },
		func(g *group.Group, b []byte) (key, error) { return parseMarshalled(g, b) },
		func() key { return K(new(T)) },
		K(nil),
	}
}

func newKex(g *group.Group) *kex.PrivateKey       { return Must(kex.GenerateKey(g, nil)) }
func newSign(g *group.Group) *sign.PrivateKey     { return Must(sign.GenerateKey(g, nil)) }
func newHybrid(g *group.Group) *hybrid.PrivateKey { return Must(hybrid.GenerateKey(g, nil)) }

var kinds = []kind{
	kindOf("kex-public", func(g *group.Group) *kex.PublicKey { return newKex(g).PublicKey() }, kex.NewPublicKey, kex.ParsePublicKey),
	kindOf("kex-private", newKex, kex.NewPrivateKey, kex.ParsePrivateKey),
	kindOf("sign-public", func(g *group.Group) *sign.PublicKey { return newSign(g).PublicKey() }, sign.NewPublicKey, sign.ParsePublicKey),
	kindOf("sign-private", newSign, sign.NewPrivateKey, sign.ParsePrivateKey),
	kindOf("hybrid-public", func(g *group.Group) *hybrid.PublicKey { return newHybrid(g).PublicKey() }, hybrid.NewPublicKey, hybrid.ParsePublicKey),
	kindOf("hybrid-private", newHybrid, hybrid.NewPrivateKey, hybrid.ParsePrivateKey),
}

func equal(a, b key) bool {
	if public, ok := a.(interface{ Equal(crypto.PublicKey) bool }); ok {
		return public.Equal(b)
	}
	return a.(interface{ Equal(crypto.PrivateKey) bool }).Equal(b)
}

func TestBytesRoundTripAndAreCopies(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		for _, kind := range kinds {
			k := kind.generate(g)
			b := k.Bytes()
			want, parsed := bytes.Clone(b), Must(kind.parse(g, b))
			clear(b)
			clear(parsed.Bytes())
			if !equal(k, parsed) || !bytes.Equal(k.Bytes(), want) || !bytes.Equal(parsed.Bytes(), want) || parsed.Group() != g {
				t.Errorf("%s changed", kind.name)
			}
			for _, wrong := range [][]byte{nil, want[1:], append(want, 0)} {
				_, err := kind.parse(g, wrong)
				WantError(t, kind.name, err, group.ErrLength)
			}
		}
	}, "tiny-f5", "large-prime")
}

func TestEqualTellsKeysApart(t *testing.T) {
	g := group.Default()
	for _, kind := range kinds {
		k := kind.generate(g)
		others := []key{kind.generate(g), kind.generate(Named("as5-5e37")), kind.zero(), kind.null}
		for _, other := range kinds {
			if same, err := other.parse(g, k.Bytes()); err == nil && other.name != kind.name {
				others = append(others, same)
			}
		}
		for i, other := range others {
			if equal(k, other) || equal(other, k) {
				t.Errorf("%s equals other key %d", kind.name, i)
			}
		}
	}
	seed := newSign(g).Bytes()
	if Must(sign.NewPrivateKey(g, seed)).Equal(Must(sign.NewPrivateKey(Named("as5-5e37"), seed))) {
		t.Error("one seed in two groups is one key")
	}
}

func TestInvalidPublicKeys(t *testing.T) {
	Each(t, func(t *testing.T, g *group.Group) {
		good := g.NewGenerator()
		inputs, causes := [][]byte{g.NewIdentity().Bytes()}, []error{keys.ErrIdentity}
		if g.Params().Genus() == 2 {
			inputs, causes = append(inputs, good.BytesUncompressed()), append(causes, group.ErrLength)
		}
		for _, row := range vectors.Load(t, g.Name()).Invalid {
			cause := group.ErrLength
			if len(row.Bytes) == g.ElementSize() {
				_, err := g.NewIdentity().SetBytes(row.Bytes)
				cause = sentinel(t, err)
			}
			inputs, causes = append(inputs, row.Bytes), append(causes, cause)
		}
		var batch [][]byte // over two chunks, with a good key after each bad one
		for i := range keys.Chunk + 3 {
			batch = append(batch, inputs[i%len(inputs)], good.Bytes())
		}
		kexKeys, kexErrs := kex.NewPublicKeys(g, batch)
		signKeys, signErrs := sign.NewPublicKeys(g, batch)
		for i, b := range batch {
			var want error
			if i%2 == 0 {
				want, b = causes[i/2%len(causes)], nil
			}
			WantError(t, "kex batch", kexErrs[i], want)
			WantError(t, "sign batch", signErrs[i], want)
			if !bytes.Equal(kexKeys[i].Bytes(), b) || !bytes.Equal(signKeys[i].Bytes(), b) || (kexKeys[i] == nil) != (b == nil) {
				t.Errorf("key %d of the batch is %v and %v", i, kexKeys[i], signKeys[i])
			}
		}
		if !kexKeys[len(batch)-1].Equal(Must(kex.NewPublicKey(g, good.Bytes()))) {
			t.Error("a batch decodes another element")
		}
		for i, b := range inputs {
			_, err := kex.NewPublicKey(g, b)
			WantError(t, "kex", err, causes[i])
			_, err = sign.NewPublicKey(g, b)
			WantError(t, "sign", err, causes[i])
		}
		if _, errs := kex.NewPublicKeys(g, [][]byte{good.Bytes()}); errs != nil {
			t.Errorf("a good batch gives %v", errs)
		}
	})
}

// sentinel returns the cause of an error from decoding an element.
func sentinel(t *testing.T, err error) error {
	for _, cause := range []error{group.ErrNonCanonical, group.ErrNotOnCurve, group.ErrSubgroup} {
		if errors.Is(err, cause) {
			return cause
		}
	}
	t.Fatalf("no cause in %v", err)
	return nil
}

func TestBadReaders(t *testing.T) {
	uses := map[string]func(*group.Group, io.Reader) error{
		"kex.GenerateKey":    func(g *group.Group, r io.Reader) error { return second(kex.GenerateKey(g, r)) },
		"sign.GenerateKey":   func(g *group.Group, r io.Reader) error { return second(sign.GenerateKey(g, r)) },
		"hybrid.GenerateKey": func(g *group.Group, r io.Reader) error { return second(hybrid.GenerateKey(g, r)) },
		"Sign":               func(g *group.Group, r io.Reader) error { return second(newSign(g).Sign(r, nil, nil)) },
		"SignMessage":        func(g *group.Group, r io.Reader) error { return second(newSign(g).SignMessage(r, nil, crypto.SHA512)) },
	}
	Each(t, func(t *testing.T, g *group.Group) {
		for what, use := range uses {
			for name, r := range BadReaders() {
				WantError(t, what+", "+name, use(g, r), group.ErrRandom)
			}
			WantError(t, what, use(g, BadReaders()["fails"]), ErrBroken)
		}
	}, "tiny-f5")
}

func second[T any](_ T, err error) error { return err }

func TestNilAndZeroValues(t *testing.T) {
	for _, g := range []*group.Group{nil, new(group.Group)} {
		WantError(t, "kex.GenerateKey", second(kex.GenerateKey(g, nil)), kex.ErrNoGroup)
		WantError(t, "sign.GenerateKey", second(sign.GenerateKey(g, nil)), sign.ErrNoGroup)
		WantError(t, "DeriveKey", second(kex.DeriveKey(g, make([]byte, 32))), kex.ErrNoGroup)
		_, errs := kex.NewPublicKeys(g, [][]byte{{1}})
		WantError(t, "NewPublicKeys", errs[0], kex.ErrNoGroup)
		for _, kind := range kinds {
			WantError(t, kind.name, second(kind.parse(g, make([]byte, 32))), keys.ErrNoGroup)
		}
	}
	for _, kind := range kinds {
		for _, k := range []key{kind.null, kind.zero()} {
			if k.Bytes() != nil || k.Group() != nil || equal(k, k) {
				t.Errorf("an empty %s has a value", kind.name)
			}
			if private, ok := k.(interface{ Public() crypto.PublicKey }); ok && private.Public() != nil {
				t.Errorf("an empty %s has a public key", kind.name)
			}
		}
		for _, form := range forms {
			WantError(t, kind.name, second(form.marshal(kind.zero())), keys.ErrNoKey)
		}
		WantError(t, kind.name, kind.null.UnmarshalText(Must(kind.generate(group.Default()).MarshalText())), keys.ErrNoKey)
	}
}

func FuzzNewKey(f *testing.F) {
	groups := []*group.Group{group.Default(), Named("as5-5e37"), Named("as7-7e37"), Custom(f, "tiny-f5")}
	for i, g := range groups {
		for _, kind := range kinds {
			f.Add(uint8(i), kind.generate(g).Bytes())
		}
		f.Add(uint8(i), g.NewGenerator().BytesUncompressed())
	}
	f.Fuzz(func(t *testing.T, set uint8, b []byte) {
		g := groups[int(set)%len(groups)]
		for _, kind := range kinds {
			if k, err := kind.parse(g, b); err == nil && !bytes.Equal(k.Bytes(), b) {
				t.Errorf("%s %x has the Bytes %x", kind.name, b, k.Bytes())
			}
		}
		p, err := g.NewIdentity().SetBytes(b)
		valid := err == nil && p.IsIdentity() == 0 && bytes.Equal(p.Bytes(), b)
		_, err = kex.NewPublicKey(g, b)
		_, errs := sign.NewPublicKeys(g, [][]byte{b, b, b})
		if (err == nil) != valid || (errs == nil) != valid {
			t.Errorf("%x: valid is %v, but got %v and %v", b, valid, err, errs)
		}
	})
}
